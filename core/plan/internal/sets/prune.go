package sets

import (
	"slices"

	"github.com/cellwake/cellwake/core/plan/internal/referee"
	"github.com/cellwake/cellwake/core/power"
)

// Prune is the paper's Algorithm 2: the AP that transmits least goes back to sleep
// for as long as that is feasible and saves power. As printed, the algorithm
// loops for ever when it is feasible but saves nothing; here it stops.
func (t *Trier) Prune(active Set) ([]int, error) {
	for err := t.Record(active.Step(referee.StepFeasible)); ; {
		if err != nil {
			return nil, err
		}
		var step referee.Step
		var without Set
		if step, without, err = t.TrySleep(active, active.Weakest()); err == nil {
			err = t.Record(step)
		}
		if err == nil && step.Kind == referee.StepKeep {
			return t.Serve(active)
		}
		active = without
	}
}

// Resume is a warm start: it prunes the APs that are awake.
func Resume(p *referee.Probe, awake []int, solution power.Solution) ([]int, error) {
	t := NewTrier(p)
	return t.Prune(Set{awake, solution, t.Bill.TotalW(len(awake), solution.TransmitW)})
}

// Weakest returns the position of the AP that transmits least.
func (s Set) Weakest() int { return FirstNear(s.APPowerW, slices.Min(s.APPowerW), PowerTie) }

// TrySleep solves P2 without the AP at a position, and returns the step in which it sleeps or is kept.
func (t *Trier) TrySleep(active Set, at int) (step referee.Step, without Set, err error) {
	without, err = t.Solve(slices.Concat(active.APs[:at], active.APs[at+1:]))
	switch {
	case !without.Feasible:
		step = referee.Step{Kind: referee.StepKeep, Reason: referee.ReasonNeeded}
	case t.SavingW(active, without) <= 0:
		step = referee.Step{Kind: referee.StepKeep, Reason: referee.ReasonNoSaving, TotalPowerW: without.TotalW}
	default:
		step = without.Step(referee.StepSleep)
	}
	step.AP = &active.APs[at]
	return step, without, err
}

// PowerTie is how close, relatively, two powers must be to count as equal.
const PowerTie = 1e-9

// FirstNear gives a tie to the lowest index, so that twin nodes are not told apart by a platform's rounding.
func FirstNear(values []float64, extreme, tie float64) int {
	return slices.IndexFunc(values, func(v float64) bool { return v >= extreme*(1-tie) && v <= extreme*(1+tie) })
}
