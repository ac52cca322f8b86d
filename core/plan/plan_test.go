package plan_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

func solve(s scenario.Scenario, method plan.Method) plan.Result {
	return testcase.Must(plan.Solve(context.Background(), testcase.Must(channel.New(s)), plan.Options{Method: method}))
}

func everyMethod() (all []plan.Method) {
	for _, d := range plan.Builtin() {
		all = append(all, d.Name)
	}
	return all
}

func stepsOf(r plan.Result, kind plan.StepKind) []plan.Step {
	return slices.DeleteFunc(slices.Clone(r.Steps), func(s plan.Step) bool { return s.Kind != kind })
}

// checkPromises checks from the powers alone that a result is what it says.
func checkPromises(s scenario.Scenario, rows []*channel.Row, r plan.Result) error {
	if _, err := json.Marshal(r); err != nil { // as for any NaN or infinity
		return err
	}
	fixedW := s.FixedPowerW + float64(s.Antennas)*s.AntennaW
	if want := float64(len(r.Measured)) * (1 - s.SleepShare) * fixedW * s.WakeS / s.IntervalS; !testcase.Near(r.WakingPowerW, want, 1e-12) {
		return fmt.Errorf("waking takes %g W, want %g W", r.WakingPowerW, want)
	}
	if r.Status == plan.Infeasible {
		if len(r.Measured) != len(rows) || len(r.Serving) > 0 || len(r.ShortUsers) == 0 {
			return fmt.Errorf("infeasible, with %v measured, %v serving and %v short", r.Measured, r.Serving, r.ShortUsers)
		}
		return nil
	}
	targets := s.Targets()
	for _, k := range r.ShortUsers {
		targets[k] = 0
	}
	if r.Status == plan.Short != (len(r.ShortUsers) > 0) {
		return fmt.Errorf("%s, with %v short", r.Status, r.ShortUsers)
	}
	if err := testcase.CheckPowers(rows, r.RhoW, scaled(targets, 1/s.DataShare()), s.MaxPowerW); err != nil {
		return err
	}
	for l, row := range r.RhoW {
		serves := slices.Contains(r.Serving, l)
		if !serves && slices.Max(row) > 0 || serves && !slices.Contains(r.Measured, l) {
			return fmt.Errorf("AP %d transmits %v, with %v measured and %v serving", l, row, r.Measured, r.Serving)
		}
	}
	transmit := kernel.Sum(slices.Concat(r.RhoW...))
	fronthaulW := s.FronthaulWPerGbps * s.BandwidthHz * kernel.Sum(s.Targets()) / 1e9 * float64(len(r.Serving))
	if s.SmallCells {
		fronthaulW /= float64(max(1, len(r.Serving)))
		for k := range targets {
			if servers := slices.DeleteFunc(slices.Clone(r.RhoW), func(row []float64) bool { return row[k] == 0 }); len(servers) > 1 {
				return fmt.Errorf("user %d has %d small cells", k, len(servers))
			}
		}
	}
	total := s.CentralW + fixedW*float64(len(r.Serving)) + s.SleepShare*fixedW*float64(len(rows)-len(r.Serving)) + fronthaulW + s.Delta*transmit
	got := append([]float64{r.TransmitPowerW, r.TotalPowerW, r.FixedPowerW + r.AmplifierPowerW + r.SleepingPowerW + r.FronthaulPowerW + r.CentralPowerW, r.EnergyEfficiency}, r.AchievedSE...)
	want := append([]float64{transmit, total, total, s.BandwidthHz * kernel.Sum(targets) / max(total, math.SmallestNonzeroFloat64) / 1e6}, scaled(testcase.SE(rows, r.RhoW), s.DataShare())...)
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return testcase.Near(a, b, 1e-10) }) {
		return fmt.Errorf("the figures are %v, want %v", got, want)
	}
	if err := checkTerms(rows, r); err != nil {
		return err
	}
	if !slices.IsSorted(r.Measured) || !slices.IsSorted(r.Serving) || r.LowerBoundW > total {
		return fmt.Errorf("%v measured, %v serving, bound %g", r.Measured, r.Serving, r.LowerBoundW)
	}
	return nil
}

