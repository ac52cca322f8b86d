package service

import (
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	drawn "github.com/cellwake/cellwake/wasm/internal/scene"
)

// light is a plan's power as the map draws it.
type light = drawn.Light

func lightOf(network *channel.Network, aps []int, rhoW [][]float64) *light {
	return &light{Glows: glows(rhoW), Beams: beams(network, aps, rhoW)}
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
