package power

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// slackProblem is P3 as a cone program in (x, s), solved by Mehrotra's method
// from a primal feasible start. Its cones, in order, are
//
//	K users:   (s_k + c_k y_k;  y_k,  1,  √v[l,k,i] x[l,i] …,  Re and Im of Σ_l c[l,k,i] x[l,i] …)
//	K floors:  (s_k)
//	|A| caps:  (√P_max;  x[l,·])
//	|A|·K signs, where pilots are shared: (x[l,i]). Otherwise no amplitude gains by being negative.
type slackProblem struct {
	rows       []*Row
	users      int
	capW       float64
	c          []float64 // K
	rootV      []float64 // K rows of |A|·K: row k is √v[l,k,i]
	pairsAt    [][]int   // by user: the pairs in which it is disturbed
	cones      []cone
	point      slackVector
	step       slackVector
	newton     newtonSystem
	best       []float64 // the slacks at the point of least gap
	bestX      []float64 // and its x
	memory     []float64
	coneBuffer []float64
}

// slackVector is a value of P3's unknowns, or a step or gradient in them.
type slackVector struct{ x, s []float64 }

// Where a user's cone keeps what.
const (
	atApex = iota
	atSignal
	atNoise
	atLeaks
)

// solve fills best. Where gains differ by 150 dB, the way from a quiet start can
// cross a plateau on which the weakest users get nothing, and rounding can end it
// there. So an open gap gets a second try, from louder beams.
func (p *slackProblem) solve(ctx context.Context) error {
	const louder = 1e4 // in amplitude
	gap, err := p.descend(ctx)
	if err != nil || gap < slackGapTol {
		return err
	}
	first, firstX := slices.Clone(p.best), slices.Clone(p.bestX)
	p.placeBeams(louder)
	p.centre()
	secondGap, err := p.descend(ctx)
	if err != nil {
		return err
	}
	firstHolds, secondHolds := gap <= slackStallTol, secondGap <= slackStallTol
	if !firstHolds && !secondHolds {
		return fmt.Errorf("P3: stalled at a gap of %.2g: %w", min(gap, secondGap), ErrNumerical)
	}
	secondIsLower := secondHolds && kernel.Sum(p.best)+slackStallTol < kernel.Sum(first)
	if firstHolds && !secondIsLower {
		copy(p.best, first)
		copy(p.bestX, firstX)
	}
	return nil
}

// descend follows the central path as far as rounding lets it, and returns the least gap reached.
func (p *slackProblem) descend(ctx context.Context) (float64, error) {
	const (
		maxIterations = 200
		toBoundary    = 0.99
	)
	leastGap, infeasibility := math.Inf(1), 1.0
	for range maxIterations {
		if err := interrupted(ctx, p.rows); err != nil {
			return 0, err
		}
		gap := 0.0
		for j := range p.cones {
			gap += p.cones[j].rescale(p.embed(j, p.coneBuffer, p.point, 1))
		}
		if math.IsNaN(gap) {
			break
		}
		// Each step takes the same share off the start's dual infeasibility.
		if e := max(gap/max(1, kernel.Sum(p.point.s)), infeasibility); e < leastGap {
			leastGap = e
			copy(p.best, p.point.s)
			p.bestX = append(p.bestX[:0], p.point.x...)
		}
		if leastGap < slackGapTol || !p.newton.factor(p) {
			break
		}

		for j := range p.cones {
			p.cones[j].aimAtBoundary()
		}
		remaining := 1 - min(1, p.findStep())
		for j := range p.cones {
			p.cones[j].aimAtCentre(remaining * remaining * remaining * gap / float64(len(p.cones)))
		}
		length := min(1, toBoundary*p.findStep())
		p.advance(length)
		infeasibility *= 1 - length
	}
	for k, slack := range p.best {
		if slack < 10*leastGap { // what the barrier leaves of a zero
			p.best[k] = 0
		}
	}
	return leastGap, nil
}

