package search

import (
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

const none = -1

// Values this close keep their order, whatever a platform's rounding.
const tie = 1e-9

// move takes one AP out of a set, puts one in, or both.
type move struct {
	out, in int
	cost    float64
}

func (m move) applyTo(aps []int) []int {
	changed := make([]int, 0, len(aps)+1)
	for _, l := range aps {
		if l != m.out {
			changed = append(changed, l)
		}
	}
	if m.in != none {
		changed = append(changed, m.in)
	}
	return changed
}

// costs prices a move as Σ weight/(baseline + the change in supply), over the users.
type costs struct{ weight, baseline []float64 }

// ranking is the memory in which moves are ranked.
type ranking struct {
	weight, caused, shares []float64
	ins                    []int
}

// plainCosts is Σ 1/supply: a user left with half its supply must double its λ.
func (s *Search) plainCosts(aps []int, lambda []float64) costs {
	s.sumShares(s.supply, s.rowsOf(aps), lambda)
	for k := range s.ranking.weight {
		s.ranking.weight[k] = 1
	}
	return costs{s.ranking.weight, s.supply}
}

// perronCosts weights each user by its part in what holds the set's margin down, with
// one step towards the left Perron vector. Where that is interference, the others
// make up for much of a user's loss, which the compensation stands for.
func (s *Search) perronCosts(aps []int, lambda []float64) costs {
	const compensation = 1.25
	c := s.plainCosts(aps, lambda)
	if s.scenario.SmallCells {
		return c
	}
	caused, noise := s.ranking.caused, 0.0
	clear(caused)
	for _, row := range s.rowsOf(aps) {
		s.shares(s.scratch, row, lambda)
		for i, share := range s.scratch {
			// The AP's part of the supply, over the share's denominator.
			part := share / s.supply[i] * (share / (s.demand[i] * row.B[i] * row.B[i]))
			noise += part
			kernel.AddScaled(caused, part, row.Leak(i))
		}
	}
	s.spend(2 * len(aps))
	if !(noise < math.MaxFloat64) {
		return c
	}
	noisePerWatt, interferenceShare := noise/kernel.Sum(lambda), max(0, 1-noise/float64(s.users))
	for k, supply := range s.supply {
		c.weight[k], c.baseline[k] = lambda[k]*(caused[k]+noisePerWatt)*supply, supply*(1+compensation*interferenceShare)
	}
	return c
}

// rankMoves returns the cheapest few of the moves that pass, or of all if passes is nil. λ must be priced.
func (s *Search) rankMoves(aps []int, lambda []float64, c costs, takeOut, putIn bool, most int, passes func(out, in int) bool) []move {
	users := s.users
	s.ranking.shares = kernel.Resize(s.ranking.shares, (len(s.rows)+1)*users)
	shares := shareTable{s.ranking.shares, users}
	clear(shares.of(none))

	outs, ins := []int{none}, []int{none}
	if takeOut {
		outs = aps
	}
	if putIn {
		s.ranking.ins = kernel.Resize(s.ranking.ins, len(s.rows))
		ins = s.ranking.ins[:0]
		for l := range s.rows {
			if !slices.Contains(aps, l) {
				ins = append(ins, l)
			}
		}
	}
	for _, side := range [][]int{aps, ins} {
		for _, l := range side {
			if l != none {
				s.shares(shares.of(l), s.rows[l], lambda)
			}
		}
	}

	moves := make([]move, 0, min(most, len(outs)*len(ins))+1)
	for _, out := range outs {
		left := s.scratch[:users]
		s.rule.without(left, c.baseline, aps, out, shares)
		for _, in := range ins {
			cost := s.rule.costWith(c.weight, left, shares.of(in))
			at := len(moves)
			for at > 0 && cost < moves[at-1].cost*(1-tie) {
				at--
			}
			if at < most && (passes == nil || passes(out, in)) {
				moves = slices.Insert(moves[:min(len(moves), most-1)], at, move{out, in, cost})
			}
		}
	}
	s.spend(len(outs) + len(ins) + 3*len(outs)*len(ins)/(users+8)) // the ranking's divisions, in passes
	return moves
}
