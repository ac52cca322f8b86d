package power

import (
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// Reach fills out with a bound on each user's S: the most signal² that some APs, at least one, give it for each watt of cost
// at the prices λ. If λ_i·S_i ≤ γ_i for every user, they need at least Σλ watts. The rows are not checked.
func (s *Solver) Reach(out []float64, rows []*Row, lambda []float64) {
	if s.isSmallCells {
		clear(out)
		for _, row := range rows {
			s.ReachOf(s.dual.scratch, row, lambda)
			for i, reach := range s.dual.scratch {
				out[i] = max(out[i], reach)
			}
		}
		return
	}
	a := &s.reach
	a.rows, a.lambda, a.sums = rows, lambda, out
	a.u, a.weight = kernel.Resize(a.u, len(rows)*len(out)), kernel.Resize(a.weight, len(rows))
	for l := range a.weight {
		a.weight[l] = 1
	}
	kernel.Scale(out, 1/s.beamsFor(rows).aim(a))
}

// ReachOf fills out with one AP's part in [Solver.Reach]. With small cells the best part counts, and otherwise
// they add up. With shared pilots it holds near the APs last given to Reach.
func (s *Solver) ReachOf(out []float64, row *Row, lambda []float64) {
	const beyondCap = 1e-6 // not 0, so that such APs keep their order
	if s.isSmallCells {
		fillLoneCosts(out, row, lambda, 1)
		for i, b := range row.B {
			if out[i] = b * b / out[i]; b*b*s.capW*(1+targetTol) < s.gamma[i] {
				out[i] *= beyondCap
			}
		}
		return
	}
	left := s.dual.scratch
	copy(left, row.B)
	for j := 0; j < len(row.Shared) && len(s.shared.y) == 2*len(row.Shared); j++ {
		left[row.Shared[j].Beam] -= s.shared.y[2*j]*real(row.C[j]) + s.shared.y[2*j+1]*imag(row.C[j])
	}
	fillCosts(out, row, lambda, 1)
	for i, b := range left {
		out[i] = math.Max(b, 0) * b / out[i]
	}
}

// Passes returns how often the solver has gone over the rows of a P2 so far.
func (s *Solver) Passes() int { return s.dual.evaluations }

// Effort returns about how many multiply-adds one pass over some rows, at least one, takes.
func Effort(rows []*Row) int {
	users, pairs := len(rows[0].B), len(rows[0].Shared)
	return len(rows) * (users*users + pairs*(24+8*pairs/users))
}
