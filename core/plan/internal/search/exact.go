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
func (s *Search) Exact() error { return s.exact(false) }

// A long search takes more care over its catalogue, and uses all cores.
func (s *Search) exact(isLong bool) error {
	var t *tree
	for ; s.leastSize <= len(s.rows) && s.stopped == nil; s.leastSize++ {
		if s.budget(s.leastSize) == 0 {
			continue
		}
		if t == nil {
			t = &tree{Search: s, catalogue: newCatalogue(s, isLong)}
			if s.stopped != nil {
				break
			}
			if isLong {
				t.branches = t.newBranches()
			}
		}
		if err := t.takeInAll(t.searchSize(s.leastSize)); err != nil {
			return err
		}
	}
	if s.Proven() {
		return nil
	}
	return s.stopped
}

// tree is the search among sets of one size. It knows APs by their slots in the catalogue.
type tree struct {
	*Search
	*catalogue
	size  int
	nodes []*node // the path from the root, kept for their memory
	// branches is set if subtrees go to other cores.
	branches *branches

	inverseSupply []float64 // of the node last tested
	spare         []float64 // how far its supplies are over 1, in eliminate
	allSlots      []int     // its groups' slots, in evaluate
	topShares     []float64 // one user's, in rank
}

// group asks for picks of the APs in some slots.
type group struct {
	slots []int // ascending
	picks int
	// For each user: the sum of its best picks' shares, and the least among them.
	best, weakest []float64
}

type node struct {
	groups []group
	supply []float64 // the groups' best, summed
	// The λ, and the table of shares, that supply is for: an ancestor's, until
	// the node is evaluated. Most nodes far from being pruned never are.
	lambda, table []float64

	// memory is what the fields above point into, once they are the node's own.
	memory struct {
		lambda, table, groupSums, halfSums []float64
		slots                              []int
	}
}

func (t *tree) node(depth int) *node {
	if depth == len(t.nodes) {
		vectors := make([]float64, 6*t.width)
		n := &node{supply: vectors[:t.width], groups: make([]group, 0, t.size)}
		n.memory.slots = make([]int, len(t.rows))
		n.memory.lambda, n.memory.halfSums = vectors[t.width:2*t.width], vectors[2*t.width:]
		t.nodes = append(t.nodes, n)
	}
	return t.nodes[depth]
}

func (t *tree) searchSize(size int) error {
	all := make([]int, len(t.rows))
	for slot := range all {
		all[slot] = slot
	}
	t.plant(size, []group{{slots: all, picks: size}}, t.Best.Lambda)
	return t.exploreRoot()
}

// plant makes the root a copy of the given node.
func (t *tree) plant(size int, groups []group, lambda []float64) {
	t.size, t.topShares, t.inverseSupply = size, kernel.Resize(t.topShares, size), kernel.Resize(t.inverseSupply, t.users)
	if t.spare == nil {
		t.spare, t.allSlots = slices.Repeat([]float64{math.Inf(-1)}, t.width), make([]int, len(t.rows))
	}
	root := t.node(0)
	root.groups = root.groups[:0]
	for _, g := range groups {
		root.groups = append(root.groups, group{slots: slices.Clone(g.slots), picks: g.picks})
	}
	copy(root.memory.lambda, lambda)
}

func (t *tree) exploreRoot() error {
	budget := t.budget(t.size)
	if budget == 0 {
		return nil
	}
	t.evaluate(t.nodes[0], budget)
	return t.explore(0)
}

func (t *tree) explore(depth int) error {
	n, budget := t.nodes[depth], t.budget(t.size)
	if t.spend(1); t.stopped != nil || budget == 0 || t.prune(n, budget) {
		return t.stopped
	}
	at := t.loosestGroup(n)
	if at == none {
		return t.tryLeaf(n, budget)
	}
	if t.branches != nil && isBranch(n, depth) {
		return t.handOver(n)
	}
	parent, child := n.groups[at], t.node(depth+1)
	first, second := t.halve(parent.slots)
	for picks := max(0, parent.picks-len(second)); picks <= min(parent.picks, len(first)); picks++ {
		child.lambda, child.table = n.lambda, n.table
		child.groups = append(append(child.groups[:0], n.groups[:at]...), n.groups[at+1:]...)
		for h, half := range [2]group{{slots: first, picks: picks}, {slots: second, picks: parent.picks - picks}} {
			if half.picks > 0 {
				t.rank(&half, child.table, child.memory.halfSums[2*h*t.width:])
				child.groups = append(child.groups, half)
			}
		}
		t.rule.ofGroups(child.supply, child.groups)
		if err := t.explore(depth + 1); err != nil {
			return err
		}
	}
	return nil
}

// loosestGroup returns the group with a choice left whose picks promise the
// most, or none at a leaf.
func (t *tree) loosestGroup(n *node) int {
	at, highest := none, 0.0
	for j := range n.groups {
		g := &n.groups[j]
		if len(g.slots) == g.picks {
			continue
		}
		promise := 0.0
		for i, share := range g.best[:len(t.inverseSupply)] {
			promise += share * t.inverseSupply[i]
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
		for _, slot := range g.slots {
			aps = append(aps, t.apAt[slot])
		}
	}
	if _, high := t.margin(t.rowsOf(aps), slices.Clone(n.lambda[:t.users]), budget, comparedWith(1)); high <= 1 {
		return nil
	}
	_, err := t.Try(aps)
	return err
}
