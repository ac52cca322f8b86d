package power

import (
	"cmp"
	"context"
	"slices"
)

// Slacks solves P3: how far each user stays from its target, in units of the
// noise amplitude, when the given APs (at least one) minimise the sum.
//
//	minimise Σ s_k   subject to   s_k ≥ 0,   x ≥ 0,   ‖x_l‖² ≤ P_max,
//	s_k ≥ √(y_k² + Σ v[l,k,i] x[l,i]² + Σ_i |Σ_l c[l,k,i] x[l,i]|² + 1) − c_k y_k,
//
// where y_k = Σ_l b[l,k] x[l,k] and c_k = √(1 + 1/γ_k). Every slack is 0, up to
// the solver's tolerance, exactly when P2 is feasible. The error is
// [ErrNumerical] or that of ctx.
func (s *Solver) Slacks(ctx context.Context, rows []*Row) ([]float64, error) {
	if err := checkShapes(rows, len(s.gamma)); err != nil {
		return nil, err
	} else if s.isSmallCells {
		return s.cellSlacks(ctx, rows, s.exactSlacks)
	}
	return s.exactSlacks(ctx, rows)
}

// respond tries P3's short cut, in which any AP may serve any user.
func (s *Solver) respond(ctx context.Context, rows []*Row, maxSteps int) (found bool, err error) {
	if s.response.beams = (plainBeams{}); len(rows[0].Shared) > 0 {
		s.response.beams = &s.shared
	}
	return s.response.solve(ctx, rows, s.gamma, s.capW, maxSteps)
}

func (s *Solver) exactSlacks(ctx context.Context, rows []*Row) ([]float64, error) {
	if found, err := s.respond(ctx, rows, responsesWorthTrying(rows)); err != nil {
		return nil, err
	} else if found {
		return s.responseSlacks(), nil
	}
	p := &s.interior
	p.load(rows, s.gamma, s.capW)
	if err := p.solve(ctx); err != nil {
		return nil, cmp.Or(checkValues(rows), err)
	}
	rhoW := make([]float64, len(p.bestX))
	for j, x := range p.bestX {
		rhoW[j] = x * x
	}
	s.slackSE, s.slackRhoW = AchievedSE(rows, matrix(rhoW, len(s.gamma))), rhoW
	return slices.Clone(p.best), nil
}

func (s *Solver) responseSlacks() []float64 {
	r := &s.response
	s.slackSE, s.slackRhoW = make([]float64, len(r.slacks)), r.u
	for k, amplitude := range r.amplitude {
		signal := amplitude * r.sums[k]
		s.slackSE[k] = spectralEfficiency(signal * signal / r.interference[k])
	}
	return slices.Clone(r.slacks)
}

// SlackSE returns each user's spectral efficiency under the powers of the P3 last solved.
func (s *Solver) SlackSE() []float64 { return slices.Clone(s.slackSE) }

// SlackPowers returns the powers of the P3 last solved, as a row for each of its APs.
func (s *Solver) SlackPowers() [][]float64 { return matrix(slices.Clone(s.slackRhoW), len(s.gamma)) }
