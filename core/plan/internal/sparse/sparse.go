// Package sparse reweights P2 until the power gathers at few APs, as in group-sparse beamforming.
package sparse

import (
	"errors"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/plan/internal/referee"
	"github.com/cellwake/cellwake/core/plan/internal/sets"
	"github.com/cellwake/cellwake/core/power"
)

// New returns the method.
func New() referee.Decider { return sets.FromAllOn(decide) }

// decide solves P2 again and again, with the weight (P/ε + 1)^exponent on the
// power P that an AP had the round before. It then ranks the APs by their powers.
func decide(t *sets.Trier, rows []*power.Row, allOn sets.Set) ([]int, error) {
	const rounds, exponent, smallShare = 20, -0.75, 1e-3
	powersW, smallW := slices.Clone(allOn.APPowerW), smallShare*slices.Max(allOn.APPowerW)
	weights, solver, ctx := make([]float64, len(rows)), power.SolverFor(t.Known), t.Context()
	weighted, err := t.Measure(allOn.APs...)
	if err != nil {
		return nil, err
	}
	for range rounds {
		// A weight a on an AP's power is the same as b/√a, c/√a and v/a. No weight is over 1, so
		// the caps only loosen, and the sets tried afterwards are held to the true ones.
		for l, row := range weighted {
			weights[l] = math.Pow(powersW[l]/smallW+1, exponent)
			copy(row.B, rows[l].B)
			copy(row.V, rows[l].V)
			kernel.Scale(row.B, 1/math.Sqrt(weights[l]))
			kernel.Scale(row.V, 1/weights[l])
			for j, c := range rows[l].C {
				row.C[j] = c * complex(1/math.Sqrt(weights[l]), 0)
			}
		}
		solution, err := solver.LeastPower(ctx, weighted)
		if errors.Is(err, power.ErrNumerical) || err == nil && !solution.Feasible { // on the very edge: rank by the round before
			break
		} else if err != nil {
			return nil, err
		}
		for l, weightedW := range solution.APPowerW {
			powersW[l] = weightedW / weights[l]
		}
	}
	return t.ServeBestRanked(powersW, referee.ReasonReweighted, allOn)
}
