package power

import (
	"context"
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// bestResponse is P3's short cut. It works on 2K numbers, at |A|·K² a step
// where the interior-point method pays |A|·K³.
//
// Let λ_k be the price of the interference I_k at user k, noise included. As in
// P2, but with no weight on power, user i's beams then lie along u, and a
// signal y costs the others y²/S_i. Each user picks the y
// that minimises its own slack plus that cost; this gives new λ and I. A fixed
// point within the caps meets P3's optimality conditions. Nothing promises that
// the iteration finds one, so it gives up early.
//
// Where users have pilots of their own, a cap hardly ever binds. With shared pilots
// some often do, so each AP's price μ on its cap is then part of the fixed point.
type bestResponse struct {
	aiming
	beams             beams
	state, next       []float64 // ln λ, then ln I, then with shared pilots ln(1 + μ·P_max)
	interference      []float64
	amplitude, slacks []float64 // y/S, and the answer
	pulls, costs      []float64 // one AP's amplitudes are pulls/(costs + μ)
	memory            []float64 // of the vectors of K
	mixer             anderson
	capW              float64
	isRough           bool
}

const fewResponses = 80

// responsesWorthTrying is how many steps the short cut gets. Shared pilots slow it, the more so with
// many users, and there it is still far cheaper than the interior-point method.
func responsesWorthTrying(rows []*Row) int {
	if len(rows[0].Shared) == 0 {
		return fewResponses
	}
	return max(fewResponses, 10*usersOf(rows))
}

// solve reports whether it found the optimum, and so filled slacks.
func (r *bestResponse) solve(ctx context.Context, rows []*Row, gamma []float64, capW float64, maxSteps int) (found bool, err error) {
	users := len(gamma)
	depth, prices := shallowMix, 0
	if len(rows[0].Shared) > 0 {
		depth, prices = deepMix, len(rows)
	}
	if len(r.state) == 0 {
		r.memory = carve(r.memory, users, &r.lambda, &r.interference, &r.sums, &r.amplitude, &r.slacks, &r.pulls, &r.costs)
		r.state = kernel.Resize(r.state, 2*users)
		clear(r.state)
	}
	r.state = append(r.state[:2*users], make([]float64, prices)...)
	r.next, r.capW = kernel.Resize(r.next, len(r.state)), capW
	// The last optimum, one AP ago, is the start.
	defer func() {
		if !found {
			clear(r.state)
		}
	}()
	r.rows, r.u, r.weight = rows, kernel.Resize(r.u, len(rows)*users), kernel.Resize(r.weight, len(rows))
	r.mixer.reset(len(r.state), depth)
	for range maxSteps {
		if err := interrupted(ctx, rows); err != nil {
			return false, err
		}
		busiestW := r.respond(rows, gamma)
		change := 0.0
		for j, value := range r.next {
			change = max(change, math.Abs(value-r.state[j]))
		}
		if change < responseTol && prices == 0 {
			return busiestW <= capW && kernel.Sum(r.slacks) > 0, nil
		} else if change < responseTol && busiestW <= capW*(1+capTol) {
			return kernel.Sum(r.slacks) > 0, nil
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
	prices, nextPrices := r.state[2*users:], r.next[2*users:]
	for k := range users {
		r.lambda[k], r.interference[k] = math.Exp(r.state[k]), math.Exp(r.state[users+k])
	}
	for l, row := range rows {
		if r.weight[l] = 0; r.isRough {
			r.weight[l] = r.roughPrice(row)
		} else if len(prices) > 0 {
			r.weight[l] = math.Expm1(max(0, prices[l])) / r.capW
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
		if len(prices) > 0 {
			nextPrices[l] = math.Log1p(r.capW * r.nextPrice(row, rhoW, r.weight[l]))
		}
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
