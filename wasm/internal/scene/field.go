package scene

import "slices"

// Field is the radio field on a grid over the ground, in metres from its south-west corner.
type Field struct {
	X       float64 `json:"x"`
	Y       float64 `json:"y"`
	Width   float64 `json:"width"`
	Height  float64 `json:"height"`
	Columns int     `json:"columns"`
	// Levels has a byte for each cell, from the south-west: 1 to 255 along the scale, or 0 if unknown.
	Levels []byte `json:"levels"`
}

// Corners returns where the field's north-west and south-east corners are drawn.
func (f *Field) Corners(l *Layout) (northWest, southEast Point) {
	return l.toPixels(Point{f.X, f.Y + f.Height}), l.toPixels(Point{f.X + f.Width, f.Y})
}

// FieldRamp runs evenly from the weakest power to the strongest. It grows more opaque all the way, so one
// bitmap serves on a dark ground and a light one, and needs no colour vision.
var FieldRamp = []Colour{
	{110, 100, 255, 0}, {105, 100, 255, 20}, {90, 110, 255, 40},
	{70, 135, 255, 68}, {50, 165, 250, 122}, {40, 195, 215, 205},
}

// Colour is red, green, blue and opacity.
type Colour [4]byte

// FieldColours returns the colour of each level. An unknown cell is clear.
func FieldColours() (colours [256]Colour) {
	for level := 1; level < len(colours); level++ {
		at := float64(level-1) / 254 * float64(len(FieldRamp)-1)
		from := min(int(at), len(FieldRamp)-2)
		for c, low := range FieldRamp[from] {
			colours[level][c] = byte(float64(low) + (at-float64(from))*(float64(FieldRamp[from+1][c])-float64(low)) + 0.5)
		}
	}
	return colours
}

// NorthUp returns the rows of levels as a picture has them.
func (f *Field) NorthUp() [][]byte {
	rows := slices.Collect(slices.Chunk(f.Levels, f.Columns))
	slices.Reverse(rows)
	return rows
}