// checkTerms sums each user's signal and interference by their definitions.
func checkTerms(rows []*channel.Row, r plan.Result) error {
	for k := range r.Signal {
		amplitude, from := 0.0, make([]float64, len(r.Signal))
		for _, l := range r.Serving {
			amplitude += rows[l].B[k] * math.Sqrt(r.RhoW[l][k])
			for i := range from {
				from[i] += rows[l].Leak(i)[k] * r.RhoW[l][i]
			}
		}
		coherent := 0.0
		for j, pair := range rows[0].Shared {
			var sum complex128
			for l := 0; l < len(rows) && pair.User == k; l++ {
				sum += rows[l].C[j] * complex(math.Sqrt(r.RhoW[l][pair.Beam]), 0)
			}
			power := real(sum)*real(sum) + imag(sum)*imag(sum)
			if from[pair.Beam], coherent = from[pair.Beam]+power, coherent+power; r.PilotIndex[pair.User] != r.PilotIndex[pair.Beam] {
				return fmt.Errorf("%+v have the pilots %v", pair, r.PilotIndex)
			}
		}
		own := from[k]
		from[k] = 0
		got, want := []float64{r.Signal[k], r.SelfInterference[k], r.Interference[k], 0, r.PilotInterference[k]}, []float64{amplitude * amplitude, own, kernel.Sum(from), slices.Max(from), coherent}
		if i := r.StrongestInterferer[k]; i >= 0 {
			got[3] = from[i]
		}
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return testcase.Near(a, b, 1e-10) }) {
			return fmt.Errorf("user %d has the terms %v, want %v", k, got, want)
		}
	}
	return nil
}

// A slack is √(y² + I) − cy with y² = SINR·I, so it is 0 exactly where the rate meets the target.
func TestAStepWithSlacksHasTheRatesUnderP3sPowers(t *testing.T) {
	capped := testcase.Network(7, 15, 1, 1)
	capped.MaxPowerW, capped.CoherenceSymbols = 1e-5, 20
	for _, s := range []scenario.Scenario{testcase.Network(7, 15, 2.75, 46), testcase.Network(7, 15, 9, 1), capped} {
		steps := slices.DeleteFunc(solve(s, plan.Paper).Steps, func(step plan.Step) bool { return step.Slacks == nil })
		for _, step := range steps {
			for k, slack := range step.Slacks {
				sinr, gamma := power.SINR(step.AchievedSE[k]/s.DataShare()), power.SINR(s.TargetSE/s.DataShare())
				perNoise := math.Sqrt(1+sinr) - math.Sqrt(sinr*(1+1/gamma)) // I is at least the noise
				if slack == 0 && sinr < gamma*(1-1e-5) || slack > 1e-6 && (perNoise <= 0 || slack < perNoise*(1-1e-6)) {
					t.Errorf("user %d has the slack %g at the rate %g of %g", k, slack, step.AchievedSE[k], s.TargetSE)
				}
			}
		}
		if len(steps) == 0 {
			t.Error("no step has slacks")
		}
	}
}

func scaled(values []float64, factor float64) []float64 {
	values = slices.Clone(values)
	kernel.Scale(values, factor)
	return values
}

func TestReferenceCases(t *testing.T) {
	for _, c := range testcase.References(t) {
		t.Run(c.Name, func(t *testing.T) {
			rows := testcase.Rows(c.Scenario)
			for _, method := range everyMethod() {
				if method == plan.Optimal && c.FirstAP == nil {
					continue
				}
				r := solve(c.Scenario, method)
				if err := checkPromises(c.Scenario, rows, r); err != nil || string(r.Status) != c.Status {
					t.Fatalf("%s: status %s, %v", method, r.Status, err)
				}
				switch {
				case method == plan.Paper:
					checkPaperSteps(t, c, r)
				case c.Optimal == nil:
				case r.TotalPowerW < c.Optimal.TotalPowerW*(1-1e-6):
					t.Errorf("%s: %g W is below the optimum", method, r.TotalPowerW)
				case method == plan.Optimal && (!testcase.Near(r.TotalPowerW, c.Optimal.TotalPowerW, 1e-6) || !testcase.Near(r.LowerBoundW, r.TotalPowerW, 1e-6)):
					t.Errorf("%.9g W over a bound of %.9g W, want %.9g W", r.TotalPowerW, r.LowerBoundW, c.Optimal.TotalPowerW)
				}
			}
		})
	}
}

