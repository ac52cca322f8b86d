package power

import (
	"context"
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// bestResponse is P3's short cut for when no cap binds, which is nearly always.
// It works on 2K numbers, at |A|·K² a step where the interior-point method pays |A|·K³.
//
// Let λ_k be the price of the interference I_k at user k, noise included. As in
// P2, but with no weight on power, user i's beams then lie along u, and a
// signal y costs the others y²/S_i. Each user picks the y
// that minimises its own slack plus that cost; this gives new λ and I. A fixed
// point within the caps meets P3's optimality conditions. Nothing promises that
// the iteration finds one, so it gives up early.
type bestResponse struct {
	aiming
	beams             beams
	state, next       []float64 // ln λ, then ln I
	interference      []float64
	amplitude, slacks []float64 // y/S, and the answer
	memory            []float64 // of the vectors of K
	mixer             anderson
	pricedCapW        float64 // set only within RoughSlacks
}

// solve reports whether it found the optimum, and so filled slacks.
func (r *bestResponse) solve(ctx context.Context, rows []*Row, gamma []float64, capW float64) (found bool, err error) {
	const maxSteps = 80
	users := len(gamma)
	if len(r.state) == 0 {
		r.memory = carve(r.memory, users, &r.lambda, &r.interference, &r.sums, &r.amplitude, &r.slacks)
		r.state, r.next = kernel.Resize(r.state, 2*users), kernel.Resize(r.next, 2*users)
		clear(r.state)
	}
	// The last optimum, one AP ago, is the start.
	defer func() {
		if !found {
			clear(r.state)
		}
	}()
	r.rows, r.u, r.weight = rows, kernel.Resize(r.u, len(rows)*users), kernel.Resize(r.weight, len(rows))
	r.mixer.reset(2 * users)
	for range maxSteps {
		if err := interrupted(ctx, rows); err != nil {
			return false, err
		}
		busiestW := r.respond(rows, gamma)
		change := 0.0
		for j, value := range r.next {
			change = max(change, math.Abs(value-r.state[j]))
		}
		if change < responseTol {
			return busiestW <= capW && kernel.Sum(r.slacks) > 0, nil
		}
		if !(change < math.MaxFloat64) {
			break
		}
		r.mixer.advance(r.state, r.next)
	}
	return false, nil
}

// respond computes next from state, and returns the highest power of any AP.
func (r *bestResponse) respond(rows []*Row, gamma []float64) (busiestW float64) {
	users := len(gamma)
	for k := range users {
		r.lambda[k], r.interference[k] = math.Exp(r.state[k]), math.Exp(r.state[users+k])
	}
	for l, row := range rows {
		if r.weight[l] = 0; r.pricedCapW > 0 {
			d := r.u[l*users:][:users]
			kernel.MulVec(d, row.V, r.lambda)
			r.weight[l] = r.priceCap(row.B, d)
		}
	}
	r.beams.aim(&r.aiming)
	for k := range users {
		y, price, slack := bestSignal(gamma[k], r.interference[k], r.sums[k])
		r.amplitude[k], r.next[k], r.slacks[k], r.interference[k] = y/r.sums[k], math.Log(price), slack, 1
	}
	for j, pair := range rows[0].Shared {
		r.interference[pair.User] += r.amplitude[pair.Beam] * r.amplitude[pair.Beam] * r.coherentAlong(j)
	}
	for l, row := range rows {
		rhoW, total := r.u[l*users:][:users], 0.0
		for i, u := range rhoW {
			x := u * r.amplitude[i]
			rhoW[i] = x * x
			total += x * x
		}
		addInterference(r.interference, rhoW, row)
		busiestW = max(busiestW, total)
	}
	for k, value := range r.interference {
		r.next[users+k] = math.Log(value)
	}
	return busiestW
}

// bestSignal minimises max(0, √(y²+I) − cy) + y²/S over y. The price is the
// derivative of that minimum in I.
func bestSignal(gamma, interference, sum float64) (y, price, slack float64) {
	if onTarget := gamma / sum; 2*onTarget*math.Sqrt((1+gamma)*interference) <= 1 {
		return math.Sqrt(gamma * interference), onTarget, 0
	}
	// The slope is concave and rises, so Newton climbs to its zero from y = 0.
	c, norm := math.Sqrt(1+1/gamma), math.Sqrt(interference)
	for range 100 {
		step := (c - y/norm - 2*y/sum) / (interference/(norm*norm*norm) + 2/sum)
		y += step
		norm = math.Sqrt(y*y + interference)
		if !(step > 1e-7*y) { // convergence is quadratic, so what is left is rounding
			break
		}
	}
	return y, 1 / (2 * norm), max(0, norm-c*y)
}
