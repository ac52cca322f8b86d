package power

import (
	"context"
	"fmt"
	"math"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/kernel"
)

// dual solves P2 without caps but with a weight w_l = 1 + μ_l on each AP's
// power, through K multipliers λ on the targets:
//
//	d[l,i] = w_l + Σ_k λ_k v[l,k,i]        T_i(λ) = γ_i / Σ_l b[l,i]²/d[l,i]
//
// Any λ ≤ T(λ) proves the weighted power to be at least Σλ. At the optimum
// λ = T(λ), and user i's amplitudes lie along u[l,i] = b[l,i]/d[l,i].
// T is monotone and concave, so its tangent c + Jλ lies above it.
type dual struct {
	gamma  []float64
	rows   []*channel.Row
	weight []float64 // |A|

	lambda, image []float64 // λ and T(λ)
	d, u          []float64 // |A|×K
	gain          []float64 // γ_i/S_i², so that ∂T_i/∂d[l,i] = gain_i·u[l,i]²
	offset        []float64 // c
	jacobian      []float64 // J, K×K
	lu            kernel.LU // I − J once solved
	scratch       []float64
}

func (p *dual) init(gamma []float64) {
	users := len(gamma)
	vectors := matrix(make([]float64, 5*users), users)
	p.gamma, p.jacobian = gamma, make([]float64, users*users)
	p.lambda, p.image, p.gain, p.offset, p.scratch = vectors[0], vectors[1], vectors[2], vectors[3], vectors[4]
	p.lu.Reset(users)
}

// load sets the APs, with no price on any cap. λ stays, as a warm start.
func (p *dual) load(rows []*channel.Row) {
	size := len(rows) * len(p.gamma)
	p.rows, p.weight = rows, kernel.Resize(p.weight, len(rows))
	p.d, p.u = kernel.Resize(p.d, size), kernel.Resize(p.u, size)
	for l := range p.weight {
		p.weight[l] = 1
	}
}

// solve finds λ = T(λ), or else λ ≤ T(λ) with Σλ beyond the weighted power
// that the caps allow, which proves the targets impossible.
func (p *dual) solve(ctx context.Context, capW float64) (feasible bool, err error) {
	const maxIterations = 500
	budget := capW * kernel.Sum(p.weight)
	for iteration := range maxIterations {
		if err := interrupted(ctx, p.rows); err != nil {
			return false, err
		}
		low, high := p.evaluate()
		if low >= 1-certificateTol && kernel.Sum(p.lambda) > budget {
			return false, nil
		}
		p.linearise()
		switch {
		case !p.factor(1, 0):
			p.balance(2*budget, high, iteration%2 == 1)
		case low >= 1-fixedPointTol && high <= 1+fixedPointTol:
			return true, nil
		default: // Newton lands above the fixed point, and falls to it from there
			copy(p.lambda, p.offset)
			p.lu.Solve(p.lambda)
		}
	}
	clear(p.lambda)
	return false, fmt.Errorf("P2: no fixed point in %d iterations: %w", maxIterations, ErrNumerical)
}

// evaluate computes d, u and T(λ), and returns the extremes of T_i(λ)/λ_i.
func (p *dual) evaluate() (low, high float64) {
	users := len(p.gamma)
	reach := p.scratch[:users] // S_i = Σ_l b²/d
	clear(reach)
	for l, row := range p.rows {
		d, u, weight := p.d[l*users:][:users], p.u[l*users:][:users], p.weight[l]
		kernel.MulVec(d, row.V, p.lambda)
		for i, b := range row.B[:users] {
			d[i] += weight
			u[i] = b / d[i]
			reach[i] += b * u[i]
		}
	}
	low = math.Inf(1)
	for i, s := range reach {
		p.image[i] = p.gamma[i] / s
		p.gain[i] = p.image[i] / s
		ratio := p.image[i] / p.lambda[i]
		low, high = min(low, ratio), max(high, ratio)
	}
	return low, high
}

// linearise computes the tangent c + Jλ at the λ last evaluated.
func (p *dual) linearise() {
	users := len(p.gamma)
	clear(p.jacobian)
	clear(p.offset)
	for l, row := range p.rows {
		for i, u := range p.u[l*users:][:users] {
			slope := p.gain[i] * u * u
			p.offset[i] += slope * p.weight[l]
			kernel.AddScaled(p.jacobian[i*users:][:users], slope, row.V[i*users:])
		}
	}
}

// factor factors shift·I − J − spread·c1ᵀ, and reports whether shift exceeds
// the spectral radius of the rest.
func (p *dual) factor(shift, spread float64) bool {
	users := len(p.gamma)
	for i := range users {
		row, common := p.lu.Row(i), spread*p.offset[i]
		for k, slope := range p.jacobian[i*users:][:users] {
			row[k] = -slope - common
		}
		row[i] += shift
	}
	return p.lu.FactorPositive()
}

// balance is the step for beams along u that cannot meet the targets at any
// power. It moves λ, with Σλ = total, towards equal ratios T_i/λ_i: once all are
// on one side of 1, either Newton works or λ is a certificate. A plain step
// settles weakly coupled users at once; inverse iteration shifted by the highest
// ratio (Noda's) converges quadratically for the rest.
func (p *dual) balance(total, highestRatio float64, inverse bool) {
	const clearance = 1 + 1e-12 // keeps the shifted matrix regular
	copy(p.lambda, p.image)
	if inverse && highestRatio < math.MaxFloat64 && p.factor(highestRatio*clearance, 1/total) {
		p.lu.Solve(p.lambda)
	}
	kernel.ScaleToSum(p.lambda, total)
}

// allocate fills rho (|A|×K) and apPower with the powers along u that make every
// target tight. They need the transpose of the system that solve left factored.
func (p *dual) allocate(rho, apPower []float64) {
	users := len(p.gamma)
	interference := p.scratch[:users]
	for i := range interference {
		interference[i] = 1
	}
	p.lu.SolveTransposed(interference)
	for l := range p.rows {
		total := 0.0
		for i, u := range p.u[l*users:][:users] {
			rho[l*users+i] = interference[i] * (p.gain[i] * u * u)
			total += rho[l*users+i]
		}
		apPower[l] = total
	}
}