func checkPaperSteps(t *testing.T, c testcase.Reference, r plan.Result) {
	want, wakes := c.Paper, stepsOf(r, plan.StepWake)
	var sleeps []int
	for _, step := range stepsOf(r, plan.StepSleep) {
		sleeps = append(sleeps, *step.AP)
	}
	got := fmt.Sprint(r.Steps[0].APs, len(wakes), sleeps, r.Measured, r.Serving)
	if want := fmt.Sprint(want.Initial, len(want.Wakes), want.Sleeps, want.Measured, want.Serving); got != want {
		t.Fatalf("access, wakes, sleeps, measured, serving: got %s, want %s", got, want)
	}
	for i, wake := range want.Wakes {
		sameSlacks := slices.EqualFunc(wakes[i].Slacks, wake.Slacks, func(a, b float64) bool { return math.Abs(a-b) < 1e-3 })
		if *wakes[i].AP != wake.AP || *wakes[i].User != wake.User || !sameSlacks || !testcase.Near(kernel.Sum(wakes[i].Slacks), kernel.Sum(wake.Slacks), 1e-5) {
			t.Errorf("wake %d: AP %d for user %d with slacks %v, want %+v", i, *wakes[i].AP, *wakes[i].User, wakes[i].Slacks, wake)
		}
	}
	// The reference's stated accuracy: ECOS stops at an absolute gap, and these are milliwatts.
	if !testcase.Near(r.TransmitPowerW, want.TransmitPowerW, 1e-4) {
		t.Errorf("transmits %.9g W, want %.9g W", r.TransmitPowerW, want.TransmitPowerW)
	}
}

func TestPaperBreaksTiesByTheLowestIndex(t *testing.T) {
	s := scenario.Default()
	s.ShadowingStdDB, s.TargetSE = 0, 19
	s.APs.List = []scenario.Node{{X: 90}, {X: -30}, {X: 30}, {Y: 30}}
	s.Users.List = []scenario.Node{{}, {}}
	r := solve(s, plan.Paper)
	order := r.Steps[0].APs
	for _, wake := range stepsOf(r, plan.StepWake) {
		if order = append(order, *wake.AP); *wake.User != 0 {
			t.Errorf("user %d called before its twin", *wake.User)
		}
	}
	if !slices.Equal(order, []int{1, 2, 3, 0}) {
		t.Errorf("woke %v", order)
	}
}

func TestPaperComputesOnlyTheRowsItMeasures(t *testing.T) {
	network := testcase.Must(channel.New(scenario.Default()))
	r := testcase.Must(plan.Solve(t.Context(), network, plan.Options{}))
	for l := range 15 {
		if computed := testcase.Allocated(func() { network.Measure(l) }) < 8*7*7; computed != slices.Contains(r.Measured, l) {
			t.Errorf("AP %d: computed is %v, with %v measured", l, computed, r.Measured)
		}
	}
}

// withShadowing returns s with other shadowing for each AP that is not kept.
func withShadowing(s scenario.Scenario, kept []int) scenario.Scenario {
	other, changed := s, s
	other.Seed, other.ShadowingStdDB = s.Seed+1000, 20
	for l := range s.APs.Len() {
		from, row := other, make([]float64, s.Users.Len())
		if slices.Contains(kept, l) {
			from = s
		}
		for k := range row {
			row[k] = from.Shadowing(l, k)
		}
		changed.ShadowingDB = append(changed.ShadowingDB, row)
	}
	return changed
}

