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
		inverses, highest, sumOfInverses := t.inverseSupply, uint64(0), 0.0
		for i, supply := range n.supply[:len(inverses)] {
			inverse := 1 / supply
			inverses[i], sumOfInverses, highest = inverse, sumOfInverses+inverse, max(highest, bits(supply))
		}
		if value(highest) <= 1 {
			return true
		}
		if step > 0 && !t.scenario.SmallCells {
			t.eliminate(n)
		}
		// Balancing evens the supplies out near their harmonic mean; above 1 it is no use.
		if sumOfInverses < float64(t.users) || step == maxSteps {
			return false
		}
		from, to := n.lambda[:len(inverses)], n.memory.lambda[:len(inverses)]
		for i, inverse := range inverses {
			to[i] = from[i] * inverse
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
	slots := t.allSlots[:0]
	for j := range n.groups {
		//lint:ignore S1011 Most groups are too short to pay for a call of memmove.
		for _, slot := range n.groups[j].slots {
			slots = append(slots, slot)
		}
	}
	t.fillShares(n.table, slots, n.lambda)
	for j := range n.groups {
		t.rank(&n.groups[j], n.table, n.memory.groupSums[2*j*t.width:])
	}
	t.spend(len(slots))
	t.rule.ofGroups(n.supply, n.groups)
}

// rank finds each user's best picks in a group, using memory of twice the width.
func (t *tree) rank(g *group, table, memory []float64) {
	if len(g.slots) == 1 {
		g.best = table[g.slots[0]*t.width:][:t.width]
		g.weakest = g.best
		return
	}
	g.best, g.weakest = memory[:t.width], memory[t.width:2*t.width]
	picks := g.picks
	g.picks = t.rule.counted(picks)
	t.sumBest(g, table, t.topShares)
	g.picks = picks
}

// eliminate drops every AP whose being picked would leave no supply over 1.
func (t *tree) eliminate(n *node) {
	// Only the users now over 1 can keep an AP in.
	spare := t.spare[:t.users]
	for i, supply := range n.supply[:len(spare)] {
		over := bits(supply - 1)
		if bits(supply) <= bits(1) { // in bits, so that it compiles to no branch
			over = bits(math.Inf(-1))
		}
		spare[i] = value(over)
	}
	kept := n.memory.slots
	for j := range n.groups {
		g, count := &n.groups[j], 1
		if len(g.slots) == 1 {
			kept[0] = g.slots[0]
		} else {
			count = t.keep(kept, g, n.table, t.spare)
		}
		g.slots, kept = kept[:count], kept[count:]
	}
}
