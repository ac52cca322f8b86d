// Package optimal measures every AP, and solves P1 by branch and bound.
package optimal

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/cellwake/cellwake/core/plan/internal/referee"
	"github.com/cellwake/cellwake/core/plan/internal/search"
	"github.com/cellwake/cellwake/core/plan/internal/sets"
)

// Heuristic is a method whose plan the search consults, so that a search cut short is no worse.
type Heuristic struct {
	New   func() referee.Decider
	Needs referee.Need
}

// Search is the method. It always consults Baseline. It consults the others
// only within its time limit: Quick early on, and Slow before the long proof.
type Search struct {
	Baseline    Heuristic
	Quick, Slow []Heuristic
}

// The effort of the stages before the long proof, in multiply-adds.
const (
	briefWork = 2e7
	localWork = 2e8
)

// Decide raises a lower bound and improves an incumbent in turns,
// the cheap ways first, until the two meet or its limit is reached.
func (m Search) Decide(p *referee.Probe) ([]int, error) {
	rows, err := sets.WakeAll(p)
	if err != nil {
		return nil, err
	}
	ctx, known, terms := p.Context(), p.Scenario(), p.Terms()
	s := search.New(ctx, known, rows)
	if terms.Work == 0 {
		s.Deadline = time.Now().Add(terms.TimeLimit)
	}
	if feasible, err := s.Start(); err != nil || !feasible {
		return nil, err
	}
	var offered *search.Plan
	publish := func() (err error) {
		if offered != s.Best {
			offered, err = s.Best, p.Offer(s.Best.APs, s.Best.RhoW)
		}
		const rounding = 1e-15 // of a total that is nearly all base
		return cmp.Or(err, p.Bound(s.LowerBound()+known.PowerModel().BaseW()*(1-rounding), s.Proven()))
	}
	s.OnProgress = func() { publish() } // an error shows again at the stage's end
	consult := func(ctx context.Context, heuristics ...Heuristic) error {
		for _, h := range heuristics {
			if _, isTimed := ctx.(untilDeadline); p.Require(h.Needs) != nil || isTimed && terms.Work > 0 {
				continue
			}
			serving, err := p.Consult(ctx, h.New())
			if err == nil {
				_, err = s.Try(serving)
			}
			if err = search.UnlessLimit(err); err != nil {
				return err
			}
		}
		return nil
	}

	for _, stage := range []struct {
		work int64
		run  func() error
	}{
		// A small network ends with these two.
		{briefWork, s.Greedy},
		{briefWork, s.Exact},
		{0, func() error {
			timed := untilDeadline{ctx, time.Now().Add(terms.TimeLimit)}
			return cmp.Or(consult(ctx, m.Baseline), consult(timed, m.Quick...))
		}},
		{localWork, func() error { return s.Local(s.Best.APs) }},
		{math.MaxInt64, s.RaiseBound},
		{briefWork * 5, s.Exact},
		{0, func() error { return consult(untilDeadline{ctx, s.Deadline}, m.Slow...) }},
		{localWork, s.Wander},
		{math.MaxInt64, s.Prove},
	} {
		s.Allow(min(stage.work, cmp.Or(terms.Work, math.MaxInt64)-s.Work()))
		if err = cmp.Or(search.UnlessLimit(stage.run()), publish()); err != nil || s.Proven() {
			break
		}
	}
	return s.Best.APs, err
}

// untilDeadline reads the clock itself: in a browser, with one thread, a timer might never get to fire.
type untilDeadline struct {
	context.Context
	deadline time.Time
}

func (u untilDeadline) Err() error {
	if time.Now().After(u.deadline) {
		return search.ErrLimit
	}
	return u.Context.Err()
}
