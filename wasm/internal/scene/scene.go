package scene

import (
	"math"
	"slices"
)

// Scene turns a replay and a layout into shapes.
type Scene struct {
	Layout Layout
	Ground Ground
	// Live, if set, is shown in place of the replay.
	Live   *Live
	replay Replay

	step        int
	before, now moment
	shapes      []Shape
}

// Tell sets the replay.
func (s *Scene) Tell(replay Replay) {
	s.replay = replay
	s.seek(0)
}

func (s *Scene) seek(step int) {
	s.step, s.before, s.now = step, s.replay.after(step-1), s.replay.after(step)
}

// Shapes returns the picture at some progress, from 0 to 1, through a step. At 1
// it is a still that tells the whole step. The slice is valid until the next call.
func (s *Scene) Shapes(step int, progress float64) []Shape {
	if step != s.step {
		s.seek(step)
	}
	s.shapes = s.shapes[:0]
	for _, line := range s.Layout.Grid {
		s.add(Shape{Form: Line, At: line[0], To: line[1], Radius: max(0.5, s.Layout.Unit/22), Colour: s.Layout.Palette.Asleep, Opacity: 0.16})
	}
	if s.addGround(); s.Live != nil {
		s.addLive()
		return s.shapes
	}
	if len(s.Layout.APs) != s.replay.APs || len(s.Layout.Users) != s.replay.Users {
		return s.shapes
	}
	// In a step with a call, the AP stirs only once the call has reached it.
	change := ease(progress, 0, 0.4)
	if s.now.step.Kind == "wake" || s.now.step.Kind == "access" {
		change = ease(progress, 0.3, 0.55)
	}
	s.addLight(&s.before, 1-change)
	s.addLight(&s.now, change)
	s.addCalls(progress)
	s.addMarks(progress, change)
	for _, layer := range []apState{asleep, rested, measuring, serving} { // in a crowd, the awake go on top
		for l, state := range s.now.states {
			if was := s.before.states[l]; state == layer && was != state {
				s.addAP(l, was, 1-change)
				s.addAP(l, state, change)
			} else if state == layer {
				s.addAP(l, state, 1)
			}
		}
	}
	s.addLocated()
	s.addSelection()
	s.addUsers(progress)
	return s.shapes
}

// ease rises smoothly from 0 to 1 as progress goes from one value to another.
func ease(progress, from, to float64) float64 {
	t := max(0, min(1, (progress-from)/(to-from)))
	return t * t * (3 - 2*t)
}

func (s *Scene) add(shape Shape) {
	if shape.Opacity > 0 {
		s.shapes = append(s.shapes, shape)
	}
}

// mark adds a shape whose sizes are in units.
func (s *Scene) mark(form Form, at Point, radius, stroke float64, colour Colour, opacity float64) {
	s.add(Shape{Form: form, At: at, Radius: radius * s.Layout.Unit, Stroke: stroke * s.Layout.Unit, Colour: colour, Opacity: opacity})
}

func (s *Scene) addLight(m *moment, opacity float64) {
	layout := &s.Layout
	for l, state := range m.states {
		if state == serving {
			s.addGlow(l, m.glows[l], opacity)
		}
	}
	eachBeam(m.beams, func(b beam) {
		if selected := layout.Selected; selected == nil || selected.Kind != "users" || selected.Index == b.user {
			s.addBeam(b, layout.Users[b.user], opacity)
		}
	})
}

func (s *Scene) addGlow(l int, glow, opacity float64) {
	s.mark(Glow, s.Layout.APs[l], 2+2.5*glow, 0, s.Layout.Palette.Glow, opacity*(0.4+0.5*glow))
}

func (s *Scene) addBeam(b beam, to Point, opacity float64) {
	s.add(Shape{
		Form: Line, At: s.Layout.APs[b.ap], To: to, Radius: s.Layout.Unit * (0.025 + 0.2*b.share),
		Colour: s.Layout.Palette.Serving, Opacity: opacity * min(0.9, 0.12+1.3*b.share),
	})
}

// addCalls draws a dashed line growing from each calling user to its AP.
func (s *Scene) addCalls(progress float64) {
	layout, step := &s.Layout, s.now.step
	call := func(from, to Point, radius float64, colour Colour) {
		s.add(Shape{Form: Line, At: from, To: from.towards(to, ease(progress, 0, 0.35)), Radius: radius * layout.Unit, Dash: 0.9 * layout.Unit, Colour: colour, Opacity: 1})
	}
	switch step.Kind {
	case "wake":
		call(layout.Users[step.User], layout.APs[step.AP], 0.14, layout.Palette.Unmet)
	case "access":
		callers := layout.Users
		if len(layout.Located) == len(callers) {
			callers = layout.Located
		}
		for _, user := range callers {
			distance := func(l int) float64 { return math.Hypot(layout.APs[l][0]-user[0], layout.APs[l][1]-user[1]) }
			nearest := step.APs[0]
			for _, l := range step.APs {
				if distance(l) < distance(nearest) {
					nearest = l
				}
			}
			call(user, layout.APs[nearest], 0.08, layout.Palette.Measuring)
		}
	}
}

