package service

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
)

// light is in whole percent, which keeps the message short.
type light struct {
	// Glows has one value for each of the step's APs, growing with its transmit power.
	Glows []int `json:"glows"`
	// Beams is triples: an AP, a user, and the AP's share of that user's signal.
	Beams []int `json:"beams"`
}

func illuminate(network *channel.Network, result plan.Result) *answer {
	a := &answer{Result: result, Lights: make([]*light, len(result.Steps))}
	for i, step := range result.Steps {
		if step.RhoW != nil {
			a.Lights[i] = &light{glows(step.RhoW), beams(network, step)}
		}
	}
	return a
}

// glows blends an absolute scale, so that a harder target glows more, with a
// relative one, so that APs can be told apart.
func glows(rhoW [][]float64) []int {
	const faintestDecade = -6 // a microwatt; the scale ends at a watt
	totals := make([]float64, len(rhoW))
	for j, row := range rhoW {
		totals[j] = floats.Sum(row)
	}
	levels, busiest := make([]int, len(totals)), slices.Max(totals)
	for j, total := range totals {
		absolute := max(0, min(1, 1-math.Log10(total)/faintestDecade))
		levels[j] = int(60*absolute + 40*math.Sqrt(total/busiest))
	}
	return levels
}

// beams keeps each user's strongest link, and the others that would be seen.
func beams(network *channel.Network, step plan.Step) (triples []int) {
	const faintest = 0.07
	signals := make([]float64, len(step.APs))
	for k := range step.RhoW[0] {
		total := 0.0
		for j, l := range step.APs {
			signals[j] = network.Measure(l).B[k] * math.Sqrt(step.RhoW[j][k])
			total += signals[j]
		}
		least := min(faintest*total, slices.Max(signals))
		for j, l := range step.APs {
			if signals[j] >= least {
				triples = append(triples, l, k, int(math.Ceil(100*signals[j]/total-1e-9)))
			}
		}
	}
	return triples
}