// findStep solves for the step that the cones aim at, and returns how far it can go.
func (p *slackProblem) findStep() (longest float64) {
	clear(p.step.x)
	for k := range p.step.s {
		p.step.s[k] = -1 // the objective's gradient
	}
	for j := range p.cones {
		c := &p.cones[j]
		c.unscale(c.ds, c.dz)
		kernel.AddScaled(c.ds, 1, c.z)
		p.addAdjoint(j, p.step, c.ds)
	}
	p.newton.solve(p, p.step)
	longest = math.Inf(1)
	for j := range p.cones {
		p.embed(j, p.cones[j].ds, p.step, 0)
		longest = min(longest, p.cones[j].split())
	}
	return longest
}

func (p *slackProblem) advance(length float64) {
	kernel.AddScaled(p.point.x, length, p.step.x)
	kernel.AddScaled(p.point.s, length, p.step.s)
	for j := range p.cones {
		c := &p.cones[j]
		c.unscale(c.dz, c.dz)
		kernel.AddScaled(c.z, length, c.dz)
	}
}

// signal returns y_k at x.
func (p *slackProblem) signal(k int, x []float64) (y float64) {
	for l, row := range p.rows {
		y += row.B[k] * x[l*p.users+k]
	}
	return y
}

// addSignal adds factor times the gradient of y_k to x.
func (p *slackProblem) addSignal(k int, x []float64, factor float64) {
	for l, row := range p.rows {
		x[l*p.users+k] += factor * row.B[k]
	}
}

func (p *slackProblem) firstSign() int { return 2*p.users + len(p.rows) }

func (p *slackProblem) leaksTo(k int) []float64 { return p.rootV[k*len(p.point.x):][:len(p.point.x)] }

// embed writes cone j's entries at v into out and returns them. The constant
// is 1 for a point and 0 for a step.
func (p *slackProblem) embed(j int, out []float64, v slackVector, constant float64) []float64 {
	out = out[:len(p.cones[j].z)]
	switch {
	case j < p.users:
		y := p.signal(j, v.x)
		out[atApex], out[atSignal], out[atNoise] = v.s[j]+p.c[j]*y, y, constant
		leaks, roots := out[atLeaks:][:len(v.x)], p.leaksTo(j)[:len(v.x)]
		for i, x := range v.x {
			leaks[i] = roots[i] * x
		}
		coherent := out[atLeaks+len(v.x):]
		clear(coherent)
		for n, pair := range p.pairsAt[j] {
			for l, row := range p.rows {
				x := v.x[l*p.users+row.Shared[pair].Beam]
				coherent[2*n] += real(row.C[pair]) * x
				coherent[2*n+1] += imag(row.C[pair]) * x
			}
		}
	case j < 2*p.users:
		out[0] = v.s[j-p.users]
	case j >= p.firstSign():
		out[0] = v.x[j-p.firstSign()]
	default:
		out[0] = constant * math.Sqrt(p.capW)
		copy(out[1:], v.x[(j-2*p.users)*p.users:])
	}
	return out
}

// addAdjoint adds to v the transpose of embed applied to u.
func (p *slackProblem) addAdjoint(j int, v slackVector, u []float64) {
	switch {
	case j < p.users:
		v.s[j] += u[atApex]
		p.addSignal(j, v.x, p.c[j]*u[atApex]+u[atSignal])
		leaks, roots := u[atLeaks:][:len(v.x)], p.leaksTo(j)[:len(v.x)]
		for i := range v.x {
			v.x[i] += roots[i] * leaks[i]
		}
		coherent := u[atLeaks+len(v.x):]
		for n, pair := range p.pairsAt[j] {
			for l, row := range p.rows {
				v.x[l*p.users+row.Shared[pair].Beam] += real(row.C[pair])*coherent[2*n] + imag(row.C[pair])*coherent[2*n+1]
			}
		}
	case j < 2*p.users:
		v.s[j-p.users] += u[0]
	case j >= p.firstSign():
		v.x[j-p.firstSign()] += u[0]
	default:
		kernel.AddScaled(v.x[(j-2*p.users)*p.users:][:p.users], 1, u[1:])
	}
}
