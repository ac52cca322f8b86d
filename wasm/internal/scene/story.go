// Package scene decides what the map shows at any moment of a solve's steps, as
// a list of shapes. It draws nothing, so it is tested natively.
package scene

import "slices"

// Story is a solve, as the page sends it.
type Story struct {
	APs   int `json:"aps"`
	Users int `json:"users"`
	// Steps are a result's. Lights has one for each, nil if it changes no power.
	Steps  []Step   `json:"steps"`
	Lights []*Light `json:"lights"`
}

// Step holds what the map needs of a result's step.
type Step struct {
	Kind   string    `json:"kind"`
	AP     int       `json:"ap"`
	User   int       `json:"user"`
	APs    []int     `json:"aps"`
	Slacks []float64 `json:"slacks"`
}

// Light is the power in a step, in percent: a glow for each of its APs, and
// beams as triples of AP, user and share.
type Light struct {
	Glows []int `json:"glows"`
	Beams []int `json:"beams"`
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
	beams   []int
	planned []int
}

// after plays the story up to and including a step; before the first, all sleep.
func (s *Story) after(last int) moment {
	m := moment{states: make([]apState, s.APs), glows: make([]float64, s.APs)}
	for i, step := range s.Steps[:max(0, min(last+1, len(s.Steps)))] {
		m.step = step
		switch step.Kind {
		case "access", "measure":
			for _, l := range step.APs {
				m.states[l] = measuring
			}
		case "wake":
			m.states[step.AP] = measuring
		case "predict":
			m.planned = step.APs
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
