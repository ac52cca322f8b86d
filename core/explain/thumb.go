package explain

import (
	"math"

	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

// RuleOfThumb returns n ≈ γ(K − ¾)/(N − ¼), the number of APs that interference alone calls for, where γ is
// the SINR that the target needs. It takes every AP to hear every user alike, and holds tells whether s is near enough to that.
func RuleOfThumb(s scenario.Scenario) (aps float64, holds bool) {
	const leastSNRdB, leastSpreadDeg, steepestLoss, widestShadowingDB, mostShareOfAPs = 10, 30, 3, 6, 0.6
	s = s.Complete()
	aps = max(1, power.SINR(s.TargetSE/s.DataShare())*(float64(s.Users.Len())-0.75)/(float64(s.Antennas)-0.25))

	area, bill := s.Area(), s.PowerModel()
	gainDB := s.PathGainDB(max(area.Width, area.Height) / 2)
	isLoud := gainDB+dBm(s.MaxPowerW)-s.NoiseDownDBm >= leastSNRdB && gainDB+dBm(s.PilotPowerW)-s.NoiseUpDBm >= leastSNRdB
	isEven := s.PathLossExponent <= steepestLoss && s.ShadowingStdDB <= widestShadowingDB && s.AngularSpreadDeg >= leastSpreadDeg && s.Antennas > 1
	// Each user's signal must reach the noise, and one more AP would be worth its price if it cost less than that does.
	neededW := float64(s.Users.Len()) * fromDB(s.NoiseDownDBm-30-gainDB)
	isModel := s.Fixed() == "" && s.Survey == nil && s.Precoder == scenario.MR && !s.SmallCells && (s.Pilots == 0 || s.Pilots >= s.Users.Len() && s.PilotIndex == nil)
	for _, user := range s.Users.List {
		isModel = isModel && user.TargetSE == 0
	}
	return aps, isModel && isLoud && isEven && bill.ServingW() > bill.AmplifierW(neededW) && aps <= mostShareOfAPs*float64(s.APs.Len())
}

func dBm(watts float64) float64 { return 10*math.Log10(watts) + 30 }
func fromDB(db float64) float64 { return math.Pow(10, db/10) }
