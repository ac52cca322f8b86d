package search

import "golang.org/x/sys/cpu"

// BenchmarkLoops shows what the assembly gains. It checks no bounds: slots are never empty,
// a table has a row for each slot, and every vector is as long as a row.

func (c *catalogue) fillShares(table []float64, slots []int, lambda []float64) {
	if cpu.X86.HasAVX {
		fillSharesAVX(&table[0], &lambda[0], &c.packed[0], slots, c.width, c.terms)
	} else {
		c.fillSharesPortably(table, slots, lambda)
	}
}

func (c *catalogue) sumBest(g *group, table, scratch []float64) {
	if cpu.X86.HasAVX && g.picks <= 4 {
		sumBestAVX(&g.best[0], &g.weakest[0], &table[0], g.slots, c.width, g.picks)
	} else {
		c.sumBestPortably(g, table, scratch)
	}
}

func (c *catalogue) keep(kept []int, g *group, table, spare []float64) int {
	if cpu.X86.HasAVX {
		return keepAVX(&kept[0], &table[0], &g.weakest[0], &spare[0], g.slots, c.width)
	}
	return c.keepPortably(kept, g, table, spare)
}

//go:noescape
func fillSharesAVX(table, lambda *float64, packed *[4]float64, slots []int, width, terms int)

//go:noescape
func sumBestAVX(best, weakest, table *float64, slots []int, width, picks int)

//go:noescape
func keepAVX(kept *int, table, weakest, spare *float64, slots []int, width int) int
