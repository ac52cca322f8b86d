package scene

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

// Corners returns where the field's south-west and north-east corners are drawn.
func (f *Field) Corners(l *Layout) (southWest, northEast Point) {
	return l.toCanvas(Point{f.X, f.Y}), l.toCanvas(Point{f.X + f.Width, f.Y + f.Height})
}

// Pixels returns the cells as RGBA, in colours that run evenly through the ramp. An unknown cell is clear.
func (f *Field) Pixels(ramp []Colour) []byte {
	var colours [256][4]byte
	for level := 1; level < len(colours); level++ {
		at := float64(level-1) / 254 * float64(len(ramp)-1)
		from := min(int(at), len(ramp)-2)
		for c, low := range ramp[from] {
			colours[level][c] = byte(255*(low+(at-float64(from))*(ramp[from+1][c]-low)) + 0.5)
		}
		colours[level][3] = 255
	}
	pixels := make([]byte, 4*len(f.Levels))
	for cell, level := range f.Levels {
		*(*[4]byte)(pixels[4*cell:]) = colours[level]
	}
	return pixels
}
