package scene

import "strconv"

// Point is in the picture's pixels.
type Point [2]float64

func (p Point) towards(q Point, share float64) Point {
	return Point{p[0] + (q[0]-p[0])*share, p[1] + (q[1]-p[1])*share}
}

// Ink names a colour of the page's theme, which has a CSS variable of that name.
type Ink string

const (
	groundInk    Ink = "ground"
	asleepInk    Ink = "asleep"
	measuringInk Ink = "measuring"
	servingInk   Ink = "serving"
	glowInk      Ink = "glow"
	restedInk    Ink = "rested"
	userInk      Ink = "user"
	unmetInk     Ink = "unmet"
	optimumInk   Ink = "optimum"
)

// groupInks tell cells or pilots apart, and heardInks run from the faintest surveyed gain to the strongest.
var groupInks, heardInks = numberedInks("group-", 7), numberedInks("heard-", 5)

func numberedInks(prefix string, count int) (inks []Ink) {
	for i := range count {
		inks = append(inks, Ink(prefix+strconv.Itoa(i)))
	}
	return inks
}

// Inks returns every ink that a shape can have.
func Inks() []Ink {
	inks := []Ink{groundInk, asleepInk, measuringInk, servingInk, glowInk, restedInk, userInk, unmetInk, optimumInk}
	return append(append(inks, groupInks...), heardInks...)
}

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
	Ink     Ink
	Opacity float64
}
