package service

import (
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// answer is a result with what the page shows beyond it, step by step.
type answer struct {
	// Result has powers for the serving APs alone: the page adds the rows of zeros.
	Result plan.Result `json:"result"`
	// Lights are nil where a step changes no power.
	Lights  []*light `json:"lights"`
	Tallies []tally  `json:"tallies"`
	// Rates are nil where they would take too long to find.
	Rates [][]byte `json:"rates"`
}

// tally is the figures once a step is done. Until a plan stands, the awake APs draw their fixed power and serve nobody.
type tally struct {
	Measured int `json:"measured"`
	Serving  int `json:"serving"`
	scenario.PowerParts
	TotalW     float64 `json:"total_w"`
	Efficiency float64 `json:"efficiency"`
}

func answerOf(network *channel.Network, result plan.Result) *answer {
	a := &answer{Result: result, Lights: make([]*light, len(result.Steps)), Rates: ratesOf(network, result)}
	a.Result.RhoW = append([][]float64{}, result.Steps[len(result.Steps)-1].RhoW...)
	bill := network.Scenario().PowerModel()
	var t tally
	for i, step := range result.Steps {
		switch step.Kind {
		case plan.StepAccess, plan.StepMeasure:
			t.Measured += len(step.APs)
		case plan.StepWake:
			t.Measured++
		}
		if step.RhoW != nil {
			a.Lights[i] = lightOf(network, step.APs, step.RhoW)
			transmitW := 0.0
			for _, row := range step.RhoW {
				transmitW += sum(row)
			}
			serving := len(step.APs)
			t = tally{Measured: max(t.Measured, serving), Serving: serving, PowerParts: bill.Parts(serving, transmitW), TotalW: step.TotalPowerW}
			if t.TotalW > 0 {
				t.Efficiency = result.EnergyEfficiency * result.TotalPowerW / t.TotalW
			}
		} else if t.Serving == 0 {
			t.PowerParts = bill.Idle(t.Measured)
			t.TotalW = t.PowerParts.TotalW()
		}
		a.Tallies = append(a.Tallies, t)
	}
	return a
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}

// light is a plan's power as the canvas draws it. Bytes keep the message short and quick to read.
type light struct {
	// Glows has a percent for each of the plan's APs, growing with its transmit power.
	Glows []byte `json:"glows"`
	// Beams has four bytes for each: the AP (high, low), the user, and the AP's percent of that user's signal.
	Beams []byte `json:"beams"`
}

func lightOf(network *channel.Network, aps []int, rhoW [][]float64) *light {
	return &light{glows(rhoW), beams(network, aps, rhoW)}
}

// glows blends an absolute scale, so that a harder target glows more, with a
// relative one, so that APs can be told apart.
func glows(rhoW [][]float64) []byte {
	const faintestDecade = -6 // a microwatt; the scale ends at a watt
	totals := make([]float64, len(rhoW))
	for j, row := range rhoW {
		totals[j] = sum(row)
	}
	percents, busiest := make([]byte, len(totals)), slices.Max(totals)
	for j, total := range totals {
		if total > 0 {
			absolute := max(0, min(1, 1-math.Log10(total)/faintestDecade))
			percents[j] = byte(60*absolute + 40*math.Sqrt(total/busiest))
		}
	}
	return percents
}

// beams keeps each user's strongest link, and the others that would be seen.
func beams(network *channel.Network, aps []int, rhoW [][]float64) []byte {
	const faintest = 0.07
	packed, signals, gains := []byte{}, make([]float64, len(aps)), make([][]float64, len(aps))
	for j, l := range aps {
		gains[j] = network.Measure(l).B
	}
	for k := range rhoW[0] {
		total, strongest := 0.0, 0.0
		for j := range signals {
			if signals[j] = gains[j][k] * math.Sqrt(rhoW[j][k]); signals[j] > strongest {
				strongest = signals[j]
			}
			total += signals[j]
		}
		least := min(faintest*total, strongest)
		for j, l := range aps {
			if signals[j] >= least && total > 0 {
				packed = append(packed, byte(l>>8), byte(l), byte(k), byte(math.Ceil(100*signals[j]/total-1e-9)))
			}
		}
	}
	return packed
}
