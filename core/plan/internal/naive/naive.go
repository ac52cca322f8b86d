// Package naive has the two baselines that take no thought: every AP on, and APs woken at random.
package naive

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cellwake/cellwake/core/plan/internal/referee"
	"github.com/cellwake/cellwake/core/plan/internal/sets"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

// NewAllOn returns the method in which every AP serves.
func NewAllOn() referee.Decider {
	return sets.FromAllOn(func(t *sets.Trier, _ []*power.Row, allOn sets.Set) ([]int, error) { return t.Serve(allOn) })
}

// NewRandom returns the method that wakes APs in a random order until the
// targets can be met, and then tries putting each to sleep in that order.
func NewRandom() referee.Decider { return referee.DecideFunc(wakeAtRandom) }

func wakeAtRandom(p *referee.Probe) ([]int, error) {
	t := sets.NewTrier(p)
	order := orderOf(t.Known)
	for _, ap := range order {
		if slices.Contains(p.Measured(), ap) { // from a warm start
			continue
		}
		if err := p.Record(referee.Step{Kind: referee.StepMeasure, APs: []int{ap}, Reason: referee.ReasonRandom}); err != nil {
			return nil, err
		}
		if active, err := t.Solve(p.Measured()); err != nil {
			return nil, err
		} else if active.Feasible {
			return sleepInTurn(t, active, order)
		}
	}
	return p.Measured(), nil
}

func sleepInTurn(t *sets.Trier, active sets.Set, order []int) ([]int, error) {
	if err := t.Record(active.Step(referee.StepFeasible)); err != nil {
		return nil, err
	}
	for _, ap := range order {
		at, serves := slices.BinarySearch(active.APs, ap)
		if !serves {
			continue
		}
		step, without, err := t.TrySleep(active, at)
		if err == nil && step.Kind == referee.StepSleep {
			step.Reason, active = referee.ReasonRandom, without
			err = t.Record(step)
		}
		if err != nil {
			return nil, err
		}
	}
	return t.Serve(active)
}

// orderOf shuffles the APs. A method is not told the seed, so the nodes' places stand in for it.
func orderOf(s scenario.Scenario) []int {
	const golden = 0x9e3779b97f4a7c15
	seed := uint64(s.APs.Len())
	for _, node := range slices.Concat(s.APs.List, s.Users.List) {
		for _, metres := range []float64{node.X, node.Y} {
			seed = (seed ^ uint64(int64(math.Round(metres*1000)))) * golden
			seed ^= seed >> 29
		}
	}
	order, dice := referee.Every(s.APs.Len()), rand.NewPCG(seed, golden)
	for i := range order {
		j := int(dice.Uint64() % uint64(i+1))
		order[i], order[j] = order[j], order[i]
	}
	return order
}
