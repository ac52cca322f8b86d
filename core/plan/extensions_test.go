package plan_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

func curveOf(t *testing.T, s scenario.Scenario) ([]plan.CurvePoint, bool) {
	t.Helper()
	curve, wallProven, err := plan.Curve(t.Context(), testcase.Must(channel.New(s)))
	if err != nil {
		t.Fatal(err)
	}
	return curve, wallProven
}

func TestCasesBeyondThePapersModel(t *testing.T) {
	for _, c := range testcase.Extensions(t) {
		rows := testcase.Rows(c.Scenario)
		for _, method := range everyMethod() {
			r := solve(c.Scenario, method)
			if err := checkPromises(c.Scenario, rows, r); err != nil || string(r.Status) != c.Status {
				t.Errorf("%s, %s: %s, %v", c.Name, method, r.Status, err)
			}
			if method == plan.Paper && c.Paper.Serving != nil && !(slices.Equal(r.Serving, c.Paper.Serving) && testcase.Near(r.TotalPowerW, c.Paper.TotalPowerW, 1e-5)) {
				t.Errorf("%s: %v serve for %g W, want %+v", c.Name, r.Serving, r.TotalPowerW, c.Paper)
			}
			if method == plan.Optimal && c.Optimal != nil && !testcase.Near(r.TotalPowerW, c.Optimal.TotalPowerW, 1e-5) {
				t.Errorf("%s: the optimum is %g W, want %g W", c.Name, r.TotalPowerW, c.Optimal.TotalPowerW)
			}
		}
		if c.Curve == nil {
			continue
		}
		curve, _ := curveOf(t, c.Scenario)
		for i, want := range c.Curve {
			if len(curve) != len(c.Curve) || curve[i].APs != want.APs || !testcase.Near(curve[i].TransmitPowerW, want.TransmitPowerW, 1e-4) {
				t.Fatalf("%s: the curve is %+v, want %+v", c.Name, curve, c.Curve)
			}
		}
	}
}

func TestTheCurveIsTheBestOfEverySubset(t *testing.T) {
	curves := 0
	for seed := range 120 {
		s := testcase.Varied(seed)
		if s.APs.Len() > 8 {
			continue
		}
		network, leastW := testcase.Must(channel.New(s)), map[int]float64{}
		for mask := 1; mask < 1<<s.APs.Len(); mask++ {
			var aps []int
			for rest := uint(mask); rest > 0; rest &= rest - 1 {
				aps = append(aps, bits.TrailingZeros(rest))
			}
			if testcase.Must(plan.Meets(t.Context(), network, aps)) {
				r := testcase.Must(plan.Serve(t.Context(), network, aps))
				if best, found := leastW[len(aps)]; !found || r.TransmitPowerW < best {
					leastW[len(aps)] = r.TransmitPowerW
				}
			}
		}
		curve, wallProven := curveOf(t, s)
		bestW := math.Inf(1)
		for _, point := range curve {
			bestW = min(bestW, point.TotalPowerW)
			if !point.Proven || len(point.Serving) != point.APs || !testcase.Near(point.TransmitPowerW, leastW[point.APs], 1e-5) {
				t.Errorf("seed %d: got %+v, want %g W", seed, point, leastW[point.APs])
			}
		}
		if len(curve) != len(leastW) || !wallProven || len(curve) > 0 && !testcase.Near(bestW, solve(s, plan.Optimal).TotalPowerW, 1e-5) {
			t.Errorf("seed %d: got %+v, want %v", seed, curve, leastW)
		}
		curves += min(1, len(curve))
	}
	if curves < 30 {
		t.Errorf("only %d networks had a curve", curves)
	}
}

func TestALargeCurveSaysWhatIsNotProven(t *testing.T) {
	curve, wallProven := curveOf(t, testcase.Network(20, 60, 1.5, 1))
	if wallProven || curve[0].Proven || !curve[len(curve)-1].Proven || curve[len(curve)-1].APs != 60 {
		t.Errorf("the wall's proof is %v, and the curve %+v", wallProven, curve)
	}
}

func TestTheNaiveMethods(t *testing.T) {
	firstWoken := map[int]bool{}
	for seed := range 40 {
		s := testcase.Network(7, 15, 1.5, seed)
		random, allOn := solve(s, "random"), solve(s, "all-on")
		woken := stepsOf(random, plan.StepMeasure)
		firstWoken[woken[0].APs[0]] = true
		allButLast := slices.DeleteFunc(slices.Clone(random.Measured), func(l int) bool { return l == woken[len(woken)-1].APs[0] })
		network := testcase.Must(channel.New(s))
		if testcase.Must(plan.Meets(t.Context(), network, allButLast)) {
			t.Errorf("seed %d: random woke more than it needed: %v", seed, random.Measured)
		}
		if s.TargetSE = 1; stepsOf(solve(s, "random"), plan.StepMeasure)[0].APs[0] != woken[0].APs[0] {
			t.Errorf("seed %d: the same network has another order", seed)
		}
		if wantW, _, _ := plan.AllOn(t.Context(), network); len(allOn.Serving) != 15 || !testcase.Near(allOn.TotalPowerW, wantW, 1e-12) {
			t.Errorf("seed %d: all-on has %v, for %g W", seed, allOn.Serving, allOn.TotalPowerW)
		}
	}
	if len(firstWoken) < 10 {
		t.Errorf("random starts from %v alone", firstWoken)
	}
}

func TestRandomLeavesNoSpareAPAwake(t *testing.T) {
	slept := 0
	for seed := range 30 {
		s := testcase.Network(7, 15, 1.75, seed)
		r := solve(s, "random")
		slept += len(r.Measured) - len(r.Serving)
		for j, ap := range r.Serving {
			others := slices.Delete(slices.Clone(r.Serving), j, j+1)
			if without := testcase.Must(plan.Serve(t.Context(), testcase.Must(channel.New(s)), others)); without.Status == plan.OK && without.TotalPowerW < r.TotalPowerW {
				t.Errorf("seed %d: AP %d could sleep", seed, ap)
			}
		}
	}
	if slept == 0 {
		t.Error("no AP ever slept again")
	}
}
