package search

import (
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// The tree's bound: every user makes its own best picks.

// prune looks for a λ under which no user's supply exceeds 1.
func (t *tree) prune(n *node, budget float64) bool {
	const maxSteps = 8
	for step := 0; ; step++ {
		highest, sumOfInverses := 0.0, 0.0
		for i, supply := range n.supply[:len(t.inverseSupply)] {
			t.inverseSupply[i] = 1 / supply
			sumOfInverses += t.inverseSupply[i]
			highest = larger(highest, supply)
		}
		if highest <= 1 {
			return true
		}
		if step > 0 {
			t.eliminate(n)
		}
		// Balancing evens the supplies out near their harmonic mean; above 1 it is no use.
		if sumOfInverses < float64(t.users) || step == maxSteps {
			return false
		}
		for i, factor := range t.inverseSupply {
			n.memory.lambda[i] = n.lambda[i] * factor
		}
		t.evaluate(n, budget)
	}
}

// evaluate computes the node's supply afresh at its own λ.
func (t *tree) evaluate(n *node, budget float64) {
	if n.memory.table == nil {
		n.memory.table = make([]float64, len(t.rows)*t.width)
	}
	n.memory.groupSums = kernel.Resize(n.memory.groupSums, 2*t.size*t.width)
	n.lambda, n.table = n.memory.lambda, n.memory.table
	kernel.ScaleToSum(n.lambda[:t.users], budget)
	rows := 0
	for j := range n.groups {
		g := &n.groups[j]
		t.fillAndRank(g, n.table, n.lambda, n.memory.groupSums[2*j*t.width:])
		rows += len(g.slots)
	}
	t.spend(rows)
	n.sumSupply()
}

func (t *tree) fillAndRank(g *group, table, lambda, memory []float64) {
	g.best = memory[:t.width]
	clear(g.best)
	t.fillShares(table, g.best, g.slots, lambda)
	if g.weakest = g.best; g.picks > 1 {
		t.rank(g, table, memory)
	}
}

func (n *node) sumSupply() {
	for i := 0; i < len(n.supply); i += 4 {
		var s0, s1, s2, s3 float64
		for j := range n.groups {
			best := (*[4]float64)(n.groups[j].best[i:])
			s0, s1, s2, s3 = s0+best[0], s1+best[1], s2+best[2], s3+best[3]
		}
		*(*[4]float64)(n.supply[i:]) = [4]float64{s0, s1, s2, s3}
	}
}

// rank finds each user's best picks in a group, using memory of twice the width.
func (t *tree) rank(g *group, table, memory []float64) {
	width := t.width
	g.best, g.weakest = memory[:width], memory[width:2*width]
	switch {
	case len(g.slots) == 1:
		g.best = table[g.slots[0]*width:][:width]
		g.weakest = g.best
	case g.picks == 1:
		for i := 0; i < width; i += 4 {
			var b0, b1, b2, b3 uint64
			for _, slot := range g.slots {
				shares := (*[4]float64)(table[slot*width+i:])
				b0, b1, b2, b3 = max(b0, bits(shares[0])), max(b1, bits(shares[1])), max(b2, bits(shares[2])), max(b3, bits(shares[3]))
			}
			*(*[4]float64)(g.best[i:]) = [4]float64{value(b0), value(b1), value(b2), value(b3)}
		}
		g.weakest = g.best
	case g.picks == 2:
		for i := range t.users {
			var first, second uint64
			for _, slot := range g.slots {
				share := bits(table[slot*width+i])
				first, second = max(first, share), max(second, min(first, share))
			}
			g.best[i], g.weakest[i] = value(first)+value(second), value(second)
		}
	default:
		t.rankMany(g, table)
	}
}

func (t *tree) rankMany(g *group, table []float64) {
	top := t.topShares[:g.picks] // descending
	for i := range t.users {
		clear(top)
		for _, slot := range g.slots {
			share, j := table[slot*t.width+i], len(top)-1
			if share > top[j] {
				for ; j > 0 && top[j-1] < share; j-- {
					top[j] = top[j-1]
				}
				top[j] = share
			}
		}
		g.best[i], g.weakest[i] = kernel.Sum(top), top[len(top)-1]
	}
}

// The bits of values that are not negative order as they do, and an integer max needs no branch.
func bits(value float64) uint64   { return math.Float64bits(value) }
func value(bits uint64) float64   { return math.Float64frombits(bits) }
func larger(a, b float64) float64 { return value(max(bits(a), bits(b))) }

// eliminate drops every AP whose being picked would leave no supply over 1.
func (t *tree) eliminate(n *node) {
	// Only the users now over 1 can keep an AP in, and they are few.
	t.over = t.over[:0]
	for i, supply := range n.supply[:t.users] {
		if supply > 1 {
			t.over = append(t.over, i)
		}
	}
	kept := n.memory.slots[:0]
	for j := range n.groups {
		g, from := &n.groups[j], len(kept)
		for _, slot := range g.slots {
			shares := n.table[slot*t.width:]
			for _, i := range t.over {
				if shares[i] >= g.weakest[i]-(n.supply[i]-1) {
					kept = append(kept, slot)
					break
				}
			}
		}
		g.slots = kept[from:]
	}
}
