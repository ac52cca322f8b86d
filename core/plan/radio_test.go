package plan_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// withOwnStatistics returns s with its model's statistics given outright.
func withOwnStatistics(s scenario.Scenario) scenario.Scenario {
	given := new(scenario.Statistics)
	for _, row := range testcase.Rows(s) {
		given.B, given.V = append(given.B, row.B), append(given.V, row.Variances())
	}
	s.Statistics = given
	return s
}

func TestEachPrecodersOptimumIsTheIndependentOne(t *testing.T) {
	for _, c := range testcase.Radios() {
		r := solve(c.Scenario, plan.Optimal)
		tolerance := map[scenario.Precoder]float64{scenario.MRMean: 1e-6, scenario.LocalMMSE: 5e-3}[c.Scenario.Precoder]
		if len(r.Serving) != len(c.Optimum.Serving) || !testcase.Near(r.TotalPowerW, c.Optimum.TotalPowerW, tolerance) {
			t.Errorf("%s: %v at %.8g W, want %+v", c.Name, r.Serving, r.TotalPowerW, c.Optimum)
		}
	}
}

func TestAPlanUnderLocalMMSEMeetsItsTargetsOnTheTrueStatistics(t *testing.T) {
	var squares, count float64
	for seed := range 10 {
		s := testcase.Network(7, 15, 1, seed+1)
		s.Precoder = scenario.LocalMMSE
		fine := s
		fine.ChannelDraws *= 100
		truth := testcase.Must(channel.New(fine))
		for _, s.TargetSE = range []float64{1, 2, 3} {
			r := solve(s, plan.Optimal)
			var rows []*channel.Row
			var rhoW [][]float64
			for _, l := range r.Serving {
				rows, rhoW = append(rows, truth.Measure(l)), append(rhoW, r.RhoW[l])
			}
			for _, se := range testcase.SE(rows, rhoW) {
				squares, count = squares+math.Pow(se/s.TargetSE-1, 2), count+1
			}
		}
	}
	if rms := math.Sqrt(squares / count); rms > 0.015 {
		t.Errorf("the error is %.2f%%", 100*rms)
	}
}

func TestSleepingPowerOnlyShiftsTheProblem(t *testing.T) {
	for _, method := range everyMethod() {
		asleep := testcase.Network(7, 15, 1, 12037)
		asleep.AreaM, asleep.FixedPowerW, asleep.SleepShare = 4000, 0.5, 0.75
		cheaper := asleep
		cheaper.FixedPowerW, cheaper.SleepShare = 0.125, 0
		got, want := solve(asleep, method), solve(cheaper, method)
		if !slices.Equal(got.Serving, want.Serving) || !testcase.Near(got.TotalPowerW, want.TotalPowerW+15*0.375, 1e-12) ||
			got.WakingPowerW != want.WakingPowerW || got.SleepingPowerW != 0.375*float64(15-len(got.Serving)) ||
			method == plan.Optimal && !testcase.Near(got.LowerBoundW, got.TotalPowerW, 1e-6) {
			t.Errorf("%s: %v at %g W, beside %v at %g W", method, got.Serving, got.TotalPowerW, want.Serving, want.TotalPowerW)
		}
	}
}

func TestPilotsTakeTimeAndGiveEnergy(t *testing.T) {
	timed, plain := testcase.Network(7, 15, 1.5, 1), testcase.Network(7, 15, 2, 1)
	timed.CoherenceSymbols, timed.PilotPowerW, plain.PilotPowerW = 28, 1e-4, 7e-4
	got, want := solve(timed, plan.Paper), solve(plain, plan.Paper)
	maxMin := func(s scenario.Scenario) float64 {
		return testcase.Must(plan.MaxMinSE(t.Context(), testcase.Must(channel.New(s))))
	}
	if !testcase.Near(got.TransmitPowerW, want.TransmitPowerW, 1e-9) || !testcase.Near(got.AchievedSE[2], 1.5, 1e-7) || !testcase.Near(maxMin(timed), 0.75*maxMin(plain), 1e-7) {
		t.Errorf("%g W for SE %v, beside %g W", got.TransmitPowerW, got.AchievedSE, want.TransmitPowerW)
	}
}

func TestOwnStatisticsGiveTheSameAnswersOrNameWhoCanRun(t *testing.T) {
	s := testcase.Network(4, 9, 2, 3)
	given := testcase.Must(scenario.Parse(testcase.Must(json.Marshal(withOwnStatistics(s)))))
	placed := given
	placed.APs.List, placed.Users.List = s.Place(scenario.AP), s.Place(scenario.User)
	for _, method := range everyMethod() {
		for i, own := range []scenario.Scenario{given, placed} {
			r, err := plan.Solve(t.Context(), testcase.Must(channel.New(own)), plan.Options{Method: method})
			if method == plan.Predictive || method == plan.Paper && i == 0 {
				testcase.WantError(t, err, string(method)+" needs", "optimal, drop, ranked, sparse, random and all-on will run")
			} else if isOrderOther := method == "random" && i == 0; err != nil || !isOrderOther && outcome(r) != outcome(solve(s, method)) {
				t.Errorf("%s: %v at %g W; %v", method, r.Serving, r.TotalPowerW, err)
			}
		}
	}
}

// A ray tracer gives links that are blocked, and beams that leak nothing.
func TestOwnStatisticsMayHaveZeros(t *testing.T) {
	for seed := range 300 {
		s, dice := withOwnStatistics(testcase.Random(seed)), rand.New(rand.NewPCG(uint64(seed), 9))
		for l, row := range s.Statistics.V {
			for k := range row {
				switch dice.IntN(3 + seed%5) {
				case 0:
					s.Statistics.B[l][k] = 0
					clear(row[k])
				case 1:
					clear(row[k])
				case 2:
					row[k][dice.IntN(len(row))] = 0
				}
			}
		}
		for _, method := range append(rivals, plan.Optimal) {
			r, err := plan.Solve(t.Context(), testcase.Must(channel.New(s)), plan.Options{Method: method})
			if err == nil {
				err = checkPromises(s, testcase.Rows(s), r)
			}
			if want, _ := exhaustive(s, testcase.Rows(s)); err != nil || method == plan.Optimal && r.Status == plan.OK && !testcase.Near(r.TotalPowerW, want, 1e-6) {
				t.Errorf("seed %d, %s: %g W, want %g W; %v", seed, method, r.TotalPowerW, want, err)
			}
		}
	}
}
