package scene

import (
	"math"
	"slices"
)

// Live is an instant of a day: a fade from one snapshot to the next. The page
// takes them slowly enough that nothing flashes.
type Live struct {
	// Users are in metres.
	Users    []Point  `json:"users"`
	Before   Snapshot `json:"before"`
	Now      Snapshot `json:"now"`
	Progress float64  `json:"progress"`
}

// Snapshot is what one method has on.
type Snapshot struct {
	// Active counts the users, from the first.
	Active  int   `json:"active"`
	Serving []int `json:"serving"`
	// Woken is the APs woken since the snapshot before.
	Woken      []int `json:"woken"`
	Light      Light `json:"light"`
	Impossible bool  `json:"impossible"`
	// Unmet is the users who have missed their targets since the snapshot before.
	Unmet []int `json:"unmet"`
}

func (s *Scene) addLive() {
	layout, live := &s.Layout, s.Live
	count, change := len(layout.APs), ease(live.Progress, 0, 1)
	lit, present, unmet := make([]float64, count), make([]float64, len(live.Users)), make([]float64, len(live.Users))
	for _, part := range []struct {
		*Snapshot
		opacity float64
	}{{&live.Before, 1 - change}, {&live.Now, change}} {
		for j, l := range part.Serving {
			if l >= count {
				return // the layout is already another scene's
			}
			if lit[l] += part.opacity; j < len(part.Light.Glows) {
				s.addGlow(l, float64(part.Light.Glows[j])/100, part.opacity)
			}
		}
		eachBeam(part.Light.Beams, func(b beam) {
			if b.user < len(live.Users) {
				s.addBeam(b, layout.toCanvas(live.Users[b.user]), part.opacity)
			}
		})
		for k := range min(part.Active, len(present)) {
			if present[k] += part.opacity; part.Impossible || slices.Contains(part.Unmet, k) {
				unmet[k] += part.opacity
			}
		}
	}
	for _, l := range live.Now.Woken {
		if l < count {
			// At its end the ring stays, small, so that a still picture tells who woke.
			s.mark(Circle, layout.APs[l], 1.5+1.2*math.Sin(math.Pi*live.Progress), 0.14, layout.Palette.Measuring, 0.8*change)
		}
	}
	for _, l := range live.Before.Woken {
		if l < count {
			s.mark(Circle, layout.APs[l], 1.5, 0.14, layout.Palette.Measuring, 0.8*(1-change))
		}
	}
	for l, opacity := range lit {
		s.addAP(l, asleep, 1-opacity)
		s.addAP(l, serving, opacity)
	}
	for k, opacity := range present {
		at := layout.toCanvas(live.Users[k])
		s.mark(Circle, at, 1.6, 0, layout.Palette.Unmet, 0.25*unmet[k])
		s.mark(Circle, at, 1.6, 0.16, layout.Palette.Unmet, unmet[k])
		s.addUser(at, layout.Palette.User, opacity)
	}
}
