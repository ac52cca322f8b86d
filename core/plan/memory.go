package plan

import "slices"

// Memory carries methods from one decision to the next among the same APs: which
// are awake, and whatever each method keeps. The zero value has every AP asleep.
type Memory struct {
	methods map[Method]*history
}

// history is one method's part of a memory.
type history struct {
	decider   Decider
	stateless bool
	decisions int
	awake     []int
}

func (m *Memory) of(method Definition) *history {
	if m == nil {
		return &history{decider: method.New(), stateless: method.stateless}
	}
	if m.methods == nil {
		m.methods = map[Method]*history{}
	}
	if m.methods[method.Name] == nil {
		m.methods[method.Name] = (*Memory)(nil).of(method)
	}
	return m.methods[method.Name]
}

// decide gives a stateless method its warm start: the awake APs serve on, pruned by Algorithm 2,
// while they meet the targets. When they do not, the method runs with them measured already.
func (h *history) decide(p *Probe) ([]int, error) {
	p.decision, p.awake = h.decisions, h.awakeAmong(p.aps)
	if h.stateless && p.scenario.WarmStart && len(p.awake) > 0 {
		if err := p.wake(Step{Kind: StepMeasure, APs: p.awake, Reason: reasonAwake}); err != nil {
			return nil, err
		}
		kept, err := p.try(p.awake)
		if err != nil {
			return nil, err
		}
		if kept.Feasible {
			return p.prune(kept)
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
		h.awake = indices(len(r.RhoW))
	}
}

func indices(count int) []int {
	all := make([]int, count)
	for i := range all {
		all[i] = i
	}
	return all
}
