package search

import (
	"cmp"
	"math"
	"slices"
)

const none = -1

// move takes one AP out of a set, puts one in, or both.
type move struct {
	out, in int
	cost    float64
}

func (m move) applyTo(aps []int) []int {
	changed := slices.DeleteFunc(slices.Clone(aps), func(l int) bool { return l == m.out })
	if m.in != none {
		changed = append(changed, m.in)
	}
	return changed
}

// rankMoves orders moves by Σ 1/supply at the present λ: a user left with half
// its supply must double its λ, and so the interference that it causes.
func (s *Search) rankMoves(aps []int, lambda []float64, budget float64, takeOut, putIn bool) []move {
	users := s.users
	table := make([]float64, (len(s.rows)+1)*users)
	sharesOf := func(l int) []float64 { return table[(l-none)*users:][:users] }
	s.price(lambda, budget)
	s.sumShares(s.supply, aps, lambda)

	outs, ins := []int{none}, []int{none}
	if takeOut {
		outs = aps
	}
	if putIn {
		ins = ins[:0]
		for l := range s.rows {
			if !slices.Contains(aps, l) {
				ins = append(ins, l)
			}
		}
	}
	for _, l := range slices.Concat(outs, ins) {
		if l != none {
			s.shares(sharesOf(l), l, lambda)
		}
	}

	moves := make([]move, 0, len(outs)*len(ins))
	for _, out := range outs {
		left := s.scratch[:users]
		for i, share := range sharesOf(out) {
			left[i] = max(s.supply[i]-share, math.SmallestNonzeroFloat32)
		}
		for _, in := range ins {
			cost := 0.0
			for i, share := range sharesOf(in) {
				cost += 1 / (left[i] + share)
			}
			moves = append(moves, move{out, in, cost})
		}
	}
	s.spend(len(outs) + len(ins) + len(moves)*(users+40)/(users*(users+8))) // ranking and sorting, in passes
	slices.SortFunc(moves, func(a, b move) int {
		if a.cost != b.cost {
			return cmp.Compare(a.cost, b.cost)
		}
		return cmp.Or(a.out-b.out, a.in-b.in)
	})
	return moves
}