func outcome(r plan.Result) string {
	r.Seconds = plan.Seconds{}
	return string(testcase.Must(json.Marshal(r)))
}

func TestNoMethodPeeksAtSleepingAPs(t *testing.T) {
	scenarios := []scenario.Scenario{testcase.Network(20, 100, 1.5, 1)}
	// These are large, and far enough from a plan that P2 is solved with every AP on.
	scenarios = append(scenarios, testcase.Network(41, 60, 1, 1), testcase.Network(5, 130, 4, 1), testcase.Network(7, 15, 3, 1), testcase.Network(7, 15, 4, 2))
	scenarios[3].Precoder, scenarios[4].Precoder = scenario.LocalMMSE, scenario.LocalMMSE
	for seed := range 27 {
		scenarios = append(scenarios, testcase.Network(7, 15, 0.25*float64(1+seed%9), seed))
	}
	for _, s := range scenarios {
		for _, method := range []plan.Method{plan.Paper, plan.Predictive} {
			r := solve(s, method)
			if len(r.Measured) == s.APs.Len() {
				t.Errorf("%s, seed %d: no AP of %d was left asleep", method, s.Seed, s.APs.Len())
			}
			if outcome(solve(withShadowing(s, r.Measured), method)) != outcome(r) {
				t.Errorf("%s, seed %d: the shadowing of unmeasured APs changed the result", method, s.Seed)
			}
			if outcome(solve(withShadowing(s, nil), method)) == outcome(r) {
				t.Errorf("%s, seed %d: the shadowing of measured APs changed nothing", method, s.Seed)
			}
		}
	}
}

func TestNoMethodPeeksAtASurvey(t *testing.T) {
	for seed := range 12 {
		s := testcase.Building(20, 60, seed)
		s.Survey.GainDB[seed][0] = -130 // the weakest, on which "not heard" depends
		for _, method := range []plan.Method{plan.Paper, plan.Predictive} {
			r, changed := solve(s, method), s
			changed.Survey = &scenario.Survey{Places: s.Survey.Places, GainDB: slices.Clone(s.Survey.GainDB)}
			for l, row := range s.Survey.GainDB {
				if !slices.Contains(r.Measured, l) {
					changed.Survey.GainDB[l] = append(row[:1:1], slices.Repeat([]float64{-40}, len(row)-1)...)
				}
			}
			if outcome(solve(changed, method)) != outcome(r) {
				t.Errorf("%s, seed %d: the levels of unmeasured APs changed the result", method, seed)
			}
		}
	}
}

func TestMethodsChooseByTheWrongPlaces(t *testing.T) {
	wrong, moved := scenario.Default(), scenario.Default()
	wrong.LocationErrorM = 100
	moved.Users.List = wrong.Located()
	for _, method := range []plan.Method{plan.Paper, plan.Predictive} {
		r := solve(wrong, method)
		if first := r.Steps[0].APs; !slices.Equal(first, solve(moved, method).Steps[0].APs) || slices.Equal(first, solve(scenario.Default(), method).Steps[0].APs) {
			t.Errorf("%s starts with %v", method, first)
		}
		if err := checkPromises(wrong, testcase.Rows(scenario.Default()), r); err != nil {
			t.Errorf("%s, on the true channel: %v", method, err)
		}
	}
}

func TestPredictiveBeatsThePaperInBuildings(t *testing.T) {
	totalW, measured := map[plan.Method]float64{}, map[plan.Method]int{}
	for seed := range 40 {
		s := testcase.Building(12+seed%4*6, 80, seed)
		s.TargetSE = 0.5 * float64(1+seed/10)
		for _, method := range plan.Methods() {
			r := solve(s, method)
			totalW[method], measured[method] = totalW[method]+r.TotalPowerW, measured[method]+len(r.Measured)
		}
	}
	if totalW[plan.Predictive] > 1.08*totalW[plan.Optimal] || totalW[plan.Predictive] > totalW[plan.Paper] || measured[plan.Predictive] > measured[plan.Paper] {
		t.Errorf("%v W, %v measured", totalW, measured)
	}
}

