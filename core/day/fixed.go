package day

import (
	"context"
	"slices"
)

// mostOutage is the share of the day for which a fixed set may be in outage.
const mostOutage = 0.01

// FixedSet is the naive way through a day: the same APs stay on, and the others are never woken.
type FixedSet struct {
	Serving []int   `json:"serving"`
	KWh     float64 `json:"kwh"`
	// ShortShare is its outage, counted as a method's is.
	ShortShare float64 `json:"short_share"`
}

// BestFixedSet returns the cheapest set found whose outage is at most 1%, or nil if even every AP
// is always in outage. It is chosen with hindsight, and pays for no waking. The work is bounded.
// If each is set, its last call for a decision gives the set's power there.
func BestFixedSet(ctx context.Context, c Config, each func(decision int, powerW float64)) (*FixedSet, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	e := &examiner{ctx: ctx, timeline: newTimeline(c.Scenario.Complete(), c.Decisions)}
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
			return &FixedSet{aps, whole.kWh, share}, nil
		}
		aps, err = s.mend(aps, whole.missed) // the search saw only a sample of a long day
	}
	return nil, err
}

// audit is a set's whole day.
type audit struct {
	kWh              float64
	checked, outages int
	missed           []*instant // the first few
}

func (s *fixedSearch) audit(aps []int, each func(int, float64)) (a audit, err error) {
	const mostKept = 16
	for decision := range s.timeline.decisions {
		powerW, err := s.powerW(s.instant(decision, 0), aps)
		if err != nil {
			return a, err
		}
		if each != nil {
			each(decision, powerW)
		}
		a.kWh += powerW * 24 / float64(s.timeline.decisions) / 1000

		later := s.sampled[decision]
		if later == nil {
			later = s.instant(decision, checkedAt(decision))
		}
		solution, isMiss, err := s.check(later, aps)
		if err != nil {
			return a, err
		}
		if solution.Feasible || isMiss {
			a.checked++
		}
		if isMiss {
			a.outages++
			a.missed = append(a.missed[:min(len(a.missed), mostKept)], later)
		}
	}
	return a, nil
}

// powerW bills an impossible moment as it is for every method, and a set that misses a target as transmitting nothing.
func (s *fixedSearch) powerW(at *instant, aps []int) (float64, error) {
	solution, isMiss, err := s.check(at, aps)
	if !solution.Feasible && !isMiss {
		aps = s.everyAP
	}
	return at.bill.TotalW(len(aps), solution.TransmitW), err
}

func with(aps []int, added int) []int {
	at, _ := slices.BinarySearch(aps, added)
	return slices.Insert(slices.Clone(aps), at, added)
}

func without(aps []int, dropped ...int) []int {
	return slices.DeleteFunc(slices.Clone(aps), func(l int) bool { return slices.Contains(dropped, l) })
}
