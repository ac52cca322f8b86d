package scene

import "slices"

// Layout is where things are, and which are marked. The page owns it, since its
// labels and pointer must agree with the picture.
type Layout struct {
	APs   []Point `json:"aps"`
	Users []Point `json:"users"`
	// Located is where the methods think the users are, if that is wrong.
	Located []Point `json:"located"`
	// A place in metres is drawn at Origin plus (x, −y) times PixelsPerMetre.
	Origin         Point   `json:"origin"`
	PixelsPerMetre float64 `json:"pixels_per_metre"`
	// Unit is the radius of an AP, in pixels; everything else is sized by it.
	Unit float64 `json:"unit"`
	// Grid is the lines of the ground, each as two points.
	Grid [][2]Point `json:"grid"`
	// Outlined is the APs to frame as the optimum's.
	Outlined []int `json:"outlined"`
	// Hinted is the APs to ring as the move suggested.
	Hinted []int `json:"hinted"`
	// Selected is the node whose card shows, if any.
	Selected *Selection `json:"selected"`
	// SmallCells gives each serving AP and its users an ink of their own.
	SmallCells bool `json:"small_cells"`
	// Pilots is each user's, if they are counted. Users who share one look alike.
	Pilots []int `json:"pilots"`
	// Chosen is a part of the ground that is circled.
	Chosen *Ring `json:"chosen,omitempty"`
}

// Selection is an AP or a user, and the users that its card speaks of.
type Selection struct {
	Kind  string `json:"kind"`
	Index int    `json:"index"`
	Named []int  `json:"named"`
}

// Ring is a circle, in pixels.
type Ring struct {
	At     Point   `json:"at"`
	Radius float64 `json:"radius"`
}

// existing leaves out APs that the layout lacks: a mark meant for another network must not end the program.
func (l *Layout) existing(aps []int) []int {
	return slices.DeleteFunc(slices.Clone(aps), func(ap int) bool { return ap < 0 || ap >= len(l.APs) })
}

func (l *Layout) toPixels(metres Point) Point {
	return Point{l.Origin[0] + metres[0]*l.PixelsPerMetre, l.Origin[1] - metres[1]*l.PixelsPerMetre}
}

// fits reports whether a moment is of a network of this size.
func (l *Layout) fits(m *Moment) bool {
	fits := len(m.States) == 0 || len(m.States) == len(l.APs)
	m.Light.eachBeam(func(b beam) { fits = fits && b.ap < len(l.APs) && b.user < len(l.Users) })
	return fits && (m.Caller == nil || *m.Caller < len(l.Users))
}
