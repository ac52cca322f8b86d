package scene

import "math"

// Ground is a survey's places. They are in metres, so that they need not be sent again as the map moves.
type Ground struct {
	Places []Point `json:"places"`
	// Levels, if set, has a percent for each place: how well one AP is heard there, 0 for not at all.
	Levels []byte `json:"levels"`
}

func (l *Layout) toCanvas(metres Point) Point {
	return Point{l.Origin[0] + metres[0]*l.PixelsPerMetre, l.Origin[1] - metres[1]*l.PixelsPerMetre}
}

// addGround tells a level by size as well as by colour. Plain dots keep their distance, or a fine radio map's would hide its field.
func (s *Scene) addGround() {
	const dotSpacing = 1.1 // in units
	palette, spacing := &s.Layout.Palette, dotSpacing*s.Layout.Unit
	dotted := map[[2]int]bool{}
	for i, place := range s.Ground.Places {
		at := s.Layout.toCanvas(place)
		if len(s.Ground.Levels) != len(s.Ground.Places) || s.Ground.Levels[i] == 0 {
			if cell := [2]int{int(math.Floor(at[0] / spacing)), int(math.Floor(at[1] / spacing))}; !dotted[cell] {
				dotted[cell] = true
				s.mark(Circle, at, 0.14, 0, palette.Asleep, 0.6)
			}
			continue
		}
		level := float64(s.Ground.Levels[i]) / 100
		var colour Colour
		for c := range colour {
			colour[c] = palette.Measuring[c] + level*(palette.Unmet[c]-palette.Measuring[c])
		}
		s.mark(Square, at, 0.22+0.4*level, 0, colour, 0.9)
	}
}

// addLocated ties each user to where the methods think it is.
func (s *Scene) addLocated() {
	layout := &s.Layout
	for k, at := range layout.Located[:min(len(layout.Located), len(layout.Users))] {
		s.add(Shape{Form: Line, At: layout.Users[k], To: at, Radius: 0.05 * layout.Unit, Dash: 0.4 * layout.Unit, Colour: layout.Palette.User, Opacity: 0.7})
		s.mark(Circle, at, 0.5, 0.12, layout.Palette.User, 0.8)
	}
}
