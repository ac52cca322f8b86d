package scene

import (
	"math"
	"slices"
)

// Scene is all that a picture of the map shows, but for its field.
type Scene struct {
	Layout     Layout     `json:"layout"`
	Ground     Ground     `json:"ground"`
	Transition Transition `json:"transition"`
	// Live, if set, is shown in place of the transition.
	Live *Live `json:"live"`

	shapes []Shape
}

// Shapes returns the picture at some progress, from 0 to 1, through the step. At 1
// it is a still that tells the whole step. The slice is valid until the next call.
func (s *Scene) Shapes(progress float64) []Shape {
	layout, before, now := &s.Layout, &s.Transition.Before, &s.Transition.Now
	s.shapes = s.shapes[:0]
	if s.addGround(); s.Live != nil {
		s.addLive()
		return s.shapes
	}
	if !layout.fits(before) || !layout.fits(now) {
		return s.shapes
	}
	// In a step with a call, the AP stirs only once the call has reached it.
	change := ease(progress, 0, 0.4)
	if now.Caller != nil || now.AllCall {
		change = ease(progress, 0.3, 0.55)
	}
	served, serving := before.InState(Serving), now.InState(Serving)
	s.addLight(served, before.Light, layout.Users, 1-change)
	s.addLight(serving, now.Light, layout.Users, change)
	s.addCalls(progress)
	s.addMarks(progress, change)
	for _, layer := range []APState{Asleep, Rested, Measuring, Serving} { // in a crowd, the awake go on top
		first := len(s.shapes)
		for l := range layout.APs {
			if was := before.stateOf(l); now.stateOf(l) == layer && was != layer {
				s.addAP(l, was, served, 1-change)
				s.addAP(l, layer, serving, change)
			} else if now.stateOf(l) == layer {
				s.addAP(l, layer, serving, 1)
			}
		}
		if layer == Asleep || layer == Rested {
			gatherAlike(s.shapes[first:])
		}
	}
	s.addLocated()
	s.addSelection()
	s.addUsers(layout.looksOf(len(layout.Users), serving, now.Light), progress)
	return s.shapes
}

// gatherAlike puts the backings first, and then each form together, so that in SVG a crowd is a few paths.
func gatherAlike(shapes []Shape) {
	var backings, outlines, slashes []Shape
	for _, shape := range shapes {
		switch {
		case shape.Ink == groundInk:
			backings = append(backings, shape)
		case shape.Form == Line:
			slashes = append(slashes, shape)
		default:
			outlines = append(outlines, shape)
		}
	}
	copy(shapes, append(append(backings, outlines...), slashes...))
}

// ease rises smoothly from 0 to 1 as progress goes from one value to another.
func ease(progress, from, to float64) float64 {
	t := max(0, min(1, (progress-from)/(to-from)))
	return t * t * (3 - 2*t)
}

// add takes a shape whose sizes are in units.
func (s *Scene) add(shape Shape) {
	if shape.Opacity <= 0 {
		return
	}
	shape.Radius *= s.Layout.Unit
	shape.Stroke *= s.Layout.Unit
	if shape.Form != Arc {
		shape.Dash *= s.Layout.Unit
	}
	s.shapes = append(s.shapes, shape)
}

func (s *Scene) mark(form Form, at Point, radius, stroke float64, ink Ink, opacity float64) {
	s.add(Shape{Form: form, At: at, Radius: radius, Stroke: stroke, Ink: ink, Opacity: opacity})
}

func (s *Scene) dashedRing(at Point, radius, stroke, dashes float64, ink Ink, opacity float64) {
	dash := 2 * math.Pi * radius / dashes
	s.add(Shape{Form: Circle, At: at, Radius: radius, Stroke: stroke, Dash: dash, Ink: ink, Opacity: opacity})
}

// addLight draws the glows and beams of some APs. A selected user keeps its own beams alone.
func (s *Scene) addLight(serving []int, light *Light, users []Point, opacity float64) {
	if light == nil {
		return
	}
	layout, selected := &s.Layout, s.Layout.Selected
	for j, l := range serving[:min(len(serving), len(light.Glows))] {
		glow := float64(light.Glows[j]) / 100
		s.mark(Glow, layout.APs[l], 2+2.5*glow, 0, glowInk, opacity*(0.4+0.5*glow))
	}
	light.eachBeam(func(b beam) {
		if b.user < len(users) && (selected == nil || selected.Kind != "users" || selected.Index == b.user) {
			s.add(Shape{
				Form: Line, At: layout.APs[b.ap], To: users[b.user], Radius: 0.025 + 0.2*b.share,
				Ink: layout.inkOfAP(b.ap, serving), Opacity: opacity * min(0.9, 0.12+1.3*b.share),
			})
		}
	})
}

