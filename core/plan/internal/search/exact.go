package search

import (
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// Exact improves Best until it is proven optimal to within Gap. If it is
// stopped, Best and LowerBound still hold.
//
// It takes one set size after another, by branch and bound. A node splits the
// APs into groups and says how many to pick from each. Its bound lets every user
// make its own best picks in every group; if even then no supply exceeds 1, no
// set in the node fits the budget. That bound is tight when a group's APs are
// alike, so groups are halved along a tree of likeness, and a node's children
// are the ways to divide one group's picks between its halves.
func (s *Search) Exact() error {
	var t *tree
	for ; s.leastSize <= len(s.rows) && s.stopped == nil; s.leastSize++ {
		budget := s.budget(s.leastSize)
		if budget == 0 {
			continue
		}
		if t == nil {
			t = &tree{Search: s, catalogue: newCatalogue(s)}
		}
		if err := t.searchSize(s.leastSize, budget); err != nil {
			return err
		}
	}
	if s.Proven() {
		return nil
	}
	return s.stopped
}

type tree struct {
	*Search
	*catalogue
	size  int
	nodes []*node // the path from the root, kept for their memory
	top   []float64
	joint *jointBound
}

// group asks for picks of the APs at some places in the catalogue.
type group struct {
	places []int // ascending
	picks  int
	// For each user: the sum of its best picks' shares, and the least among them.
	best, weakest []float64
}

type node struct {
	groups []group
	supply []float64 // the groups' best, summed
	// The λ, and the table of shares, that supply is for: an ancestor's, until
	// the node is evaluated. Most nodes far from being pruned never are.
	lambda, table []float64
	floor         []float64 // see jointBound

	own struct {
		lambda, table, groupSums, halfSums []float64
		places                             []int
	}
}

func (t *tree) node(depth int) *node {
	if depth == len(t.nodes) {
		n := &node{supply: make([]float64, t.users), floor: make([]float64, t.width)}
		n.own.places = make([]int, 0, len(t.rows))
		n.own.lambda, n.own.halfSums = make([]float64, t.width), make([]float64, 4*t.users)
		t.nodes = append(t.nodes, n)
	}
	return t.nodes[depth]
}

func (t *tree) searchSize(size int, budget float64) error {
	t.size, t.top = size, make([]float64, size)
	everywhere := make([]int, len(t.rows))
	for p := range everywhere {
		everywhere[p] = p
	}
	root := t.node(0)
	root.groups = append(root.groups[:0], group{places: everywhere, picks: size})
	copy(root.own.lambda, t.Best.Lambda)
	t.evaluate(root, budget)
	// With a cap binding, the multipliers for every AP on are no floor for the uncapped sets.
	if size > t.users && t.joint == nil && slices.Max(t.allOn.Mu) == 0 {
		t.joint = newJointBound(len(t.rows), t.users, t.width)
	}
	copy(root.floor, t.allOn.Lambda)
	return t.explore(0)
}

func (t *tree) explore(depth int) error {
	n, budget := t.nodes[depth], t.budget(t.size)
	if t.spend(1); t.stopped != nil || budget == 0 || t.prune(n, budget) || t.joint != nil && t.pruneJointly(n, budget) {
		return t.stopped
	}
	at := t.loosestGroup(n)
	if at == none {
		return t.tryLeaf(n, budget)
	}
	parent, child := n.groups[at], t.node(depth+1)
	first, second := t.halve(parent.places)
	for picks := max(0, parent.picks-len(second)); picks <= min(parent.picks, len(first)); picks++ {
		child.lambda, child.table = n.lambda, n.table
		if t.joint != nil {
			copy(child.floor, n.floor)
		}
		child.groups = append(append(child.groups[:0], n.groups[:at]...), n.groups[at+1:]...)
		for h, half := range [2]group{{places: first, picks: picks}, {places: second, picks: parent.picks - picks}} {
			if half.picks > 0 {
				t.rank(&half, child.table, child.own.halfSums[2*h*t.users:])
				child.groups = append(child.groups, half)
			}
		}
		child.sumSupply()
		if err := t.explore(depth + 1); err != nil {
			return err
		}
	}
	return nil
}

// prune looks for a λ under which no user's supply exceeds 1. It leaves
// 1/supply in t.supply.
func (t *tree) prune(n *node, budget float64) bool {
	const maxSteps = 8
	need := t.supply[:len(n.supply)]
	for step := 0; ; step++ {
		over, meanNeed := false, 0.0
		for i, supply := range n.supply {
			need[i] = 1 / supply
			meanNeed += need[i]
			over = over || supply > 1
		}
		if !over {
			return true
		}
		if step > 0 {
			t.eliminate(n)
		}
		// Balancing evens the supplies out near their harmonic mean; above 1 it is no use.
		if meanNeed < float64(len(need)) || step == maxSteps {
			return false
		}
		for i, factor := range need {
			n.own.lambda[i] = n.lambda[i] * factor
		}
		t.evaluate(n, budget)
	}
}

// evaluate computes the node's supply afresh at its own λ.
func (t *tree) evaluate(n *node, budget float64) {
	if n.own.table == nil {
		n.own.table = make([]float64, len(t.rows)*t.width)
	}
	if needed := 2 * t.size * t.users; len(n.own.groupSums) < needed {
		n.own.groupSums = make([]float64, 2*needed)
	}
	n.lambda, n.table = n.own.lambda, n.own.table
	kernel.ScaleToSum(n.lambda[:t.users], budget)
	rows := 0
	for j := range n.groups {
		g := &n.groups[j]
		t.fillShares(n.table, g.places, n.lambda)
		t.rank(g, n.table, n.own.groupSums[2*j*t.users:])
		rows += len(g.places)
	}
	t.spend(rows)
	n.sumSupply()
}

func (n *node) sumSupply() {
	supply := n.supply
	copy(supply, n.groups[0].best)
	for j := 1; j < len(n.groups); j++ {
		for i, share := range n.groups[j].best[:len(supply)] {
			supply[i] += share
		}
	}
}

// rank finds each user's best picks in a group, using 2K values of memory.
func (t *tree) rank(g *group, table, memory []float64) {
	users := t.users
	if g.picks == 1 {
		best := table[g.places[0]*t.width:][:users]
		if len(g.places) > 1 {
			best = append(memory[:0], best...)
			for _, p := range g.places[1:] {
				for i, share := range table[p*t.width:][:len(best)] {
					best[i] = larger(best[i], share)
				}
			}
		}
		g.best, g.weakest = best, best
		return
	}
	g.best, g.weakest = memory[:users], memory[users:2*users]
	top := t.top[:g.picks] // descending
	for i := range users {
		clear(top)
		for _, p := range g.places {
			share, j := table[p*t.width+i], len(top)-1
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

// larger is max for values that are not negative. Their bits order as they do,
// and an integer max needs no branch.
func larger(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}

// eliminate drops every AP whose being picked would leave no supply over 1.
func (t *tree) eliminate(n *node) {
	kept, enough := n.own.places[:0], t.scratch[:t.users]
	for j := range n.groups {
		g, from := &n.groups[j], len(kept)
		if len(g.places) == g.picks {
			kept = append(kept, g.places...)
		} else {
			for i, supply := range n.supply[:len(enough)] {
				if enough[i] = g.weakest[i] - (supply - 1); supply <= 1 {
					enough[i] = math.Inf(1)
				}
			}
			for _, p := range g.places {
				for i, share := range n.table[p*t.width:][:len(enough)] {
					if share >= enough[i] {
						kept = append(kept, p)
						break
					}
				}
			}
		}
		g.places = kept[from:]
	}
}

// loosestGroup returns the group with a choice left whose picks promise the
// most, or none at a leaf.
func (t *tree) loosestGroup(n *node) int {
	at, highest := none, 0.0
	for j := range n.groups {
		g := &n.groups[j]
		if len(g.places) == g.picks {
			continue
		}
		promise := 0.0
		for i, need := range t.supply[:len(g.best)] {
			promise += g.best[i] * need
		}
		if promise /= float64(g.picks); at == none || promise > highest {
			at, highest = j, promise
		}
	}
	return at
}

func (t *tree) tryLeaf(n *node, budget float64) error {
	aps := make([]int, 0, t.size)
	for _, g := range n.groups {
		for _, p := range g.places {
			aps = append(aps, t.apAt[p])
		}
	}
	if _, high := t.margin(aps, slices.Clone(n.lambda[:t.users]), budget, 1); high <= 1 {
		return nil
	}
	_, err := t.Try(aps)
	return err
}
