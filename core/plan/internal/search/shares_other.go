//go:build !amd64

package search

func (c *catalogue) fillShares(table, best []float64, slots []int, lambda []float64) {
	c.fillSharesPortably(table, best, slots, lambda)
}
