package plan

import (
	"errors"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan/internal/search"
)

// The planner's effort, in multiply-adds rather than seconds so that results
// repeat. A thousand million take about a second.
const (
	exactWork = 20e6 // for each round; several times what the paper's size needs
	totalWork = 1e10 // for all rounds; after it, plans are only repaired
)

// predictive plans on a belief: true rows for the APs it has woken, and rows
// predicted from places alone for the rest. It wakes the planned APs and plans
// again, until the plan uses measured APs only. Every round wakes at least one
// AP, and only a belief that is all measured can say "infeasible".
func (r *run) predictive() (Result, error) {
	p := planner{workLeft: totalWork, exactIsCheap: true}
	for {
		belief, err := r.belief()
		if err != nil {
			return Result{}, err
		}
		s := search.New(r.ctx, r.scenario, belief)
		feasible, err := s.Start()
		if err != nil {
			return Result{}, err
		}

		step := Step{Kind: StepMeasure, Reason: reasonPlanned}
		if measured := r.measured(); feasible {
			if err := p.improve(s); err != nil {
				return Result{}, err
			}
			step.APs = slices.DeleteFunc(slices.Clone(s.Best.APs), func(l int) bool { return r.rows[l] != nil })
			if len(step.APs) == 0 {
				return r.served(s.Best.APs, s.Best.Solution), nil
			}
			r.record(Step{Kind: StepPredict, APs: s.Best.APs, TotalPowerW: s.Best.TotalW})
		} else if len(measured) == len(r.rows) {
			return r.impossible()
		} else {
			// The longer no plan shows, the more APs are tried at a time.
			ranked := s.MostPromising(measured)
			step.APs, step.Reason = slices.Sorted(slices.Values(ranked[:min(1+len(measured)/8, len(ranked))])), reasonNoPlan
		}
		r.record(step)
		if err := r.measure(step.APs...); err != nil {
			return Result{}, err
		}
	}
}

func (r *run) belief() ([]*channel.Row, error) {
	belief := slices.Clone(r.rows)
	for _, l := range r.sleeping() {
		if err := r.ctx.Err(); err != nil {
			return nil, err
		}
		belief[l] = r.network.Predict(l)
	}
	return belief, nil
}

// planner carries the last plan, and the effort left, from round to round.
type planner struct {
	previous     []int
	workLeft     int64
	exactIsCheap bool
}

func (p *planner) improve(s *search.Search) error {
	before := s.Work()
	s.Allow(p.workLeft / 2)
	err := s.Local(p.previous)
	if err == nil && p.exactIsCheap {
		s.Allow(exactWork)
		err = s.Exact()
		p.exactIsCheap = err == nil
	}
	p.previous, p.workLeft = s.Best.APs, max(0, p.workLeft-(s.Work()-before))
	if errors.Is(err, search.ErrLimit) {
		return nil
	}
	return err
}
