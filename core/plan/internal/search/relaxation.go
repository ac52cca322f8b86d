package search

import (
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// relaxation bounds a [partial] by letting its undecided APs be partly on.
//
// With reach[l,i] = b[l,i]² / (γ_i (1 + Σ_k λ_k v[l,k,i])), a set's multipliers solve
// 1/λ_i = Σ_l reach[l,i]. An AP reaches furthest at the node's lowest λ, and from
// there to the highest its reach lies under a secant. So every set in the node has
//
//	1/λ_i + Σ_k loss[i,k] (λ_k − lowest_k) ≤ Σ_l on_l reach[l,i] at the lowest λ,
//
// where loss sums the secants' slopes over the APs taken. That is convex in λ and on,
// and any prices on these K needs give a bound on the total power.
type relaxation struct {
	*Search

	// The node as last linearised.
	open         []int // the undecided APs
	takenCount   int
	lowest       []float64
	reach, loss  []float64 // L×K and K×K
	reachOfTaken []float64

	// At the node's prices.
	lambda []float64
	costs  []float64 // of a watt of each λ: its own power, and the reach that it takes from others
	gains  []float64 // by AP: its reach, priced, less its fixed power

	spare [4][]float64
}

// The bound is shaded by this share of its terms, and λ's range widened by it.
const relaxedRounding = 1e-12

func newRelaxation(s *Search) *relaxation {
	vector := func() []float64 { return make([]float64, s.users) }
	return &relaxation{
		Search: s, reach: make([]float64, len(s.rows)*s.users), loss: make([]float64, s.users*s.users), gains: make([]float64, len(s.rows)),
		lowest: vector(), reachOfTaken: vector(), lambda: vector(), costs: vector(), spare: [4][]float64{vector(), vector(), vector(), vector()},
	}
}

func (r *relaxation) reachOf(ap int) []float64 { return r.reach[ap*r.users:][:r.users] }

// narrow returns a total power under which the node has no set, or toBeatW if that is
// less. On the way it narrows λ's range, and decides the APs that have only one way to beat Best.
func (r *relaxation) narrow(p *partial) (boundW float64) {
	const worthRepeating = 0.8
	for lastRoomW := math.Inf(1); r.stopped == nil; {
		if !r.linearise(p) {
			return r.toBeatW()
		}
		r.improvePrices(p)
		foundW := r.bound(p)
		roomW := r.toBeatW() - foundW
		if !(math.Abs(roomW) < math.MaxFloat64) { // beyond floating point, nothing is ruled out
			clear(p.prices)
			clear(p.on)
			break
		} else if roomW <= 0 {
			return r.toBeatW()
		}
		boundW = max(boundW, foundW)
		if r.ruleOut(p, roomW); roomW > worthRepeating*lastRoomW {
			break
		}
		lastRoomW = roomW
	}
	return boundW
}

// linearise computes reach and loss, and reports whether λ has any range left.
func (r *relaxation) linearise(p *partial) bool {
	leakLow, leakHigh, most, least := r.spare[0], r.spare[1], r.spare[2], r.spare[3]
	for _, sums := range [][]float64{r.loss, r.reachOfTaken, most, least} {
		clear(sums)
	}
	r.open, r.takenCount = r.open[:0], 0
	copy(r.lowest, p.low)
	for l, decision := range p.decisions {
		if decision == dropped {
			continue
		}
		row, reach := r.rows[l], r.reachOf(l)
		kernel.MulVec(leakLow, row.V, p.low)
		for i, b := range row.B {
			reach[i] = b * b * r.inverseGamma[i] / (1 + leakLow[i])
			most[i] += reach[i]
		}
		if decision == undecided {
			r.open = append(r.open, l)
			continue
		}
		r.takenCount++
		kernel.MulVec(leakHigh, row.V, p.high)
		for i := range reach {
			slope := reach[i] / (1 + leakHigh[i])
			r.reachOfTaken[i] += reach[i]
			least[i] += slope * (1 + leakLow[i])
			kernel.AddScaled(r.loss[i*r.users:][:r.users], slope, row.Leak(i))
		}
	}
	r.spend(1 + len(r.open) + 3*r.takenCount)
	for i := range p.low {
		if !p.confine(i, 1/most[i], 1/least[i]) {
			return false
		}
	}
	return true
}

// confine narrows one λ's range, and reports whether any is left.
func (p *partial) confine(i int, low, high float64) bool {
	if low *= 1 - relaxedRounding; low > p.low[i] {
		p.low[i] = low
	}
	if high *= 1 + relaxedRounding; high < p.high[i] {
		p.high[i] = high
	}
	return p.low[i] <= p.high[i]
}

// improvePrices moves towards the relaxation's optimum, by a Newton step for one AP after another.
func (r *relaxation) improvePrices(p *partial) {
	const sweeps, longestDrop = 3, 0.5
	supply, lost, rise := r.spare[0], r.spare[1], r.spare[2]
	copy(supply, r.reachOfTaken)
	for _, l := range r.open {
		kernel.AddScaled(supply, p.on[l], r.reachOf(l))
	}
	reprice := func() {
		for i, cost := range r.costs {
			r.lambda[i] = 1 / max(supply[i]-lost[i], 0.5/p.high[i])
			p.prices[i] = cost * r.lambda[i] * r.lambda[i]
		}
	}
	for range sweeps {
		r.respond(p)
		for k, lambda := range r.lambda {
			rise[k] = lambda - r.lowest[k]
		}
		kernel.MulVec(lost, r.loss, rise)
		reprice()
		for _, l := range r.open {
			if gain := kernel.Dot(p.prices, r.reachOf(l)) - r.fixedW; gain > 0 && p.on[l] < 1 || gain < 0 && p.on[l] > 0 {
				on := max(0, p.on[l]-longestDrop, min(p.on[l]+gain/r.curvature(p, l), 1))
				kernel.AddScaled(supply, on-p.on[l], r.reachOf(l))
				p.on[l] = on
				reprice()
			}
		}
	}
	r.spend(sweeps * (2 + 3*len(r.open)/r.users))
}

// curvature is how fast an AP's gain falls as it is turned up.
func (r *relaxation) curvature(p *partial, ap int) (total float64) {
	for i, reach := range r.reachOf(ap) {
		total += 2 * p.prices[i] * r.lambda[i] * reach * reach
	}
	return total
}

// respond sets costs, and the λ in range that minimises cost·λ + price/λ.
func (r *relaxation) respond(p *partial) {
	for k := range r.costs {
		r.costs[k] = r.delta
	}
	for i, price := range p.prices {
		kernel.AddScaled(r.costs, price, r.loss[i*r.users:])
	}
	for k, price := range p.prices {
		r.lambda[k] = max(p.low[k], min(math.Sqrt(price/r.costs[k]), p.high[k]))
	}
}

// bound is the least of the Lagrangian at the prices, however far they are from the best.
func (r *relaxation) bound(p *partial) float64 {
	r.respond(p)
	plus, minus := r.fixedW*float64(r.takenCount), kernel.Dot(p.prices, r.reachOfTaken)
	for k, lambda := range r.lambda {
		plus += r.costs[k]*lambda + p.prices[k]/lambda
		minus += (r.costs[k] - r.delta) * r.lowest[k]
	}
	for _, l := range r.open {
		r.gains[l] = kernel.Dot(p.prices, r.reachOf(l)) - r.fixedW
		minus += max(0, r.gains[l])
	}
	return plus*(1-relaxedRounding) - minus*(1+relaxedRounding)
}

// ruleOut removes whatever would alone raise the bound by more than the room left.
func (r *relaxation) ruleOut(p *partial, roomW float64) {
	for _, l := range r.open {
		if r.gains[l] > roomW {
			p.decisions[l] = taken
		} else if -r.gains[l] > roomW {
			p.decisions[l] = dropped
		}
	}
	for k, price := range p.prices {
		// λ lies between the two roots of cost·λ + price/λ = 2·half.
		cost := r.costs[k]
		half := (cost*r.lambda[k] + price/r.lambda[k] + roomW) / 2
		far := half + math.Sqrt(half*half-cost*price)
		p.confine(k, price/far, far/cost)
	}
}
