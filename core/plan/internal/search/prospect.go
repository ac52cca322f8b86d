package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
)

// Prospect is a set of APs that may meet the targets, on rows that are partly guessed.
type Prospect struct {
	APs []int // ascending
	// Margin is the supply that they can give all users alike: 1 just meets the targets.
	Margin float64
	asleep int
}

// Prospects returns the sets of one size with the widest margins within a total
// power, a few for each number of sleeping APs in them, whether or not they meet
// the targets. It starts from Best.
func (s *Search) Prospects(size int, totalW float64, isAsleep func(ap int) bool) []Prospect {
	budget := s.budgetUnder(totalW, size)
	if budget == 0 {
		return nil
	}
	countAsleep := func(aps []int) (count int) {
		for _, l := range aps {
			if isAsleep(l) {
				count++
			}
		}
		return count
	}
	var found []Prospect
	w := s.newWalk(s.Best.APs, budget, func(aps []int, low, high float64) bool {
		if len(aps) == size && low > 0.9*high {
			found = append(found, Prospect{aps, (low + high) / 2, countAsleep(aps)})
		}
		return false
	})
	w.resize(size)
	const patience = 4
	w.swap(patience)
	return shortlist(found)
}

func shortlist(found []Prospect) (kept []Prospect) {
	const perCount = 3
	// Rounded, so that twin APs are not told apart by a platform's last bits.
	slices.SortStableFunc(found, func(a, b Prospect) int { return cmp.Compare(float32(b.Margin), float32(a.Margin)) })
	taken := map[int]int{}
	for _, f := range found {
		if f.asleep == 0 || taken[f.asleep] == perCount {
			continue
		}
		if f.APs = ascending(f.APs); !slices.ContainsFunc(kept, func(k Prospect) bool { return slices.Equal(k.APs, f.APs) }) {
			taken[f.asleep]++
			kept = append(kept, f)
		}
	}
	return kept
}

// Headroom returns the logarithm of the factor by which some rows, not the search's own, could
// raise every SINR target, if their caps were pooled. It starts from λ, which it moves and may be 0.
func (s *Search) Headroom(rows []*channel.Row, lambda []float64) float64 {
	const closeness = 0.004
	return s.headroom(rows, lambda, float64(len(rows))*s.capW, func(low, high float64) bool { return high-low < closeness*low })
}

// HeadroomWithin is a coarser [Search.Headroom] within a total power, and quicker than P2.
// Under 0 and over ample, it tells only that it is.
func (s *Search) HeadroomWithin(rows []*channel.Row, totalW float64, lambda []float64, ample float64) float64 {
	const closeness = 0.01
	budget, plenty := min(float64(len(rows))*s.capW, (totalW-s.fixedW*float64(len(rows)))/s.delta), math.Exp(ample)
	if !(budget > 0) {
		return math.Inf(-1)
	}
	return s.headroom(rows, lambda, budget, func(low, high float64) bool { return high <= 1 || low > plenty || high-low < closeness*low })
}

func (s *Search) headroom(rows []*channel.Row, lambda []float64, budget float64, enough func(low, high float64) bool) float64 {
	if !(lambda[0] > 0) {
		copy(lambda, s.lastLambda)
	}
	low, high := s.margin(rows, lambda, budget, enough)
	return math.Log(low*high) / 2
}