// Where most links are not heard, gains spread so wide that any sleeping AP might seem to serve all.
func TestABuildingDoesNotLurePredictiveFromAPToAP(t *testing.T) {
	measured := 0
	for seed := range 100 {
		s := testcase.Building(24, 80, seed)
		for _, row := range s.Survey.GainDB {
			for place, gain := range row {
				if gain < -95 && place > 0 {
					row[place] = math.Inf(-1)
				}
			}
		}
		s.TargetSE = 0.5
		measured += len(solve(s, plan.Predictive).Measured)
	}
	if measured > 440 {
		t.Errorf("%d APs measured", measured)
	}
}

func TestPredictiveWakesLessAsWakingCostsMore(t *testing.T) {
	var measured []int
	for _, wakeS := range []float64{0, 0.05, 1} {
		count := 0
		for seed := range 20 {
			s := testcase.Network(7, 15, 2, seed)
			s.WakeS = wakeS
			r := solve(s, plan.Predictive)
			count += len(r.Measured)
			for _, step := range r.Steps {
				if step.Odds != nil && step.Odds.SavingW > step.Odds.PriceW != (step.Kind == plan.StepPredict) {
					t.Errorf("seed %d: %s at odds %+v", seed, step.Kind, step.Odds)
				}
			}
			if stop := r.Steps[len(r.Steps)-2]; stop.Kind != plan.StepStop || stop.Law == nil {
				t.Errorf("seed %d ends with %+v", seed, stop)
			}
		}
		measured = append(measured, count)
	}
	if measured[0] <= measured[1] || measured[1] <= measured[2] {
		t.Errorf("measured %v", measured)
	}
}

func TestAHopelessLargeNetworkWakesTheRestAtOnce(t *testing.T) {
	for _, s := range []scenario.Scenario{testcase.Network(41, 90, 9, 1), testcase.Network(5, 200, 15, 1)} {
		for _, method := range []plan.Method{plan.Paper, plan.Predictive} {
			r := solve(s, method)
			if err := checkPromises(s, testcase.Rows(s), r); err != nil || r.Status != plan.Infeasible || len(r.Steps) > 12 || r.Steps[len(r.Steps)-2].Reason != "hopeless" {
				t.Errorf("%s: %s after %d steps, %v", method, r.Status, len(r.Steps), err)
			}
		}
	}
	if wakes := stepsOf(solve(testcase.Network(5, 128, 15, 1), plan.Paper), plan.StepWake); len(wakes) < 120 {
		t.Errorf("within the sliders' reach every wake is a step, but there are %d", len(wakes))
	}
}

func TestPredictiveFindsAPlanThatPlacesHide(t *testing.T) {
	s := testcase.Network(2, 9, 1, 4)
	s.AreaM = 200e3
	s.ShadowingDB = slices.Repeat([][]float64{{0, 0}}, 9)
	s.ShadowingDB[5] = []float64{70, 70}
	r := solve(s, plan.Predictive)
	if r.Status != plan.OK || !slices.Equal(r.Serving, []int{5}) || r.Steps[0].Reason != "no_plan" {
		t.Errorf("status %s, serving %v, first step %+v", r.Status, r.Serving, r.Steps[0])
	}
}

func TestPredictiveBeatsThePaperOnALargeNetwork(t *testing.T) {
	var powerSaved float64
	var fewerMeasured int
	for seed := 1; seed <= 20; seed++ {
		s := testcase.Network(20, 100, 1.5, seed)
		paper, predictive := solve(s, plan.Paper), solve(s, plan.Predictive)
		powerSaved += paper.TotalPowerW - predictive.TotalPowerW
		fewerMeasured += len(paper.Measured) - len(predictive.Measured)
	}
	if powerSaved <= 0 || fewerMeasured <= 0 {
		t.Errorf("saved %g W and %d measurements", powerSaved, fewerMeasured)
	}
}
