package testcase

import (
	"math"
	"math/rand/v2"

	"github.com/cellwake/cellwake/core/scenario"
)

type dice struct{ *rand.Rand }

func roll(seed int, stream uint64) dice { return dice{rand.New(rand.NewPCG(uint64(seed), stream))} }

func (d dice) between(lo, hi float64) float64 { return lo + (hi-lo)*d.Float64() }
func (d dice) logBetween(lo, hi float64) float64 {
	return math.Exp(d.between(math.Log(lo), math.Log(hi)))
}
func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

// Random returns a small scenario with areas of 10 m to 20 km and noise of
// −130 to −50 dBm, so that interference, noise and caps each get to bind.
func Random(seed int) scenario.Scenario {
	d := roll(seed, 1)
	s := Network(1+d.IntN(8), 1+d.IntN(9), d.logBetween(0.05, 4), seed)
	s.Antennas = 1 + d.IntN(8)
	s.AreaM = d.logBetween(10, 20e3)
	s.NoiseDownDBm, s.NoiseUpDBm = d.between(-130, -50), d.between(-130, -50)
	s.AngularSpreadDeg = d.between(1, 60)
	s.FixedPowerW, s.Delta, s.MaxPowerW = d.logBetween(1e-6, 50), d.between(1, 10), d.logBetween(1e-3, 10)
	if d.oneIn(4) {
		s.Users.List = s.Place(scenario.User)
		for k := range s.Users.List {
			s.Users.List[k].TargetSE = d.logBetween(0.01, 3)
		}
	}
	return s
}

// Varied returns a Harsh scenario, or now and then a survey or a network up to
// the sliders' ends, with any price on waking and any error in the users' places.
func Varied(seed int) scenario.Scenario {
	d, s := roll(seed, 4), Harsh(seed)
	switch {
	case d.oneIn(8):
		building := Building(1+d.IntN(12), 1+d.IntN(30), seed)
		s.APs, s.Users, s.Survey, s.ShadowingDB = building.APs, scenario.Nodes{Count: s.Users.Len()}, building.Survey, nil
	case d.oneIn(2000):
		s = Network(1+d.IntN(40), 1+d.IntN(128), d.between(0.05, 6), seed)
		s.Antennas, s.FixedPowerW, s.Delta = int(d.logBetween(1, 33)), d.logBetween(1e-3, 50), d.between(1, 10)
	}
	if d.oneIn(3) {
		s.WakeS, s.LocationErrorM = float64(d.IntN(2))*d.logBetween(0.01, 100), float64(d.IntN(2))*d.logBetween(1, 1000)
	}
	if s.WarmStart, s.MarginDB = d.oneIn(2), float64(d.IntN(2))*d.logBetween(0.01, 3); d.oneIn(2) {
		s.Precoder, s.ChannelDraws = []scenario.Precoder{scenario.MRMean, scenario.LocalMMSE}[d.IntN(2)], 16+d.IntN(40)
		s.SleepShare, s.CoherenceSymbols = float64(d.IntN(2))*d.Float64(), d.IntN(2)*(s.Users.Len()+1+d.IntN(200))
	}
	if d.oneIn(3) {
		s.AntennaW, s.FronthaulWPerGbps, s.CentralW = d.logBetween(1e-3, 10), d.logBetween(0.01, 100), float64(d.IntN(2))*d.logBetween(1, 200)
	}
	return WithPilotsOrCells(s, seed)
}

// WithPilotsOrCells gives a third of all scenarios shared pilots, some of them listed, and a quarter small cells.
func WithPilotsOrCells(s scenario.Scenario, seed int) scenario.Scenario {
	d := roll(seed, 6)
	if s.SmallCells = d.oneIn(4); d.oneIn(3) {
		s.Pilots = 1 + d.IntN(s.Users.Len())
	}
	for k := 0; k < s.Users.Len() && s.Pilots > 0 && seed%3 == 0; k++ {
		s.PilotIndex = append(s.PilotIndex, d.IntN(s.Pilots))
	}
	return s
}

// Harsh returns a Random scenario with any mix of extremes: coincident nodes, no
// spread, 1 or 64 antennas, 150 dB between links, free APs, and noise of −200
// to −30 dBm.
func Harsh(seed int) scenario.Scenario {
	d, s := roll(seed, 2), Random(seed)
	if d.oneIn(10) {
		s.Users, s.APs = scenario.Nodes{Count: 1 + d.IntN(14)}, scenario.Nodes{Count: 1 + d.IntN(15)}
	}
	if d.oneIn(2) {
		s.NoiseDownDBm, s.NoiseUpDBm = d.between(-200, -30), d.between(-200, -30)
	}
	if d.oneIn(5) {
		s.AngularSpreadDeg = 0
	}
	if d.oneIn(8) {
		s.Antennas = 1
	} else if d.oneIn(60) {
		s.Antennas = 64
	}
	if d.oneIn(6) {
		s.FixedPowerW = 0
	}
	if d.oneIn(12) {
		s.TargetSE = d.logBetween(1e-9, 20)
	}
	if d.oneIn(4) {
		s.APs.List, s.Users.List = s.Place(scenario.AP), s.Place(scenario.User)
		anyNode := func() *scenario.Node {
			list := [][]scenario.Node{s.APs.List, s.Users.List}[d.IntN(2)]
			return &list[d.IntN(len(list))]
		}
		for range 1 + d.IntN(12) {
			moved, onto := anyNode(), anyNode()
			moved.X, moved.Y = onto.X, onto.Y
		}
		s.APHeightM, s.ShadowingStdDB = float64(10*d.IntN(2)), float64(4*d.IntN(2))
	}
	if d.oneIn(5) {
		extremesOnly := d.oneIn(2)
		for range s.APs.Len() {
			row := make([]float64, s.Users.Len())
			for k := range row {
				if row[k] = d.between(-75, 75); extremesOnly {
					row[k] = math.Copysign(75, row[k])
				}
			}
			s.ShadowingDB = append(s.ShadowingDB, row)
		}
	}
	return s
}
