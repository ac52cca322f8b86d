package plan

import (
	"cmp"
	"context"
	"errors"
	"math"
	"time"

	"github.com/cellwake/cellwake/core/plan/internal/search"
)

// The effort of the stages before the long proof, in multiply-adds.
const (
	quickWork  = 2e7
	wanderWork = 2e8
)

// optimal solves P1: it measures every AP, finds a good plan by local search,
// and proves the best by branch and bound.
func (r *run) optimal() (Result, error) {
	all := r.sleeping()
	if err := r.measure(all...); err != nil {
		return Result{}, err
	}
	// With no room to spare, each report of progress gets steps of its own.
	r.steps = []Step{{Kind: StepMeasure, APs: all, Reason: reasonAll}}

	s := search.New(r.ctx, r.scenario, r.rows)
	limit := cmp.Or(r.options.TimeLimit, DefaultTimeLimit)
	if r.options.Work == 0 {
		s.Deadline = time.Now().Add(limit)
	}
	feasible, err := s.Start()
	if err != nil {
		return Result{}, err
	}
	if !feasible {
		return r.impossible()
	}
	best := func() Result {
		result := r.served(s.Best.APs, s.Best.Solution)
		result.LowerBoundW = s.LowerBound()
		if !s.Proven() {
			result.Status = TimeLimit
		}
		return result
	}
	s.OnProgress = func() { r.report(best) }

	for _, stage := range []struct {
		work int64
		run  func() error
	}{
		// A small network ends with these two.
		{quickWork, s.Greedy},
		{quickWork, s.Exact},
		{0, func() error { return r.tryRivals(s, limit) }},
		{wanderWork, func() error { return s.Local(s.Best.APs) }},
		{math.MaxInt64, s.RaiseFloor},
		{quickWork * 5, s.Exact},
		{wanderWork, s.Wander},
		{math.MaxInt64, s.Prove},
	} {
		s.Allow(min(stage.work, cmp.Or(r.options.Work, math.MaxInt64)-s.Work()))
		if err := unlessLimit(stage.run()); r.ctx.Err() != nil && err != nil {
			return best(), err
		} else if err != nil {
			return Result{}, err
		}
		if s.Proven() {
			break
		}
	}
	return best(), nil
}

// tryRivals makes sure that a search cut short is no worse than the other methods.
// The paper's always runs; predictive gets as long as the search, and none of counted work.
func (r *run) tryRivals(s *search.Search, limit time.Duration) error {
	for _, method := range []Method{Paper, Predictive} {
		ctx := r.ctx
		if method == Predictive && r.options.Work > 0 {
			break
		} else if method == Predictive {
			ctx = hurried{ctx, time.Now().Add(limit)}
		}
		rival, err := Solve(ctx, r.network, Options{Method: method})
		if errors.Is(err, errOutOfTime) {
			break
		}
		if err == nil && rival.Status == OK {
			_, err = s.Try(rival.Serving)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

var errOutOfTime = errors.New("out of time")

// hurried ends by reading the clock: in a browser, with one thread, a timer might never get to fire.
type hurried struct {
	context.Context
	until time.Time
}

func (h hurried) Err() error {
	if time.Now().After(h.until) {
		return errOutOfTime
	}
	return h.Context.Err()
}
