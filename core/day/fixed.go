package day

import (
	"cmp"
	"context"
	"slices"

	"github.com/cellwake/cellwake/core/power"
)

// mostOutage is the share of the day for which a fixed set may be in outage.
const mostOutage = 0.01

// FixedSet is the naive way through a day: the same APs stay on, and the others are never woken.
type FixedSet struct {
	Serving []int   `json:"serving"`
	KWh     float64 `json:"kwh"`
	// ShortShare is its outage: the share of the decisions at which it misses a target, either then or
	// at the later instant at which a method is checked.
	ShortShare float64 `json:"short_share"`
	// Failed counts the decisions that it misses outright. Like a method, it is billed there as serving from every AP.
	Failed int `json:"failed"`
}

// BestFixedSet returns the cheapest set found whose outage is at most 1%, or nil if even every AP
// is always in outage. It is chosen with hindsight, and pays for no waking. The work is bounded.
// If each is set, its last call for a decision gives the set's power there.
func BestFixedSet(ctx context.Context, c Config, each func(decision int, powerW float64)) (*FixedSet, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	e := &setSolver{ctx: ctx, timeline: newTimeline(c.Scenario.Complete(), c.Decisions)}
	e.solver.ResetFor(c.Scenario)
	for l := range e.timeline.aps {
		e.everyAP = append(e.everyAP, l)
	}
	s := newFixedSearch(e)
	aps, err := s.find()
	for err == nil {
		var whole audit
		if whole, err = s.audit(aps, each); err != nil || whole.checked == 0 {
			break
		}
		if share := float64(whole.outages) / float64(whole.checked); share <= mostOutage {
			return &FixedSet{aps, whole.kWh, share, whole.failed}, nil
		}
		aps, err = s.retry(aps, whole.missed)
	}
	return nil, err
}

// audit is a set's whole day.
type audit struct {
	kWh                      float64
	checked, outages, failed int
	missed                   []*instant // the first few, one for each decision
}

func (s *fixedSearch) audit(aps []int, each func(int, float64)) (a audit, err error) {
	const mostKept = 24
	for decision := range s.timeline.decisions {
		at := s.instant(decision, 0)
		solution, isMiss, err := s.check(at, aps)
		if err != nil {
			return a, err
		}
		powerW, err := s.billW(at, aps, solution)
		if err != nil {
			return a, err
		}
		if each != nil {
			each(decision, powerW)
		}
		a.kWh += powerW * 24 / float64(s.timeline.decisions) / 1000

		if isMiss {
			a.failed++
		} else {
			at = cmp.Or(s.sampled[decision], s.instant(decision, checkedAt(decision)))
			if solution, isMiss, err = s.check(at, aps); err != nil {
				return a, err
			}
		}
		if solution.Feasible || isMiss {
			a.checked++
		}
		if isMiss {
			a.outages++
			a.missed = append(a.missed[:min(len(a.missed), mostKept)], at)
		}
	}
	return a, nil
}

// billW bills a set as a method is billed: where it has no plan, every AP is on, and serves if that meets the targets.
func (s *fixedSearch) billW(at *instant, aps []int, solution power.Solution) (float64, error) {
	if solution.Feasible {
		return at.powerModel.TotalW(len(aps), solution.TransmitW), nil
	}
	allOn, err := s.allOn(at)
	return at.powerModel.TotalW(len(s.everyAP), allOn.transmitW), err
}

func with(aps []int, added int) []int {
	at, _ := slices.BinarySearch(aps, added)
	return slices.Insert(slices.Clone(aps), at, added)
}

func without(aps []int, dropped ...int) []int {
	return slices.DeleteFunc(slices.Clone(aps), func(l int) bool { return slices.Contains(dropped, l) })
}
