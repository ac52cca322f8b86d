package search

import (
	"cmp"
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
func (s *Search) Prospects(size int, totalW float64, asleep []bool) []Prospect {
	budget := s.budgetUnder(totalW, size)
	if budget == 0 {
		return nil
	}
	countAsleep := func(aps []int) (count int) {
		for _, l := range aps {
			if asleep[l] {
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
	w.swap(patience, nil)

	// Then with ever fewer asleep, each walk going on from the last.
	const allowances = 3
	for range allowances {
		allowed := countAsleep(w.aps) * 3 / 4
		for allowed > 0 && countAsleep(w.aps) > allowed && s.stopped == nil {
			moves := w.rank(true, true, movesTried, func(out, in int) bool { return asleep[out] && !asleep[in] })
			if len(moves) == 0 {
				allowed = 0
				break
			}
			w.take(moves)
		}
		if allowed == 0 {
			break
		}
		room := func() bool { return countAsleep(w.aps) < allowed }
		w.swap(patience/2, func(out, in int) bool { return asleep[out] || !asleep[in] || room() })
	}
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

// Fits reports whether some rows, not the search's own, can meet the targets
// within a total power, caps aside. It is quicker than P2. It starts from λ,
// which it moves; a zero λ stands for Best's.
func (s *Search) Fits(rows []*channel.Row, totalW float64, lambda []float64) bool {
	const closeness = 0.01
	budget := min(float64(len(rows))*s.capW, (totalW-s.fixedW*float64(len(rows)))/s.delta)
	if !(budget > 0) {
		return false
	}
	if lambda[0] == 0 {
		copy(lambda, s.Best.Lambda)
	}
	low, high := s.margin(rows, lambda, budget, func(low, high float64) bool { return high <= 1 || low > 1 || high-low < closeness*low })
	return low*high > 1
}
