//go:build !amd64

package search

func (c *catalogue) fillShares(table []float64, slots []int, lambda []float64) {
	c.fillSharesPortably(table, slots, lambda)
}

func (c *catalogue) sumBest(g *group, table, scratch []float64) { c.sumBestPortably(g, table, scratch) }

func (c *catalogue) keep(kept []int, g *group, table, spare []float64) int {
	return c.keepPortably(kept, g, table, spare)
}
