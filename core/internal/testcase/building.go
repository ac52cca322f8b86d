package testcase

import (
	"math"

	"github.com/cellwake/cellwake/core/scenario"
)

// Building returns an invented survey of a floor of 8 m rooms: each wall on a
// link takes 5 to 12 dB, and what is under −115 dB is not heard.
func Building(aps, places, seed int) scenario.Scenario {
	const roomM, widthM, depthM, faintestDB = 8, 72, 32, -115
	d, s := roll(seed, 3), Network(7, aps, 1, seed)
	anywhere := func() (x, y float64) {
		return math.Round(d.between(0, widthM)*10) / 10, math.Round(d.between(0, depthM)*10) / 10
	}
	s.APs, s.Survey = scenario.Nodes{}, &scenario.Survey{Places: make([]scenario.Point, places)}
	for i := range s.Survey.Places {
		s.Survey.Places[i].X, s.Survey.Places[i].Y = anywhere()
	}
	wallDB := d.between(5, 12)
	for range aps {
		var ap scenario.Node
		ap.X, ap.Y = anywhere()
		row, ownDB := make([]float64, places), 3*d.NormFloat64()
		for i, p := range s.Survey.Places {
			walls := math.Abs(math.Floor(p.X/roomM)-math.Floor(ap.X/roomM)) + math.Abs(math.Floor(p.Y/roomM)-math.Floor(ap.Y/roomM))
			distanceM := math.Hypot(math.Hypot(p.X-ap.X, p.Y-ap.Y), 2)
			if row[i] = math.Round(ownDB - 40 - 22*math.Log10(distanceM) - wallDB*walls + 4*d.NormFloat64()); row[i] < faintestDB && i > 0 {
				row[i] = math.Inf(-1)
			}
			row[0] = max(row[0], faintestDB)
		}
		s.APs.List, s.Survey.GainDB = append(s.APs.List, ap), append(s.Survey.GainDB, row)
	}
	return s
}
