package scene

import "math"

// Ground is a survey's places. They are in metres, so that they need not be sent again as the map moves.
type Ground struct {
	Places []Point `json:"places"`
	// Levels, if set, has a percent for each place: how well one AP is heard there, 0 for not at all.
	Levels []byte `json:"levels"`
}

func (s *Scene) addGround() {
	layout := &s.Layout
	for _, line := range layout.Grid {
		halfWidth := max(0.5, layout.Unit/22) / layout.Unit
		s.add(Shape{Form: Line, At: line[0], To: line[1], Radius: halfWidth, Ink: asleepInk, Opacity: 0.16})
	}
	s.addPlaces()
	if ring := layout.Chosen; ring != nil {
		s.mark(Circle, ring.At, ring.Radius/layout.Unit, 2/layout.Unit, servingInk, 1)
	}
}

// addPlaces tells a level by size as well as by ink. Plain dots keep their distance, or a fine radio map's would
// hide its field.
func (s *Scene) addPlaces() {
	spacing, hasLevels := 1.1*s.Layout.Unit, len(s.Ground.Levels) == len(s.Ground.Places)
	dotted := map[[2]int]bool{}
	for i, place := range s.Ground.Places {
		at := s.Layout.toPixels(place)
		if hasLevels && s.Ground.Levels[i] > 0 {
			level := min(1, float64(s.Ground.Levels[i])/100)
			s.mark(Square, at, 0.22+0.4*level, 0, heardInks[int(level*float64(len(heardInks)-1)+0.5)], 0.9)
		} else if cell := [2]int{int(math.Floor(at[0] / spacing)), int(math.Floor(at[1] / spacing))}; !dotted[cell] {
			dotted[cell] = true
			s.mark(Circle, at, max(0.14, 0.8/s.Layout.Unit), 0, asleepInk, 0.6)
		}
	}
}

// addLocated ties each user to where the methods think it is.
func (s *Scene) addLocated() {
	layout := &s.Layout
	for k, at := range layout.Located[:min(len(layout.Located), len(layout.Users))] {
		s.add(Shape{Form: Line, At: layout.Users[k], To: at, Radius: 0.05, Dash: 0.4, Ink: userInk, Opacity: 0.7})
		s.mark(Circle, at, 0.5, 0.12, userInk, 0.8)
	}
}
