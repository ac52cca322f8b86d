package search

import (
	"slices"
)

// walk is a tabu search among sets of one size for a wide margin. It passes
// through sets that miss the targets, and goes on past a local optimum, since an
// AP that has just left may not come straight back.
type walk struct {
	*Search
	budget float64
	lambda []float64
	aps    []int
	margin float64
	// visit is shown each set tried, and ends the walk by returning true.
	visit func(aps []int, low, high float64) (done bool)
	done  bool

	startLambda, trialLambda []float64 // in take
	steps                    int
	restsUntil               []int // by AP: the step before which it may not move again
}

func (s *Search) newWalk(aps []int, budget float64, visit func([]int, float64, float64) bool) *walk {
	return &walk{
		Search: s, budget: budget, lambda: slices.Clone(s.Best.Lambda), aps: aps, visit: visit,
		startLambda: make([]float64, s.users), trialLambda: make([]float64, s.users), restsUntil: make([]int, len(s.rows)),
	}
}

// resize drops or adds APs, one at a time.
func (w *walk) resize(size int) {
	if len(w.aps) == size {
		w.take([]move{{out: none, in: none}})
	}
	for len(w.aps) != size && !w.done {
		w.take(w.rank(len(w.aps) > size, len(w.aps) < size, 1, nil))
	}
}

// The walk's ranking is nearly right, so it tries few moves and brackets their margins loosely.
const movesTried, walkCloseness = 3, 0.015

// swap goes on until so many steps in a row have brought no wider margin, and
// ends on the widest.
func (w *walk) swap(patience int) {
	const (
		restOut, restIn = 10, 2
		worthwhile      = 1 + 1e-3
	)
	widest, lambda, margin := w.aps, slices.Clone(w.lambda), w.margin
	for left := patience; left > 0 && !w.done && w.stopped == nil; left-- {
		moves := w.rank(true, true, movesTried, func(out, in int) bool {
			return w.restsUntil[out] <= w.steps && w.restsUntil[in] <= w.steps
		})
		if w.steps++; len(moves) == 0 {
			continue
		}
		m := w.take(moves)
		w.restsUntil[m.out], w.restsUntil[m.in] = w.steps+restOut, w.steps+min(restIn, len(w.aps)-1)
		if w.margin > margin*worthwhile {
			widest, margin, left = w.aps, w.margin, patience+1
			copy(lambda, w.lambda)
		}
	}
	w.aps, w.lambda, w.margin = widest, lambda, margin
	clear(w.restsUntil)
}

// take makes the move that leaves the widest margin, even if that is narrower than now.
func (w *walk) take(moves []move) (taken move) {
	from, start, trial := w.aps, w.startLambda, w.trialLambda
	copy(start, w.lambda)
	w.margin = 0
	for i, m := range moves {
		aps := m.applyTo(from)
		copy(trial, start)
		low, high := w.Search.margin(w.rowsOf(aps), trial, w.budget, func(low, high float64) bool { return high <= w.margin || high-low < walkCloseness*low })
		if w.done = w.visit(aps, low, high); i == 0 || high > w.margin && (low+high)/2 > w.margin*(1+tie) {
			taken, w.aps, w.margin = m, aps, (low+high)/2
			copy(w.lambda, trial)
		}
		if w.done {
			break
		}
	}
	return taken
}

// rank returns the best few moves from where the walk stands.
func (w *walk) rank(takeOut, putIn bool, most int, passes func(out, in int) bool) []move {
	w.price(w.lambda, w.budget)
	return w.rankMoves(w.aps, w.lambda, w.perronCosts(w.aps, w.lambda), takeOut, putIn, most, passes)
}
