package scene

import "slices"

// Point is in canvas pixels.
type Point [2]float64

func (p Point) towards(q Point, share float64) Point {
	return Point{p[0] + (q[0]-p[0])*share, p[1] + (q[1]-p[1])*share}
}

// Colour is red, green and blue from 0 to 1.
type Colour [3]float64

// Form is a kind of shape. The shader knows these numbers.
type Form int

// The forms.
const (
	Line Form = iota
	Circle
	Triangle
	Square
	Glow
	// Arc runs clockwise from the top, for the share of a turn that Dash gives.
	Arc
)

// Shape is one thing to draw, over those before it.
type Shape struct {
	Form Form
	// At is the centre, or the start of a Line, which ends at To.
	At, To Point
	// Radius is half a Line's width.
	Radius float64
	// Stroke is the width of an outline; 0 fills.
	Stroke float64
	// Dash is the length of a dash and its gap, along a Line or around a Circle; 0 is solid.
	Dash    float64
	Colour  Colour
	Opacity float64
}

// Layout is where things are and how they look. The page owns it, since its
// labels and pointer must agree with the canvas.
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
	Palette  Palette    `json:"palette"`
}

// existing leaves out APs that the layout lacks: a mark meant for another network must not end the program.
func (l *Layout) existing(aps []int) []int {
	return slices.DeleteFunc(slices.Clone(aps), func(ap int) bool { return ap < 0 || ap >= len(l.APs) })
}

// Selection is an AP or a user, and the users that its card speaks of.
type Selection struct {
	Kind  string `json:"kind"`
	Index int    `json:"index"`
	Named []int  `json:"named"`
}

// Palette is the theme's colours.
type Palette struct {
	Ground    Colour `json:"ground"`
	Asleep    Colour `json:"asleep"`
	Measuring Colour `json:"measuring"`
	Serving   Colour `json:"serving"`
	Glow      Colour `json:"glow"`
	Rested    Colour `json:"rested"`
	User      Colour `json:"user"`
	Unmet     Colour `json:"unmet"`
	Optimum   Colour `json:"optimum"`
	// Field runs from the weakest power to the strongest.
	Field []Colour `json:"field"`
}
