package search

import (
	"cmp"
	"math"
	"slices"
)

// catalogue lays the APs out for the exact search: alike ones side by side, and
// their statistics packed so that shares take the fewest operations.
type catalogue struct {
	apAt []int // the AP at each slot
	// cutDepth[p] is the depth in the tree of likeness at which slots p−1 and p part.
	cutDepth []int

	// For each slot and each four users i: K+1 quads of v[l,k,i] and then 1,
	// all times γ_i/b[l,i]². A share is λ_i over their dot product with (λ, 1).
	packed       [][4]float64
	width, terms int // K rounded up to fours, and K
}

func newCatalogue(s *Search) *catalogue {
	count, users := len(s.rows), s.users
	c := &catalogue{apAt: make([]int, count), cutDepth: make([]int, count), width: (users + 3) / 4 * 4, terms: users}

	profiles, lambda := make([][]float64, count), slices.Clone(s.Best.Lambda)
	s.price(lambda, s.Best.TransmitW)
	for l := range profiles {
		c.apAt[l], profiles[l] = l, make([]float64, users)
		s.shares(profiles[l], s.rows[l], lambda)
	}
	c.arrange(s, profiles, 0, count, 0)

	c.packed = make([][4]float64, count*c.width/4*(users+1))
	for p, l := range c.apAt {
		row := s.rows[l]
		for i := range c.width {
			quads := c.packed[(p*c.width+i)/4*(users+1):]
			quads[users][i%4] = 1 // all that padding needs
			if i < users {
				factor := 1 / (row.B[i] * row.B[i] * s.inverseGamma[i])
				for k, v := range row.Leak(i) {
					quads[k][i%4] = v * factor
				}
				quads[users][i%4] = factor
			}
		}
	}
	return c
}

// arrange orders the slots from one up to another as a tree of likeness. Among
// all ways to part the APs by one user's share, it takes the one that least
// inflates them when each is credited with its half's best share for every user.
func (c *catalogue) arrange(s *Search, profiles [][]float64, from, to, depth int) {
	aps := c.apAt[from:to]
	if len(aps) < 2 {
		return
	}
	sortBy := func(user int) {
		slices.SortFunc(aps, func(a, b int) int { return cmp.Or(cmp.Compare(profiles[b][user], profiles[a][user]), a-b) })
	}
	envelope := s.scratch
	widen := func(l int) (total float64) {
		for i, share := range profiles[l] {
			envelope[i] = larger(envelope[i], share)
			total += envelope[i]
		}
		return total
	}

	bestUser, cut, least := 0, len(aps)/2, math.Inf(1)
	heads := make([]float64, len(aps))
	for user := 0; user < s.users && len(aps) > 2 && s.stopped == nil; user++ {
		sortBy(user)
		clear(envelope)
		for j, l := range aps {
			heads[j] = widen(l)
		}
		clear(envelope)
		for j := len(aps) - 1; j > 0; j-- {
			if credit := heads[j-1]*float64(j) + widen(aps[j])*float64(len(aps)-j); credit < least {
				bestUser, cut, least = user, j, credit
			}
		}
		s.spend(1 + 4*len(aps)/s.users)
	}
	sortBy(bestUser)
	c.cutDepth[from+cut] = depth
	c.arrange(s, profiles, from, from+cut, depth+1)
	c.arrange(s, profiles, from+cut, to, depth+1)
}

// halve parts two or more slots where the tree of likeness first does.
func (c *catalogue) halve(slots []int) (first, second []int) {
	cut := slots[0] + 1
	for p := cut + 1; p <= slots[len(slots)-1]; p++ {
		if c.cutDepth[p] < c.cutDepth[cut] {
			cut = p
		}
	}
	at := 1
	for slots[at] < cut {
		at++
	}
	return slots[:at], slots[at:]
}

// fillSharesPortably writes the shares of the APs in the given slots into their rows
// of table, and raises best to them. All are padded to the catalogue's width, as λ is.
func (c *catalogue) fillSharesPortably(table, best []float64, slots []int, lambda []float64) {
	terms, width := c.terms, c.width
	for _, p := range slots {
		packed := c.packed[p*width/4*(terms+1):]
		for i := 0; i < width; i += 4 {
			quads := packed[:terms+1]
			packed = packed[terms+1:]
			noise := &quads[terms]
			s0, s1, s2, s3 := noise[0], noise[1], noise[2], noise[3]
			for k, x := range lambda[:terms] {
				v := &quads[k]
				s0 += v[0] * x
				s1 += v[1] * x
				s2 += v[2] * x
				s3 += v[3] * x
			}
			out, own := (*[4]float64)(table[p*width+i:]), (*[4]float64)(lambda[i:])
			out[0], out[1], out[2], out[3] = own[0]/s0, own[1]/s1, own[2]/s2, own[3]/s3
			top := (*[4]float64)(best[i:])
			top[0], top[1], top[2], top[3] = larger(top[0], out[0]), larger(top[1], out[1]), larger(top[2], out[2]), larger(top[3], out[3])
		}
	}
}
