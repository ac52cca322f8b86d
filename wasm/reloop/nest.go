package main

import (
	"cmp"
	"errors"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

// region is one segment, a loop, or the whole function. Among a region's parts every jump goes forwards, or to a loop's header.
type region struct {
	header  int   // the segment that comes first
	members []int // ascending
	parts   []*region
	// dispatches is set where the counter says at which part to start: the whole function, and a loop that can be entered in its middle.
	dispatches bool
}

func (r *region) isLoop() bool { return r.parts != nil }

func (r *region) has(segment int) bool {
	_, found := slices.BinarySearch(r.members, segment)
	return found
}

// partWith returns the position of the part that holds a segment, or -1.
func (r *region) partWith(segment int) int {
	return slices.IndexFunc(r.parts, func(part *region) bool { return part.has(segment) })
}

// nesting finds the loops as Bourdoncle's weak topological order does: a loop is a strongly
// connected component, and those inside it appear once the jumps to its header are taken away.
type nesting struct {
	*function
	visited      []int // when a depth-first search from the entry reaches each segment, from 1
	predecessors [][]int
}

func (f *function) nest() *region {
	n := nesting{f, make([]int, len(f.segments)), make([][]int, len(f.segments))}
	whole, clock := &region{dispatches: true}, 0
	var visit func(int)
	visit = func(index int) {
		if n.visited[index] > 0 {
			return
		}
		clock++
		n.visited[index] = clock
		for _, next := range f.segments[index].next {
			n.predecessors[next] = append(n.predecessors[next], index)
			visit(next)
		}
	}
	for index := range f.segments {
		visit(index)
		whole.members = append(whole.members, index)
	}
	whole.parts = n.partsOf(whole.members)
	return whole
}

func (n *nesting) partsOf(members []int) (parts []*region) {
	jumps := simple.NewDirectedGraph()
	for _, index := range members {
		jumps.AddNode(simple.Node(index))
	}
	for _, from := range members {
		for _, to := range n.segments[from].next {
			if to != from && jumps.Node(int64(to)) != nil {
				jumps.SetEdge(simple.Edge{F: simple.Node(from), T: simple.Node(to)})
			}
		}
	}
	// The order has a nil in the place of each component.
	order, err := topo.SortStabilized(jumps, nil)
	components, _ := errors.AsType[topo.Unorderable](err)
	for _, node := range order {
		if node == nil {
			var inside []int
			for _, member := range components[0] {
				inside = append(inside, int(member.ID()))
			}
			parts, components = append(parts, n.loopOf(inside)), components[1:]
		} else if index := int(node.ID()); slices.Contains(n.segments[index].next, index) {
			parts = append(parts, n.loopOf([]int{index}))
		} else {
			parts = append(parts, single(index))
		}
	}
	return parts
}

func single(index int) *region { return &region{header: index, members: []int{index}} }

func (n *nesting) loopOf(members []int) *region {
	slices.Sort(members)
	header := slices.MinFunc(members, func(a, b int) int { return cmp.Compare(n.visited[a], n.visited[b]) })
	body := slices.DeleteFunc(slices.Clone(members), func(index int) bool { return index == header })
	loop := &region{header: header, members: members, parts: append([]*region{single(header)}, n.partsOf(body)...)}
	loop.dispatches = slices.ContainsFunc(body, func(index int) bool {
		return n.canResumeAt(index) || slices.ContainsFunc(n.predecessors[index], func(from int) bool { return !loop.has(from) })
	})
	return loop
}
