// Package drop starts with every AP on, and puts to sleep the one whose loss saves most, until none saves.
package drop

import (
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/plan/internal/referee"
	"github.com/cellwake/cellwake/core/plan/internal/sets"
	"github.com/cellwake/cellwake/core/power"
)

// New returns the method.
func New() referee.Decider { return sets.FromAllOn(decide) }

func decide(t *sets.Trier, rows []*power.Row, active sets.Set) ([]int, error) {
	for step := active.Step(referee.StepFeasible); ; {
		if err := t.Record(step); err != nil {
			return nil, err
		}
		next, smaller, err := dropNext(t, rows, active)
		if err != nil {
			return nil, err
		}
		if !smaller.Feasible {
			return t.Serve(active)
		}
		step, active = next, smaller
	}
}

// dropNext returns the best smaller set, which is not feasible if none saves. It tries the APs
// that look least useful first. In a large set it tries few beyond the first that saves.
func dropNext(t *sets.Trier, rows []*power.Row, active sets.Set) (step referee.Step, best sets.Set, err error) {
	const manyAPs, valuesPerRound, fewestTries = 128, 1e6, 2 // values of v
	order := sets.Descending(usefulness(rows, active))
	if len(order) > manyAPs { // one at a time would take minutes, and these are far from the final set
		var kept []int
		for _, at := range order[:len(order)*7/8] {
			kept = append(kept, active.APs[at])
		}
		slices.Sort(kept)
		if rest, err := t.Solve(kept); err != nil || rest.Feasible && t.SavingW(active, rest) > 0 {
			return rest.Step(referee.StepTry), rest, err
		}
	}
	slices.Reverse(order)
	tries := max(fewestTries, valuesPerRound/(len(order)*len(order)*len(active.Lambda)))
	for i, at := range order {
		if i >= tries && best.Feasible {
			break
		}
		sleep, without, err := t.TrySleep(active, at)
		if err != nil {
			return step, best, err
		}
		if sleep.Kind == referee.StepSleep && (!best.Feasible || without.TransmitW < best.TransmitW*(1-sets.PowerTie)) {
			step, best = sleep, without
		}
	}
	return step, best, nil
}

// usefulness is, to first order, the transmit power that the others need more without each AP:
// by P2's dual, its powers, each priced with the interference that it causes.
func usefulness(rows []*power.Row, s sets.Set) []float64 {
	values, caused := make([]float64, len(s.APs)), make([]float64, len(s.Lambda))
	for j, l := range s.APs {
		kernel.MulVec(caused, rows[l].V, s.Lambda)
		values[j] = s.APPowerW[j] + kernel.Dot(caused, s.RhoW[j])
	}
	return values
}