// addMarks draws what surrounds APs: pulses, plans, the AP in question, the optimum.
func (s *Scene) addMarks(progress, change float64) {
	layout, step := &s.Layout, s.now.step
	for l, at := range layout.APs {
		if s.now.wakes(l) {
			for _, start := range []float64{0.3, 0.5} {
				spread := ease(progress, start, start+0.5)
				s.mark(Circle, at, 1.5+3*spread, 0.16, layout.Palette.Measuring, change*(1-spread))
			}
		}
	}
	dashedRing := func(l int, colour Colour, opacity float64) {
		s.add(Shape{Form: Circle, At: layout.APs[l], Radius: 2.1 * layout.Unit, Stroke: 0.17 * layout.Unit, Dash: 2.1 * layout.Unit * math.Pi / 6, Colour: colour, Opacity: opacity})
	}
	for _, l := range s.now.planned {
		if slices.Contains(s.before.planned, l) {
			dashedRing(l, layout.Palette.User, 1)
		} else {
			dashedRing(l, layout.Palette.User, change)
		}
	}
	if step.Kind == "sleep" || step.Kind == "keep" {
		dashedRing(step.AP, layout.Palette.User, ease(progress, 0, 0.2))
	}
	for _, l := range layout.existing(layout.Hinted) {
		dashedRing(l, layout.Palette.Measuring, 1)
	}
	for _, l := range layout.existing(layout.Outlined) {
		s.mark(Square, layout.APs[l], 1.65, 0.26, layout.Palette.Optimum, 1)
	}
}

// addAP draws each state in a shape of its own, so that colour is never the only cue.
func (s *Scene) addAP(l int, state apState, opacity float64) {
	at, palette, unit := s.Layout.APs[l], &s.Layout.Palette, s.Layout.Unit
	switch state {
	case asleep:
		s.mark(Triangle, at, 0.8, 0, palette.Ground, opacity)
		s.mark(Triangle, at, 0.8, 0.14, palette.Asleep, opacity)
	case measuring:
		s.mark(Circle, at, 1.6, 0, palette.Ground, 0.75*opacity)
		s.mark(Circle, at, 1.5, 0.13, palette.Measuring, opacity)
		s.mark(Triangle, at, 0.9, 0, palette.Measuring, opacity)
	case serving:
		s.mark(Triangle, at, 1.55, 0, palette.Ground, 0.9*opacity)
		s.mark(Triangle, at, 1.25, 0, palette.Serving, opacity)
	case rested:
		s.mark(Triangle, at, 0.95, 0, palette.Ground, opacity)
		s.mark(Triangle, at, 0.95, 0.16, palette.Rested, opacity)
		s.add(Shape{Form: Line, At: Point{at[0] - unit, at[1] + 0.9*unit}, To: Point{at[0] + unit, at[1] - 0.9*unit}, Radius: 0.09 * unit, Colour: palette.Rested, Opacity: opacity})
	}
}

// addUsers rings each user that is under its target with a gauge of its rate.
func (s *Scene) addUsers(progress float64) {
	palette, now, before := &s.Layout.Palette, s.now.rates, s.before.rates
	for k, at := range s.Layout.Users {
		colour := palette.User
		if k < len(now) && now[k] < 100 {
			percent := float64(now[k])
			if colour = palette.Unmet; k < len(before) {
				percent += (float64(before[k]) - percent) * (1 - ease(progress, 0, 0.3))
			}
			if s.now.step.Kind == "wake" && s.now.step.User == k {
				s.mark(Circle, at, 2, 0, colour, 0.3*ease(progress, 0, 0.2))
				s.mark(Circle, at, 2, 0.12, colour, ease(progress, 0, 0.2))
			}
			s.mark(Circle, at, 1.3, 0, palette.Ground, 0.85)
			s.mark(Circle, at, 1.02, 0.3, colour, 0.3)
			s.add(Shape{Form: Arc, At: at, Radius: 1.02 * s.Layout.Unit, Stroke: 0.3 * s.Layout.Unit, Dash: percent / 100, Colour: colour, Opacity: 1})
		}
		s.addUser(at, colour, 1)
	}
}

// addSelection rings the node whose card shows, and the users that the card names.
func (s *Scene) addSelection() {
	layout, selected := &s.Layout, s.Layout.Selected
	if selected == nil {
		return
	}
	nodes := map[string][]Point{"aps": layout.APs, "users": layout.Users}[selected.Kind]
	if selected.Index >= len(nodes) {
		return
	}
	s.mark(Circle, nodes[selected.Index], 1.75, 0.14, layout.Palette.User, 1)
	for _, k := range selected.Named {
		if k < len(layout.Users) {
			s.add(Shape{Form: Circle, At: layout.Users[k], Radius: 1.6 * layout.Unit, Stroke: 0.24 * layout.Unit, Dash: 1.6 * layout.Unit * math.Pi / 4, Colour: layout.Palette.Unmet, Opacity: 1})
		}
	}
}

func (s *Scene) addUser(at Point, colour Colour, opacity float64) {
	s.mark(Circle, at, 0.7, 0, s.Layout.Palette.Ground, opacity)
	s.mark(Circle, at, 0.52, 0, colour, opacity)
}
