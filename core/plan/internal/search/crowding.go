package search

import (
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// crowding is a lower bound on the number of APs, from how users' beams overlap at
// each AP. It knows angles but not distances, and needs no tree.
//
// Let y[l,k] in [0, 1] be AP l's part of user k's signal, so that Σ_l y[l,k] = 1.
// Without the noise, weighting user k's target by γ_k and pairing each leak with
// its reverse by AM–GM gives, for every plan,
//
//	Σ_l q_l(y_l) ≤ Σγ,   q_l(y) = Σ_k Σ_i γ_k γ_i y_k y_i √(v[l,k,i] v[l,i,k]) / (b[l,k] b[l,i]).
//
// So for any prices π, with an AP's profit the most that π·y − q_l(y) can be, a
// serving set's profits sum to at least Σπ − Σγ.
type crowding struct {
	*Search
	gamma []float64
	aps   []overlap
}

// overlap is one AP's q, made convex: since y² ≤ y, yᵀ(Q + D)y − D·y is at most q.
type overlap struct {
	matrix, shift []float64 // Q + D, and D
	y, product    []float64 // the best y so far, and matrix·y
}

// RaiseBound rules out small sets by their users' crowding, which raises LowerBound.
func (s *Search) RaiseBound() error {
	c := &crowding{Search: s}
	for _, inverse := range s.inverseGamma {
		c.gamma = append(c.gamma, 1/inverse)
	}
	var lu kernel.LU
	for l := 0; l < len(s.rows) && s.stopped == nil; l++ {
		o, ok := c.overlapOf(l, &lu)
		if !ok {
			return nil
		}
		c.aps = append(c.aps, o)
	}
	if s.stopped != nil {
		return s.stopped
	}
	prices := c.firstPrices()
	for s.leastSize < len(s.Best.APs) && c.rulesOut(s.leastSize, prices) {
	}
	return s.stopped
}

// overlapOf fails only if the AP's statistics are beyond floating point.
func (c *crowding) overlapOf(l int, lu *kernel.LU) (o overlap, ok bool) {
	users, row := c.users, c.rows[l]
	o = overlap{make([]float64, users*users), make([]float64, users), make([]float64, users), make([]float64, users)}
	// Q is nearly a Gram matrix but for its diagonal, so each user's shift starts as what that lacks.
	for k := range users {
		likest := 0.0
		for i := range users {
			likeness := math.Sqrt(row.Leak(i)[k]) / row.B[k] * (math.Sqrt(row.Leak(k)[i]) / row.B[i])
			o.matrix[k*users+i], likest = c.gamma[k]*c.gamma[i]*likeness, max(likest, likeness)
		}
		o.shift[k] = 1.05*likest*c.gamma[k]*c.gamma[k] - o.matrix[k*users+k]
	}
	lu.Reset(users)
	isConvex := func(scale float64) bool {
		copy(lu.A, o.matrix)
		for k, shift := range o.shift {
			lu.Row(k)[k] += scale * shift
		}
		c.spend(users / 3)
		return lu.FactorPositive()
	}
	low, high := 0.0, 1.0
	for ; !isConvex(high); low, high = high, 2*high {
		if high > 1e6 {
			return o, false
		}
	}
	for range 5 {
		if middle := (low + high) / 2; isConvex(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	kernel.Scale(o.shift, high*(1+1e-6)) // clear of the factorisation's rounding
	for k, shift := range o.shift {
		o.matrix[k*users+k] += shift
	}
	return o, kernel.Sum(o.matrix) < math.MaxFloat64
}

// firstPrices are q's slopes where the best plan's APs share every user evenly.
func (c *crowding) firstPrices() []float64 {
	prices, size := make([]float64, c.users), float64(len(c.Best.APs))
	for _, l := range c.Best.APs {
		for k := range prices {
			prices[k] += 2 * kernel.Sum(c.aps[l].matrix[k*c.users:][:c.users]) / size / size
		}
	}
	return prices
}

// profit improves y by coordinate steps, and returns a value that the AP's profit
// cannot exceed: the tangent's there, which holds however far y is from the best.
func (o *overlap) profit(prices []float64) (atMost float64, steps int) {
	const sweeps = 3
	users := len(prices)
	slope := func(k int) float64 { return prices[k] + o.shift[k] - 2*o.product[k] }
	for range sweeps {
		for k, y := range o.y {
			if rise := slope(k); rise > 0 && y < 1 || rise < 0 && y > 0 {
				o.y[k] = max(0, min(y+rise/(2*o.matrix[k*users+k]), 1))
				kernel.AddScaled(o.product, o.y[k]-y, o.matrix[k*users:])
				steps++
			}
		}
	}
	for k, y := range o.y {
		atMost += y*o.product[k] + max(0, slope(k))
	}
	return atMost, steps + 4*sweeps
}

// rulesOut moves the prices until they show that no set of this size can serve,
// and then raises leastSize as far as they allow. It gives up when they stop improving.
func (c *crowding) rulesOut(size int, prices []float64) bool {
	const (
		mostRounds, patience     = 400, 40
		firstStride, strideDecay = 0.012, 0.99
		rounding                 = 1e-9
	)
	profits, sorted := make([]float64, len(c.aps)), make([]float64, len(c.aps))
	momentum, unmet := make([]float64, c.users), make([]float64, c.users)
	closest, stride, lastGain := math.Inf(1), firstStride, 0
	for round := 0; round < min(mostRounds, lastGain+patience) && c.stopped == nil; round++ {
		work := 0
		for l := range c.aps {
			profit, steps := c.aps[l].profit(prices)
			profits[l], work = profit, work+steps
		}
		c.spend(1 + work/c.users)
		copy(sorted, profits)
		slices.Sort(sorted)
		slices.Reverse(sorted)
		needed := kernel.Sum(prices)*(1-rounding) - kernel.Sum(c.gamma)
		if excess := kernel.Sum(sorted[:size]) - needed; excess < 0 {
			for c.leastSize < len(c.Best.APs) && kernel.Sum(sorted[:c.leastSize]) < needed {
				c.leastSize++
			}
			return true
		} else if excess < 0.99*closest {
			closest, lastGain = excess, round
		}

		// A user whom the most profitable APs leave unserved is priced up. The cut among them is soft, or it would chatter.
		cut, softness := (sorted[size-1]+sorted[size])/2, stride*sorted[size]/2+math.SmallestNonzeroFloat32
		clear(unmet)
		total := 0.0
		for l, profit := range profits {
			weight := 1 / (1 + math.Exp((cut-profit)/softness))
			kernel.AddScaled(unmet, weight, c.aps[l].y)
			total += weight
		}
		for k, served := range unmet {
			momentum[k] += (max(-1, 1-served*float64(size)/total) - momentum[k]) / 2
			prices[k] *= 1 + stride*momentum[k]
		}
		stride *= strideDecay
	}
	return false
}
