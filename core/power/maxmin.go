package power

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// MaxMinSE returns the highest spectral efficiency that the given APs, at least
// one, can give to every user at once. The value returned is feasible.
//
// It bisects on the SINR. Each verdict of P2 moves its end of the bracket past
// the point tried: powers can be scaled up to the cap, and a certificate holds
// for somewhat lower targets too.
func MaxMinSE(ctx context.Context, rows []*Row, maxPowerW float64) (float64, error) {
	return NewSolver(make([]float64, usersOf(rows)), maxPowerW).MaxMinSE(ctx, rows)
}

// MaxMinSE is the function of that name, for the solver's cap and kind of cells. It overwrites the solver's targets.
func (s *Solver) MaxMinSE(ctx context.Context, rows []*Row) (float64, error) {
	users, maxPowerW := len(s.gamma), s.capW
	if err := checkShapes(rows, users); err != nil {
		return 0, err
	}
	if err := checkValues(rows); err != nil {
		return 0, err
	}
	achieved, scratch := make([]float64, users), make([]float64, users)
	scaledToCap := func(rhoW [][]float64, busiestW float64) float64 {
		for _, row := range rhoW {
			kernel.Scale(row, maxPowerW/busiestW)
		}
		sinrs(achieved, scratch, rows, rhoW)
		return slices.Min(achieved)
	}

	equalShares := matrix(slices.Repeat([]float64{1}, len(rows)*users), users)
	for k := 0; k < users && s.isSmallCells; k++ {
		strongest := slices.Index(rows, slices.MaxFunc(rows, func(a, b *Row) int { return cmp.Compare(a.B[k], b.B[k]) }))
		for l := range rows {
			if l != strongest {
				equalShares[l][k] = 0
			}
		}
	}
	low, high := scaledToCap(equalShares, float64(users)), aloneBound(rows, maxPowerW)
	for high > low*(1+maxMinTol) && high > leastTarget {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		target := max(math.Sqrt(low)*math.Sqrt(high), leastTarget)
		for k := range s.gamma {
			s.gamma[k] = target
		}
		solution, err := s.LeastPower(ctx, rows)
		if err != nil {
			return 0, err
		}
		if solution.Feasible {
			low = max(target, scaledToCap(solution.RhoW, slices.Max(solution.APPowerW)))
		} else {
			high = target * min(1, s.dual.refutedShare(maxPowerW))
		}
	}
	// Step back out of the band in which either verdict may be given.
	return spectralEfficiency(low * (1 - targetTol)), nil
}

// aloneBound is the worst SINR among users that each had the network to themselves.
func aloneBound(rows []*Row, maxPowerW float64) float64 {
	bound := math.Inf(1)
	for k := range rows[0].B {
		var noiseLimited, selfLimited float64
		for _, row := range rows {
			noiseLimited += row.B[k] * math.Sqrt(maxPowerW)
			selfLimited += row.B[k] * row.B[k] / row.Leak(k)[k]
		}
		bound = min(bound, noiseLimited*noiseLimited, selfLimited)
	}
	return bound
}

// refutedShare returns the least share of the targets for which the current
// certificate, shrunk to the caps' budget, still holds.
func (p *dual) refutedShare(capW float64) float64 {
	kernel.ScaleToSum(p.lambda, capW*kernel.Sum(p.weight))
	low, _ := p.evaluate()
	return 1 / (low * p.tightness)
}
