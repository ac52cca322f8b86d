package power

import (
	"context"
	"fmt"
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// dual solves P2 without caps but with a weight w_l = 1 + μ_l on each AP's
// power, through K multipliers λ on the targets. With S_i from the users' best beams,
//
//	T_i(λ) = γ_i / S_i
//
// Any λ ≤ T(λ) proves the weighted power to be at least Σλ. At the optimum
// λ = T(λ), and user i's amplitudes lie along u[·,i].
// T is monotone and concave, so its tangent c + Jλ lies above it.
type dual struct {
	aiming
	beams     beams
	tightness float64 // of the beams last aimed
	gamma     []float64
	slopes    []float64 // |A|, in linearise
	// evaluations counts the passes over the rows.
	evaluations int

	image    []float64 // T(λ)
	gain     []float64 // γ_i/S_i², so that ∂T_i/∂d[l,i] = gain_i·u[l,i]²
	offset   []float64 // c
	jacobian []float64 // J, K×K
	lu       kernel.LU // I − J once solved
	scratch  []float64
	memory   []float64 // of the vectors of K
}

func (p *dual) init(gamma []float64) {
	users := len(gamma)
	p.gamma, p.jacobian = gamma, kernel.Resize(p.jacobian, users*users)
	p.memory = carve(p.memory, users, &p.lambda, &p.image, &p.sums, &p.gain, &p.offset, &p.scratch)
	p.lu.Reset(users)
}

// load sets the APs, with no price on any cap. λ stays, as a warm start.
func (p *dual) load(rows []*Row, kind beams) {
	size := len(rows) * len(p.gamma)
	p.rows, p.beams, p.weight = rows, kind, kernel.Resize(p.weight, len(rows))
	p.u, p.slopes = kernel.Resize(p.u, size), kernel.Resize(p.slopes, len(rows))
	for l := range p.weight {
		p.weight[l] = 1
	}
}

// solve finds λ = T(λ), or else λ ≤ T(λ) with Σλ beyond the weighted power
// that the caps allow, which proves the targets impossible.
func (p *dual) solve(ctx context.Context, capW float64) (feasible bool, err error) {
	const maxIterations = 500
	budget := capW * kernel.Sum(p.weight)
	// Near the fixed point the last tangent still serves, at a fraction of the cost of a new one.
	const near, quickly = 0.02, 0.05
	lastMiss := math.NaN()
	for iteration := range maxIterations {
		if err := interrupted(ctx, p.rows); err != nil {
			return false, err
		}
		low, high := p.evaluate()
		if low*p.tightness >= 1-certificateTol && kernel.Sum(p.lambda) > budget {
			return false, nil
		}
		miss := max(1-low, high-1)
		if miss > fixedPointTol && miss < near && miss < quickly*lastMiss && p.chord() {
			lastMiss = miss
			continue
		}
		p.linearise()
		lastMiss = math.NaN()
		switch {
		case !p.factor(1, 0):
			p.balance(2*budget, high, iteration%2 == 1)
		case low >= 1-fixedPointTol && high <= 1+fixedPointTol && p.tightness >= 1-targetTol:
			return true, nil
		default: // Newton lands above the fixed point, and falls to it from there
			copy(p.lambda, p.offset)
			p.lu.Solve(p.lambda)
			lastMiss = miss
		}
	}
	clear(p.lambda)
	return false, fmt.Errorf("P2: no fixed point in %d iterations: %w", maxIterations, ErrNumerical)
}

// chord takes a Newton step with the factors at hand, unless that would leave λ > 0.
func (p *dual) chord() bool {
	step, image := p.scratch[:len(p.lambda)], p.image[:len(p.lambda)]
	for i, lambda := range p.lambda {
		step[i] = image[i] - lambda
	}
	p.lu.Solve(step)
	for i, lambda := range p.lambda {
		if !(math.Abs(step[i]) < lambda/2) {
			return false
		}
		step[i] += lambda
	}
	p.lambda, p.scratch = step, p.lambda
	return true
}

// evaluate computes u and T(λ), and returns the extremes of T_i(λ)/λ_i.
func (p *dual) evaluate() (low, high float64) {
	users := len(p.gamma)
	sums := p.sums[:users]
	p.tightness = p.beams.aim(&p.aiming)
	p.evaluations++
	// The bits of positive values order as they do, and need no branch. A NaN's are the highest.
	lowBits, highBits := uint64(math.MaxUint64), uint64(0)
	gamma, lambda, image := p.gamma[:users], p.lambda[:users], p.image[:users]
	for i, s := range sums {
		image[i] = gamma[i] / s
		ratio := math.Float64bits(image[i] / lambda[i])
		lowBits, highBits = min(lowBits, ratio), max(highBits, ratio)
	}
	if high = math.Float64frombits(highBits); math.IsNaN(high) {
		return high, high
	}
	return math.Float64frombits(lowBits), high
}

// linearise computes the tangent c + Jλ at the λ last evaluated.
func (p *dual) linearise() {
	users := len(p.gamma)
	clear(p.jacobian)
	for i, sum := range p.sums {
		gain := p.image[i] / sum
		p.gain[i] = gain
		slopes, out, offset := p.slopes, p.jacobian[i*users:][:users], 0.0
		for l := range slopes {
			u := p.u[l*users+i]
			slopes[l] = gain * u * u
			offset += slopes[l] * p.weight[l]
		}
		p.offset[i] = offset
		addLeaks(out, slopes, p.rows, i)
	}
	for j, pair := range p.rows[0].Shared {
		p.jacobian[pair.Beam*users+pair.User] += p.gain[pair.Beam] * p.coherentAlong(j)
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
