package referee

import (
	"fmt"
	"slices"
)

// Memory carries methods from one decision to the next among the same APs: which
// are awake, and whatever each method keeps. The zero value has every AP asleep.
type Memory struct {
	methods map[Method]*history
}

// history is one method's part of a memory.
type history struct {
	decider   Decider
	decisions int
	awake     []int
}

func (m *Memory) of(name Method) *history {
	if m == nil {
		return new(history)
	}
	if m.methods == nil {
		m.methods = map[Method]*history{}
	}
	if m.methods[name] == nil {
		m.methods[name] = new(history)
	}
	return m.methods[name]
}

// decide gives a method its warm start: the awake APs serve on while they meet
// the targets. When they do not, the method runs with them measured already.
func (h *history) decide(p *Probe, entry Entry) ([]int, error) {
	if awake := h.awake; entry.Resume != nil && len(awake) > 0 {
		if err := p.Record(Step{Kind: StepMeasure, APs: awake, Reason: ReasonAwake}); err != nil {
			return nil, err
		}
		if solution, _, err := p.Try(awake...); err != nil {
			return nil, err
		} else if solution.Feasible {
			return entry.Resume(p, slices.Clone(awake), solution)
		}
	}
	if h.decider == nil {
		if h.decider = entry.New(); h.decider == nil {
			return nil, fmt.Errorf("method %s %w: its New returned nil", entry.Name, ErrFault)
		}
	}
	return h.decider.Decide(p)
}

func (h *history) awakeAmong(aps int) []int {
	h.awake = slices.DeleteFunc(h.awake, func(l int) bool { return l >= aps })
	return h.awake
}

// note leaves every AP on after a decision that misses a target.
func (h *history) note(r Result) {
	if h.decisions, h.awake = h.decisions+1, slices.Clone(r.Serving); !r.Status.meetsTargets() {
		h.awake = Every(len(r.RhoW))
	}
}
