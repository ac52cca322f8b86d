package search

import (
	"math/rand/v2"
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// seed builds a first small plan: to the given APs, or else to each user's
// strongest, it adds the most promising until the targets are met. Limits do not
// stop it, since the only plan before it has every AP on.
func (s *Search) seed(aps []int) error {
	aps = slices.Clone(aps)
	if len(aps) == 0 {
		aps = s.strongestAPs()
	}
	for len(aps) < len(s.rows) {
		solution, err := s.Try(aps)
		if err != nil || solution.Feasible {
			return err
		}
		// A large set grows in batches, or this would be most of the work.
		ranked := s.rankAdditions(aps, solution.Lambda)
		aps = append(aps, ranked[:min(1+len(aps)/32, len(ranked))]...)
	}
	return nil
}

func (s *Search) strongestAPs() (aps []int) {
	for k := range s.users {
		strongest := 0
		for l, row := range s.rows {
			if row.B[k] > s.rows[strongest].B[k] {
				strongest = l
			}
		}
		if !slices.Contains(aps, strongest) {
			aps = append(aps, strongest)
		}
	}
	return aps
}

// MostPromising ranks the APs outside a set, best first, when Start found that
// even all of them fall short.
func (s *Search) MostPromising(aps []int) []int { return s.rankAdditions(aps, s.allOn.Lambda) }

func (s *Search) rankAdditions(aps []int, lambda []float64) (ranked []int) {
	lambda = slices.Clone(lambda)
	s.price(lambda, kernel.Sum(lambda))
	for _, m := range s.rankMoves(aps, lambda, s.plainCosts(aps, lambda), false, true, len(s.rows), nil) {
		ranked = append(ranked, m.in)
	}
	return ranked
}

// Local improves Best by dropping, swapping and adding APs until none of that
// helps. It starts from the given APs, if any.
func (s *Search) Local(start []int) error {
	if err := s.seed(start); err != nil {
		return err
	}
	return s.descend(s.walkToBetter)
}

// Greedy is [Search.Local] by plain descent, which is weaker on a large network.
// Among plans within Gap of each other, the exact search keeps the one that this
// finds, so a change here changes released answers.
func (s *Search) Greedy() error {
	if err := s.seed(nil); err != nil {
		return err
	}
	return s.descend(s.climb)
}

func (s *Search) descend(improve func(aps []int, change int) (improved bool, err error)) error {
	for changes := []int{-1, 0, +1}; len(changes) > 0 && s.stopped == nil; {
		improved, err := improve(s.Best.APs, changes[0])
		if err != nil {
			return err
		}
		if changes = changes[1:]; improved {
			changes = []int{-1, 0, +1}
		}
	}
	return s.stopped
}

// climb changes a set's size by at most one, then swaps APs for as long as that
// widens the margin, passing through sets that miss the targets, until one beats Best.
func (s *Search) climb(aps []int, change int) (improved bool, err error) {
	best := s.Best
	budget := s.budget(len(aps) + change)
	if budget == 0 {
		return false, nil
	}
	lambda, trialLambda, margin := slices.Clone(best.Lambda), make([]float64, s.users), 0.0
	if change == 0 {
		margin = 1
	}
	for moved := true; moved && s.stopped == nil; change = 0 {
		moved = false
		s.price(lambda, budget)
		// The ranking is a first-order guess, but a good move is nearly always near its top.
		for _, m := range s.rankMoves(aps, lambda, s.plainCosts(aps, lambda), change <= 0, change >= 0, 10+4*len(aps), nil) {
			trial := m.applyTo(aps)
			copy(trialLambda, lambda)
			low, high := s.margin(s.rowsOf(trial), trialLambda, budget, comparedWith(margin))
			if low > 1 {
				if _, err := s.Try(trial); err != nil || s.Best != best {
					return true, err
				}
			} else if low > margin {
				aps, margin, moved = trial, high, true
				copy(lambda, trialLambda)
				break
			}
			if s.stopped != nil {
				break
			}
		}
	}
	return false, nil
}

// walkToBetter changes a set's size by at most one, then walks until a set beats Best.
func (s *Search) walkToBetter(aps []int, change int) (improved bool, err error) {
	best, size := s.Best, len(aps)+change
	budget := s.budget(size)
	if budget == 0 {
		return false, nil
	}
	w := s.newWalk(aps, budget, func(trial []int, low, high float64) bool {
		if (low+high)/2 > 1 && len(trial) == size && !slices.Equal(trial, best.APs) {
			_, err = s.Try(trial)
		}
		return err != nil || s.Best != best
	})
	w.resize(size)
	w.swap(2 + size)
	return s.Best != best, err
}

// Wander looks past Local's optimum for as long as it is allowed: it walks again and
// again from Best with a few APs replaced at random. The draws are seeded, so it repeats.
func (s *Search) Wander() error {
	const replaced = 3
	dice := rand.New(rand.NewPCG(1, 1))
	// With more APs than users, local optima are rare.
	for round := 0; s.stopped == nil && len(s.Best.APs) <= s.users; round++ {
		aps := slices.Clone(s.Best.APs)
		for range replaced {
			if l := dice.IntN(len(s.rows)); !slices.Contains(aps, l) {
				aps[dice.IntN(len(aps))] = l
			}
		}
		s.spend(len(aps))
		improved, err := s.walkToBetter(aps, -(round % 2))
		if err == nil && improved {
			err = s.descend(s.walkToBetter)
		}
		if err != nil {
			return err
		}
	}
	return s.stopped
}
