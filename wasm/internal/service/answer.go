package service

import (
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
	drawn "github.com/cellwake/cellwake/wasm/internal/scene"
)

// answer is a result with the network after each of its steps. This is the one place that interprets a step.
type answer struct {
	// Result has powers for the serving APs alone: the page adds the rows of zeros.
	Result plan.Result `json:"result"`
	After  []afterStep `json:"after"`
}

// afterStep is the network once a step is done.
type afterStep struct {
	Moment drawn.Moment `json:"moment"`
	Tally  tally        `json:"tally"`
	// Heard is the APs whose signals give the users their rates; none if those are unknown.
	Heard []int `json:"heard,omitempty"`
}

// tally is a step's figures. Until a plan stands, the awake APs draw their fixed power and serve nobody.
type tally struct {
	Measured int `json:"measured"`
	Serving  int `json:"serving"`
	scenario.PowerParts
	TotalW     float64 `json:"total_w"`
	Efficiency float64 `json:"efficiency"`
}

func answerOf(network *channel.Network, result plan.Result) *answer {
	a := &answer{Result: result}
	a.Result.RhoW = append([][]float64{}, result.Steps[len(result.Steps)-1].RhoW...)
	s := network.Scenario()
	now, rates := afterStep{Moment: drawn.Moment{States: make([]byte, s.APs.Len())}}, newRater(network, result)
	for i, step := range result.Steps {
		now.Moment = momentAfter(step, now.Moment, network)
		now.Moment.Rates, now.Heard = rates.after(i)
		now.Tally = tallyAfter(step, now, s.PowerModel(), result)
		a.After = append(a.After, now)
	}
	return a
}

func momentAfter(step plan.Step, before drawn.Moment, network *channel.Network) drawn.Moment {
	const namedOfRanking = 3 // as many as the step's sentence names
	m := drawn.Moment{States: slices.Clone(before.States), Light: before.Light, Planned: before.Planned}
	switch step.Kind {
	case plan.StepAccess, plan.StepMeasure:
		m.Woken, m.AllCall = step.APs, step.Kind == plan.StepAccess
	case plan.StepWake:
		m.Woken, m.Caller = []int{*step.AP}, step.User
	case plan.StepSleep, plan.StepKeep:
		m.Tested = step.AP
	case plan.StepPredict, plan.StepTry:
		m.Planned = step.APs
	case plan.StepRank:
		m.Planned = step.APs[:min(len(step.APs), namedOfRanking)]
	}
	for _, l := range m.Woken {
		if m.States[l] != drawn.Serving {
			m.States[l] = drawn.Measuring
		}
	}
	if step.RhoW == nil {
		return m
	}
	for l, state := range m.States {
		if slices.Contains(step.APs, l) {
			m.States[l] = drawn.Serving
		} else if state != drawn.Asleep {
			m.States[l] = drawn.Rested
		}
	}
	serving := m.InState(drawn.Serving)
	rhoW := make([][]float64, len(serving))
	for j, l := range serving {
		rhoW[j] = step.RhoW[slices.Index(step.APs, l)]
	}
	m.Light, m.Planned = lightOf(network, serving, rhoW), nil
	return m
}

// tallyAfter gets the step's moment, beside the tally of the step before.
func tallyAfter(step plan.Step, now afterStep, bill scenario.PowerModel, result plan.Result) tally {
	t := now.Tally
	t.Measured = len(now.Moment.States) - len(now.Moment.InState(drawn.Asleep))
	if step.RhoW != nil {
		transmitW := 0.0
		for _, row := range step.RhoW {
			transmitW += sum(row)
		}
		t.Serving, t.TotalW, t.Efficiency = len(step.APs), step.TotalPowerW, 0
		if t.PowerParts = bill.Parts(t.Serving, transmitW); t.TotalW > 0 {
			t.Efficiency = result.EnergyEfficiency * result.TotalPowerW / t.TotalW
		}
	} else if t.Serving == 0 {
		t.PowerParts = bill.Idle(t.Measured)
		t.TotalW = t.PowerParts.TotalW()
	}
	return t
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}
