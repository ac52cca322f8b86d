package power

import (
	"context"
	"math"
	"slices"
)

// RoughSlacks is [Solver.Slacks] in bounded work, for a set so large that the
// interior-point method would take minutes. It is the same where P3's short cut
// soon ends. Otherwise it prices the caps within the best responses, and returns
// where a hundred and fifty of those end: near the optimum, but with no proof of it.
func (s *Solver) RoughSlacks(ctx context.Context, rows []*Row) ([]float64, error) {
	if err := checkShapes(rows, len(s.gamma)); err != nil {
		return nil, err
	} else if s.isSmallCells {
		return s.cellSlacks(ctx, rows, s.roughSlacks)
	}
	return s.roughSlacks(ctx, rows)
}

func (s *Solver) roughSlacks(ctx context.Context, rows []*Row) ([]float64, error) {
	const maxSteps, closeEnough = 150, 1e-6
	r := &s.response
	if found, err := s.respond(ctx, rows, fewResponses); err != nil {
		return nil, err
	} else if found {
		return s.responseSlacks(), nil
	}
	r.isRough, r.state, r.next = true, r.state[:2*len(s.gamma)], r.next[:2*len(s.gamma)]
	defer func() {
		r.isRough = false
		clear(r.state)
	}()
	clear(r.amplitude)
	for step := 0; step < maxSteps; step++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		before := slices.Clone(r.slacks)
		r.respond(rows, s.gamma)
		change := 0.0
		for k, slack := range r.slacks {
			change = max(change, math.Abs(slack-before[k]))
		}
		if !(change < math.MaxFloat64) {
			r.isRough = false
			return s.exactSlacks(ctx, rows)
		} else if step > 0 && change < closeEnough {
			break
		}
		for j, value := range r.next { // half steps, since whole ones can swing
			r.state[j] += (value - r.state[j]) / 2
		}
	}
	return s.responseSlacks(), nil
}
