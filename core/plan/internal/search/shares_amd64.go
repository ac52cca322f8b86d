package search

import "golang.org/x/sys/cpu"

// Half of a long search is spent here; BenchmarkFillShares shows what the assembly gains.
func (c *catalogue) fillShares(table, best []float64, slots []int, lambda []float64) {
	if cpu.X86.HasAVX && len(slots) > 0 {
		fillSharesAVX(table[:len(c.apAt)*c.width], best[:c.width], lambda[:c.width], c.packed, slots, c.terms)
	} else {
		c.fillSharesPortably(table, best, slots, lambda)
	}
}

//go:noescape
func fillSharesAVX(table, best, lambda []float64, packed [][4]float64, slots []int, terms int)
