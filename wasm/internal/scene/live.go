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
	change, users := ease(live.Progress, 0, 1), make([]Point, len(live.Users))
	for k, metres := range live.Users {
		users[k] = layout.toPixels(metres)
	}
	lit, present, unmet := make([]float64, len(layout.APs)), make([]float64, len(users)), make([]float64, len(users))
	for _, part := range []struct {
		*Snapshot
		opacity float64
	}{{&live.Before, 1 - change}, {&live.Now, change}} {
		if len(layout.existing(part.Serving)) < len(part.Serving) {
			return // the layout is already another scene's
		}
		for _, l := range part.Serving {
			lit[l] += part.opacity
		}
		s.addLight(part.Serving, &part.Light, users, part.opacity)
		for k := range min(part.Active, len(present)) {
			if present[k] += part.opacity; part.Impossible || slices.Contains(part.Unmet, k) {
				unmet[k] += part.opacity
			}
		}
	}
	for _, l := range layout.existing(live.Now.Woken) {
		// At its end the ring stays, small, so that a still picture tells who woke.
		s.mark(Circle, layout.APs[l], 1.5+1.2*math.Sin(math.Pi*live.Progress), 0.14, measuringInk, 0.8*change)
	}
	for _, l := range layout.existing(live.Before.Woken) {
		s.mark(Circle, layout.APs[l], 1.5, 0.14, measuringInk, 0.8*(1-change))
	}
	for l, opacity := range lit {
		s.addAP(l, Asleep, nil, 1-opacity)
		s.addAP(l, Serving, live.Now.Serving, opacity)
	}
	for k, look := range layout.looksOf(len(users), live.Now.Serving, &live.Now.Light) {
		s.mark(Circle, users[k], 1.6, 0, unmetInk, 0.25*unmet[k])
		s.mark(Circle, users[k], 1.6, 0.16, unmetInk, unmet[k])
		s.addUser(users[k], look, present[k])
	}
}
