package search

import (
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// jointBound is a second bound, for sets with more APs than users. There each
// user would pick other APs, so the first bound is weak; but interference is low.
//
// Let λ ≤ T(λ) hold for every set in a node: a floor under their multipliers. A set
// with supplies U at that λ then needs at least Σ λ_i/U_i watts, which is at least
// its tangent Σ λ_i (2 − U_i/u_i)/u_i at any u. That is a sum over the set's APs,
// so the picks that minimise it are the same for all users.
type jointBound struct {
	table, memory      []float64
	at, weight, picked []float64 // u, λ/u², and the supply of the picks
	scores, sorted     []float64 // by slot
	lastPicked         []float64 // by group: the least score among its picks
}

func newJointBound(slots, users, width int) *jointBound {
	vector := func(n int) []float64 { return make([]float64, n) }
	return &jointBound{
		table: vector(slots * width), memory: vector(2 * width), at: vector(users), weight: vector(users), picked: vector(users),
		scores: vector(slots), sorted: vector(slots), lastPicked: vector(slots),
	}
}

// pruneJointly reports whether the node is over budget. If not, it raises the
// node's floor, and drops the APs whose being picked would put it over.
func (t *tree) pruneJointly(n *node, budget float64) bool {
	const rounds, tangents = 3, 3
	j, floor := t.joint, n.lambdaFloor[:t.users]
	for range rounds {
		supply := t.scratch
		clear(supply)
		for _, g := range n.groups {
			t.fillAndRank(&g, j.table, n.lambdaFloor, j.memory)
			kernel.AddScaled(supply, 1, g.best)
			t.spend(2 * len(g.slots))
		}
		copy(j.at, supply)
		var bound float64
		for step := range tangents {
			if bound = t.tangentBound(n, floor); bound >= budget {
				return true
			}
			for i, picked := range j.picked {
				j.at[i] += (picked - j.at[i]) / float64(step+1)
			}
		}
		n.keep(func(group, slot int) bool { return !(j.lastPicked[group]-j.scores[slot] >= budget-bound) })
		rebalance(floor, supply)
	}
	return false
}

func (t *tree) tangentBound(n *node, floor []float64) (bound float64) {
	j := t.joint
	for i, u := range j.at {
		j.weight[i] = floor[i] / u / u
		bound += 2 * floor[i] / u
	}
	clear(j.picked)
	for index, g := range n.groups {
		sorted := j.sorted[:len(g.slots)]
		for at, p := range g.slots {
			j.scores[p] = kernel.Dot(j.weight, j.table[p*t.width:])
			sorted[at] = j.scores[p]
		}
		slices.Sort(sorted)
		best := sorted[len(sorted)-g.picks:]
		bound -= kernel.Sum(best)
		j.lastPicked[index] = best[0]
		for _, p := range g.slots {
			if j.scores[p] >= best[0] {
				kernel.AddScaled(j.picked, 1, j.table[p*t.width:])
			}
		}
	}
	return bound
}

// keep narrows each group to the slots that pass.
func (n *node) keep(passes func(group, slot int) bool) {
	kept := n.memory.slots[:0]
	for index := range n.groups {
		g, from := &n.groups[index], len(kept)
		for _, p := range g.slots {
			if passes(index, p) {
				kept = append(kept, p)
			}
		}
		g.slots = kept[from:]
	}
}
