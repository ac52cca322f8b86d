package plan

import (
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

func drop() Definition {
	return Definition{
		Name: "drop", Label: "Drop", Description: "Starts with every AP on, and puts to sleep the one whose loss saves most, until none saves.",
		New: decideFunc(decideByDropping).new,
		traits: traits{title: "Drop", origin: "one by one", stateless: true, outline: []line{
			says("Wake every AP, and solve P2.", StepMeasure, StepFeasible, StepInfeasible),
			says("Solve P2 without each AP in turn. The one whose loss saves most goes to sleep. Repeat.", StepSleep, StepTry),
			says("When no loss saves power, serve.", StepServe),
		}},
	}
}

func decideByDropping(p *Probe) ([]int, error) {
	active, err := p.startAllOn()
	if err != nil {
		return nil, err
	}
	p.record(active.step(StepFeasible))
	for {
		step, smaller, err := dropNext(p, active)
		if err != nil {
			return nil, err
		}
		if !smaller.Feasible {
			p.best = active
			return active.aps, nil
		}
		p.record(step)
		active = smaller
	}
}

// dropNext returns the best smaller set, which is not feasible if none saves. It tries the APs
// that look least useful first. In a large set it tries few beyond the first that saves.
func dropNext(p *Probe, active trial) (step Step, best trial, err error) {
	const valuesPerRound, fewestTries = 1e6, 2 // values of v
	order := descending(usefulness(p, active))
	if len(order) > mostSliderAPs { // one at a time would take minutes, and these are far from the final set
		var kept []int
		for _, at := range order[:len(order)*7/8] {
			kept = append(kept, active.aps[at])
		}
		slices.Sort(kept)
		if rest, err := p.try(kept); err != nil || rest.Feasible && p.savingW(active, rest) > 0 {
			return rest.step(StepTry), rest, err
		}
	}
	slices.Reverse(order)
	tries := max(fewestTries, valuesPerRound/(len(order)*len(order)*p.users))
	for i, at := range order {
		if i >= tries && best.Feasible {
			break
		}
		sleep, without, err := p.trySleep(active, at)
		if err != nil {
			return step, best, err
		}
		if sleep.Kind == StepSleep && (!best.Feasible || without.TransmitW < best.TransmitW*(1-powerTie)) {
			step, best = sleep, without
		}
	}
	return step, best, p.ctx.Err()
}

// usefulness is, to first order, the transmit power that the others need more without each AP:
// by P2's dual, its powers, each priced with the interference that it causes.
func usefulness(p *Probe, t trial) []float64 {
	values, caused := make([]float64, len(t.aps)), make([]float64, p.users)
	for j, row := range p.rowsOf(t.aps) {
		kernel.MulVec(caused, row.V, t.Lambda)
		values[j] = t.APPowerW[j] + kernel.Dot(caused, t.RhoW[j])
	}
	return values
}
