// Package scene decides what the map shows at any moment of a solve's steps, as
// a list of shapes. It draws nothing, so it is tested natively.
package scene

import "slices"

// Replay is a solve, as the page sends it.
type Replay struct {
	APs   int `json:"aps"`
	Users int `json:"users"`
	// Steps are a result's. Lights has one for each, nil if it changes no power.
	Steps  []Step   `json:"steps"`
	Lights []*Light `json:"lights"`
	// Rates has, for each step, each user's rate in percent of its target; nil if unknown.
	Rates [][]byte `json:"rates"`
}

// Step holds what the map needs of a result's step.
type Step struct {
	Kind string `json:"kind"`
	AP   int    `json:"ap,omitempty"`
	User int    `json:"user,omitempty"`
	APs  []int  `json:"aps,omitempty"`
}

// Light is the power in a plan: a glow in percent for each of its APs, and for each
// beam four bytes: the AP (high, low), the user, and the share in percent.
type Light struct {
	Glows []byte `json:"glows"`
	Beams []byte `json:"beams"`
}

// apState is what an AP is doing.
type apState int

const (
	asleep apState = iota
	measuring
	serving
	rested // measured, and put back to sleep
)

// moment is the network once a step is done.
type moment struct {
	step    Step
	states  []apState
	glows   []float64 // 0 to 1
	beams   []byte
	planned []int
	rates   []byte
}

// shownOfRanking is as many as the step's sentence names.
const shownOfRanking = 3

// after plays the replay up to and including a step; before the first, all sleep.
func (s *Replay) after(last int) moment {
	m := moment{states: make([]apState, s.APs), glows: make([]float64, s.APs)}
	for i, step := range s.Steps[:max(0, min(last+1, len(s.Steps)))] {
		if m.step = step; i < len(s.Rates) {
			m.rates = s.Rates[i]
		}
		switch step.Kind {
		case "access", "measure":
			for _, l := range step.APs {
				m.states[l] = measuring
			}
		case "wake":
			m.states[step.AP] = measuring
		case "predict", "try":
			m.planned = step.APs
		case "rank": // the APs that a plan is likely to come from
			m.planned = step.APs[:min(len(step.APs), shownOfRanking)]
		}
		if light := s.Lights[i]; light != nil {
			m.serve(step.APs, light)
		}
	}
	return m
}

func (m *moment) serve(aps []int, light *Light) {
	for l, state := range m.states {
		if state != asleep {
			m.states[l], m.glows[l] = rested, 0
		}
	}
	for j, l := range aps {
		m.states[l], m.glows[l] = serving, float64(light.Glows[j])/100
	}
	m.beams, m.planned = light.Beams, nil
}

// beam is a link along which an AP sends a share of a user's signal.
type beam struct {
	ap, user int
	share    float64
}

func eachBeam(packed []byte, visit func(beam)) {
	for b := range slices.Chunk(packed, 4) {
		visit(beam{int(b[0])<<8 | int(b[1]), int(b[2]), float64(b[3]) / 100})
	}
}

// wakes reports whether this moment's step is the one that woke an AP.
func (m *moment) wakes(l int) bool {
	switch m.step.Kind {
	case "wake":
		return m.step.AP == l
	case "access", "measure":
		return slices.Contains(m.step.APs, l)
	}
	return false
}
