package search

import (
	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/stats"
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

// newCatalogue returns nil if the search is stopped meanwhile.
func newCatalogue(s *Search, isLong bool) *catalogue {
	count, users := len(s.rows), s.users
	c := &catalogue{apAt: make([]int, count), cutDepth: make([]int, count), width: (users + 3) / 4 * 4, terms: users}

	if isLong {
		c.gather(s)
	} else {
		c.divide(s)
	}
	if s.stopped != nil {
		return nil
	}

	c.packed = make([][4]float64, count*c.width/4*(users+1))
	for p, l := range c.apAt {
		row := s.rows[l]
		if s.scenario.SmallCells {
			row = s.asSmallCell(row)
		}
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

// asSmallCell returns a row whose shares are those of a small cell. A link that is too weak for the cap counts for next to nothing.
func (s *Search) asSmallCell(row *channel.Row) *channel.Row {
	row = stats.Alone(row)
	for i, b := range row.B {
		if b*b*s.inverseGamma[i]*s.capW < 1-1e-8 {
			row.B[i] /= 1000
		}
	}
	return row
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
