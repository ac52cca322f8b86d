package sweep

import (
	"math"
	"reflect"
	"runtime"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

func papersExperiment(drops int) Config {
	return Config{Scenario: scenario.Default(), Drops: drops, TargetsSE: testcase.Must(ParseTargets(DefaultTargets)), Methods: plan.Methods()}
}

func TestThePapersExperiment(t *testing.T) {
	gap, measured := map[plan.Method]float64{}, map[plan.Method]float64{}
	for _, row := range testcase.Must(Run(t.Context(), papersExperiment(DefaultDrops), nil)) {
		gap[row.Method] += *row.Gap / 9
		measured[row.Method] += row.Measured.Mean / 9
		if row.Method == plan.Paper && row.TargetSE <= 1.25 && (row.Measured.Mean < 5.2 || row.Measured.Mean > 5.6) {
			t.Errorf("the paper's method measures %g APs at SE %g", row.Measured.Mean, row.TargetSE)
		}
	}
	if gap[plan.Paper] < 0.05 || gap[plan.Paper] > 0.09 || gap[plan.Predictive] > 0.01 || measured[plan.Predictive] > 4.3 {
		t.Errorf("gaps %v, APs measured %v", gap, measured)
	}
}

// overall returns each method's gap and APs measured, as means over the targets.
func overall(t *testing.T, c Config) (gap, measured map[plan.Method]float64) {
	gap, measured = map[plan.Method]float64{}, map[plan.Method]float64{}
	for _, row := range testcase.Must(Run(t.Context(), c, nil)) {
		gap[row.Method] += *row.Gap / float64(len(c.TargetsSE))
		measured[row.Method] += row.Measured.Mean / float64(len(c.TargetsSE))
	}
	return gap, measured
}

func TestRivalsGetTheirBestShot(t *testing.T) {
	gap, measured := overall(t, Config{Scenario: scenario.Default(), Drops: 100, TargetsSE: []float64{1, 1.5, 2.25}, Methods: []plan.Method{plan.Optimal, "drop", "ranked", "sparse"}})
	for method, most := range map[plan.Method]float64{"drop": 0.065, "ranked": 0.11, "sparse": 0.135} {
		if gap[method] > most || measured[method] != 15 {
			t.Errorf("%s: a gap of %.3f on %g APs", method, gap[method], measured[method])
		}
	}
}

func TestPredictiveUnderLocalMMSE(t *testing.T) {
	c := Config{Scenario: scenario.Default(), Drops: 100, TargetsSE: testcase.Must(ParseTargets(TargetsFor(scenario.LocalMMSE))), Methods: plan.Methods()}
	c.Scenario.Precoder = scenario.LocalMMSE
	if gap, measured := overall(t, c); gap[plan.Predictive] > 0.05 || measured[plan.Predictive] > 4.5 {
		t.Errorf("gaps %v, APs measured %v", gap, measured)
	}
}

func TestRowsDoNotDependOnCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one, reported := testcase.Must(Run(t.Context(), papersExperiment(6), nil)), 0
	runtime.GOMAXPROCS(5)
	if five := testcase.Must(Run(t.Context(), papersExperiment(6), func(done int) { reported = done })); !reflect.DeepEqual(one, five) || reported != 6 {
		t.Errorf("after %d drops: %v and %v", reported, one, five)
	}
}

func TestInfeasibleAndUnprovenDropsAreCountedNotAveraged(t *testing.T) {
	ok := func(watts float64) Outcome { return Outcome{Status: plan.OK, TotalPowerW: watts} }
	rows := Summarise(Config{TargetsSE: []float64{1}, Methods: []plan.Method{plan.Paper, plan.Optimal}}, []Drop{
		{{ok(12), ok(10)}},
		{{ok(18), ok(14)}},
		{{ok(30), {Status: plan.TimeLimit, TotalPowerW: 99}}},
		{{{Status: plan.Infeasible}, {Status: plan.Infeasible}}},
	})
	paper, optimal := rows[0], rows[1]
	if paper.Drops != 3 || paper.Infeasible != 1 || paper.TotalPowerW.Mean != 20 || *paper.Gap != 0.25 {
		t.Errorf("paper: %+v", paper)
	}
	// Student's t with one degree of freedom is Cauchy.
	if optimal.Drops != 2 || optimal.Unproven != 1 || optimal.TotalPowerW.Mean != 12 || !testcase.Near(optimal.TotalPowerW.CI95, 2*math.Tan(0.475*math.Pi), 1e-9) {
		t.Errorf("optimal: %+v", optimal)
	}
}

func TestParseTargets(t *testing.T) {
	for text, want := range map[string][]float64{"0.1:0.3:0.1": {0.1, 0.2, 0.3}, "1:2:0.75": {1, 1.75}, "1.5": {1.5}, "2, 1,2": {1, 2}} {
		if got, err := ParseTargets(text); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{"2:1:1": "FROM:TO:STEP", "1:2": "FROM:TO:STEP", "1:2:0": "above 0", "1:2:1e-300": "limit of 200", "": "target_se"} {
		_, err := ParseTargets(text)
		testcase.WantError(t, err, want)
	}
}
