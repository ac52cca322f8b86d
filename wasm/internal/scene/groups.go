package scene

import "slices"

// look is how a user is drawn.
type look struct {
	form     Form
	isHollow bool
	ink      Ink
}

// pilotForms and groupInks have coprime lengths, so that 28 pilots all differ, and the first four by form alone.
var pilotForms = []look{{form: Circle}, {form: Square}, {form: Circle, isHollow: true}, {form: Square, isHollow: true}}

// inkOfAP is the ink of a serving AP and its beams.
func (l *Layout) inkOfAP(ap int, serving []int) Ink {
	if rank := slices.Index(serving, ap); l.SmallCells && rank >= 0 {
		return groupInks[rank%len(groupInks)]
	}
	return servingInk
}

// looksOf makes users who share a pilot look alike, and tints the users of a small cell as their AP.
func (l *Layout) looksOf(users int, serving []int, light *Light) []look {
	looks := slices.Repeat([]look{{form: Circle, ink: userInk}}, users)
	var shared []int
	for k, pilot := range l.Pilots {
		if slices.Contains(l.Pilots[:k], pilot) && !slices.Contains(shared, pilot) {
			shared = append(shared, pilot)
		}
	}
	slices.Sort(shared)
	for k, pilot := range l.Pilots[:min(users, len(l.Pilots))] {
		if rank := slices.Index(shared, pilot); rank >= 0 {
			looks[k] = pilotForms[rank%len(pilotForms)]
			looks[k].ink = groupInks[(rank+1)%len(groupInks)] // the first is that of the APs
		}
	}
	if l.SmallCells {
		light.eachBeam(func(b beam) {
			if b.user < users {
				looks[b.user].ink = l.inkOfAP(b.ap, serving)
			}
		})
	}
	return looks
}

func (s *Scene) addUser(at Point, look look, opacity float64) {
	radius, stroke := 0.52, 0.0
	if look.ink != userInk && look.ink != unmetInk { // a tint needs more room to be told
		radius = 0.64
	}
	s.mark(look.form, at, radius+0.18, 0, groundInk, opacity)
	if look.isHollow {
		radius, stroke = radius-0.13, 0.26
	}
	s.mark(look.form, at, radius, stroke, look.ink, opacity)
}
