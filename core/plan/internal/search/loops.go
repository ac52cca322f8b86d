package search

import (
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// The tree's three innermost loops. A table has a row of shares for each slot, and
// every vector is padded to the catalogue's width. On amd64 each has a twin in
// assembly, which gives the same bits.

// fillSharesPortably writes the shares of the APs in the given slots into their rows of table.
func (c *catalogue) fillSharesPortably(table []float64, slots []int, lambda []float64) {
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
		}
	}
}

// sumBestPortably fills a group's best and weakest. The scratch holds a value for each pick.
func (c *catalogue) sumBestPortably(g *group, table, scratch []float64) {
	width := c.width
	switch g.picks {
	case 1:
		for i := 0; i < width; i += 4 {
			var b0, b1, b2, b3 uint64
			for _, slot := range g.slots {
				shares := (*[4]float64)(table[slot*width+i:])
				b0, b1, b2, b3 = max(b0, bits(shares[0])), max(b1, bits(shares[1])), max(b2, bits(shares[2])), max(b3, bits(shares[3]))
			}
			*(*[4]float64)(g.best[i:]) = [4]float64{value(b0), value(b1), value(b2), value(b3)}
		}
		g.weakest = g.best
	case 2:
		for i := range c.terms {
			var first, second uint64
			for _, slot := range g.slots {
				share := bits(table[slot*width+i])
				first, second = max(first, share), max(second, min(first, share))
			}
			g.best[i], g.weakest[i] = value(first)+value(second), value(second)
		}
	default:
		for i := range c.terms {
			top := largest(scratch[:g.picks], table[i:], g.slots, width)
			g.best[i], g.weakest[i] = kernel.Sum(top), top[len(top)-1]
		}
	}
}

// largest fills top with the largest of one user's shares, descending.
func largest(top, column []float64, slots []int, width int) []float64 {
	clear(top)
	for _, slot := range slots {
		if share, j := column[slot*width], len(top)-1; share > top[j] {
			for ; j > 0 && top[j-1] < share; j-- {
				top[j] = top[j-1]
			}
			top[j] = share
		}
	}
	return top
}

// keepPortably copies to kept, and counts, the group's slots in which some user's
// share is within its spare supply of its weakest pick.
func (c *catalogue) keepPortably(kept []int, g *group, table, spare []float64) (count int) {
	weakest := g.weakest[:len(spare)]
	for _, slot := range g.slots {
		for i, share := range table[slot*c.width:][:len(spare)] {
			if !(share < weakest[i]-spare[i]) { // so that a NaN never empties a group
				kept[count] = slot
				count++
				break
			}
		}
	}
	return count
}

// The bits of values that are not negative order as they do, and an integer max needs no branch.
func bits(value float64) uint64   { return math.Float64bits(value) }
func value(bits uint64) float64   { return math.Float64frombits(bits) }
func larger(a, b float64) float64 { return value(max(bits(a), bits(b))) }