// addCalls draws a dashed line growing from each calling user to its AP.
func (s *Scene) addCalls(progress float64) {
	layout, now := &s.Layout, &s.Transition.Now
	woken := layout.existing(now.Woken)
	call := func(from Point, radius float64, ink Ink) {
		distance := func(l int) float64 { return math.Hypot(layout.APs[l][0]-from[0], layout.APs[l][1]-from[1]) }
		nearest := woken[0]
		for _, l := range woken {
			if distance(l) < distance(nearest) {
				nearest = l
			}
		}
		to := from.towards(layout.APs[nearest], ease(progress, 0, 0.35))
		s.add(Shape{Form: Line, At: from, To: to, Radius: radius, Dash: 0.9, Ink: ink, Opacity: 1})
	}
	switch {
	case len(woken) == 0:
	case now.Caller != nil:
		call(layout.Users[*now.Caller], 0.14, unmetInk)
	case now.AllCall:
		callers := layout.Users
		if len(layout.Located) == len(callers) {
			callers = layout.Located
		}
		for _, user := range callers {
			call(user, 0.08, measuringInk)
		}
	}
}

// addMarks draws what surrounds APs: pulses, plans, the AP in question, the optimum.
func (s *Scene) addMarks(progress, change float64) {
	layout, now := &s.Layout, &s.Transition.Now
	for _, l := range layout.existing(now.Woken) {
		for _, start := range []float64{0.3, 0.5} {
			spread := ease(progress, start, start+0.5)
			s.mark(Circle, layout.APs[l], 1.5+3*spread, 0.16, measuringInk, change*(1-spread))
		}
	}
	ring := func(l int, ink Ink, opacity float64) { s.dashedRing(layout.APs[l], 2.1, 0.17, 12, ink, opacity) }
	for _, l := range layout.existing(now.Planned) {
		if slices.Contains(s.Transition.Before.Planned, l) {
			ring(l, userInk, 1)
		} else {
			ring(l, userInk, change)
		}
	}
	if now.Tested != nil && *now.Tested < len(layout.APs) {
		ring(*now.Tested, userInk, ease(progress, 0, 0.2))
	}
	for _, l := range layout.existing(layout.Hinted) {
		ring(l, measuringInk, 1)
	}
	for _, l := range layout.existing(layout.Outlined) {
		s.mark(Square, layout.APs[l], 1.65, 0.26, optimumInk, 1)
	}
}

// addAP draws each state in a shape of its own, so that colour is never the only cue.
func (s *Scene) addAP(l int, state APState, serving []int, opacity float64) {
	at, unit := s.Layout.APs[l], s.Layout.Unit
	switch state {
	case Asleep:
		s.mark(Triangle, at, 0.8, 0, groundInk, opacity)
		s.mark(Triangle, at, 0.8, 0.14, asleepInk, opacity)
	case Measuring:
		s.mark(Circle, at, 1.6, 0, groundInk, 0.75*opacity)
		s.mark(Circle, at, 1.5, 0.13, measuringInk, opacity)
		s.mark(Triangle, at, 0.9, 0, measuringInk, opacity)
	case Serving:
		s.mark(Triangle, at, 1.55, 0, groundInk, 0.9*opacity)
		s.mark(Triangle, at, 1.25, 0, s.Layout.inkOfAP(l, serving), opacity)
	case Rested:
		s.mark(Triangle, at, 0.95, 0, groundInk, opacity)
		s.mark(Triangle, at, 0.95, 0.16, restedInk, opacity)
		from, to := Point{at[0] - unit, at[1] + 0.9*unit}, Point{at[0] + unit, at[1] - 0.9*unit}
		s.add(Shape{Form: Line, At: from, To: to, Radius: 0.09, Ink: restedInk, Opacity: opacity})
	}
}

// addUsers rings each user that is under its target with a gauge of its rate.
func (s *Scene) addUsers(looks []look, progress float64) {
	now, before := &s.Transition.Now, s.Transition.Before.Rates
	for k, at := range s.Layout.Users {
		if k < len(now.Rates) && now.Rates[k] < 100 {
			percent := float64(now.Rates[k])
			if k < len(before) {
				percent += (float64(before[k]) - percent) * (1 - ease(progress, 0, 0.3))
			}
			if now.Caller != nil && *now.Caller == k {
				s.mark(Circle, at, 2, 0, unmetInk, 0.3*ease(progress, 0, 0.2))
				s.mark(Circle, at, 2, 0.12, unmetInk, ease(progress, 0, 0.2))
			}
			s.mark(Circle, at, 1.3, 0, groundInk, 0.85)
			s.mark(Circle, at, 1.02, 0.3, unmetInk, 0.3)
			s.add(Shape{Form: Arc, At: at, Radius: 1.02, Stroke: 0.3, Dash: percent / 100, Ink: unmetInk, Opacity: 1})
			if looks[k].ink == userInk {
				looks[k].ink = unmetInk
			}
		}
		s.addUser(at, looks[k], 1)
	}
}

// addSelection rings the node whose card shows, and the users that the card names.
func (s *Scene) addSelection() {
	layout, selected := &s.Layout, s.Layout.Selected
	if selected == nil {
		return
	}
	nodes := layout.APs
	if selected.Kind == "users" {
		nodes = layout.Users
	}
	if selected.Index >= len(nodes) {
		return
	}
	s.mark(Circle, nodes[selected.Index], 1.75, 0.14, userInk, 1)
	for _, k := range selected.Named {
		if k < len(layout.Users) {
			s.dashedRing(layout.Users[k], 1.6, 0.24, 8, unmetInk, 1)
		}
	}
}
