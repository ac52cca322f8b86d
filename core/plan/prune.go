package plan

import "slices"

// prune is the paper's Algorithm 2, with which warm starts and some rivals end too: the AP that
// transmits least goes back to sleep for as long as that is feasible and saves power. As printed,
// the algorithm loops for ever when it is feasible but saves nothing; here it stops.
func (p *Probe) prune(active trial) ([]int, error) {
	p.record(active.step(StepFeasible))
	for {
		step, without, err := p.trySleep(active, weakest(active))
		if err != nil {
			return nil, err
		}
		if p.record(step); step.Kind == StepKeep {
			p.best = active
			return active.aps, nil
		}
		active = without
	}
}

// weakest returns the position of the AP that transmits least.
func weakest(t trial) int { return firstNear(t.APPowerW, slices.Min(t.APPowerW), powerTie) }

// trySleep solves P2 without the AP at a position, and returns the step in which it sleeps or is kept.
func (p *Probe) trySleep(active trial, at int) (step Step, without trial, err error) {
	without, err = p.try(slices.Concat(active.aps[:at], active.aps[at+1:]))
	switch {
	case !without.Feasible:
		step = Step{Kind: StepKeep, Reason: reasonNeeded}
	case p.savingW(active, without) <= 0:
		step = Step{Kind: StepKeep, Reason: reasonNoSaving, TotalPowerW: without.totalW}
	default:
		step = without.step(StepSleep)
	}
	step.AP = new(active.aps[at])
	return step, without, err
}

// Values this close, relatively, are a tie that goes to the lowest index, so
// that twin nodes are not told apart by a platform's rounding.
const (
	slackTie = 1e-6
	powerTie = 1e-9
)

func firstNear(values []float64, extreme, tie float64) int {
	return slices.IndexFunc(values, func(v float64) bool { return v >= extreme*(1-tie) && v <= extreme*(1+tie) })
}
