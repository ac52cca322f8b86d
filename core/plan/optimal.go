package plan

import (
	"cmp"
	"errors"
	"time"

	"github.com/cellwake/cellwake/core/plan/internal/search"
)

// optimal solves P1: it measures every AP, finds a good plan by local search,
// and proves the best by branch and bound.
func (r *run) optimal() (Result, error) {
	all := r.sleeping()
	if err := r.measure(all...); err != nil {
		return Result{}, err
	}
	r.record(Step{Kind: StepMeasure, APs: all, Reason: reasonAll})

	s := search.New(r.ctx, r.scenario, r.rows)
	s.Deadline = time.Now().Add(cmp.Or(r.options.TimeLimit, DefaultTimeLimit))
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

	if err = s.Local(nil); err == nil {
		err = s.Wander()
	}
	if err == nil {
		err = s.Exact()
	}
	if err == nil || errors.Is(err, search.ErrLimit) {
		return best(), nil
	}
	if r.ctx.Err() != nil {
		return best(), err
	}
	return Result{}, err
}
