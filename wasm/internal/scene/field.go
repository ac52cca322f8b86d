package scene

import (
	"image"
	"image/color"
)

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
var FieldRamp = []color.NRGBA{
	{110, 100, 255, 0}, {105, 100, 255, 20}, {90, 110, 255, 40}, {70, 135, 255, 68}, {50, 165, 250, 122}, {40, 195, 215, 205},
}

// Image returns the cells, north up. An unknown cell is clear.
func (f *Field) Image() *image.Paletted {
	palette := color.Palette{color.NRGBA{}}
	for level := range 255 {
		at := float64(level) / 254 * float64(len(FieldRamp)-1)
		from := min(int(at), len(FieldRamp)-2)
		a, b := FieldRamp[from], FieldRamp[from+1]
		mix := func(a, b uint8) uint8 { return uint8(float64(a) + (at-float64(from))*(float64(b)-float64(a)) + 0.5) }
		palette = append(palette, color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), mix(a.A, b.A)})
	}
	rows := len(f.Levels) / f.Columns
	picture := image.NewPaletted(image.Rect(0, 0, f.Columns, rows), palette)
	for row := range rows {
		copy(picture.Pix[(rows-1-row)*f.Columns:], f.Levels[row*f.Columns:][:f.Columns])
	}
	return picture
}
