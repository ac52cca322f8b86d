package plan_test

import (
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
)

// poorCurve is what a search that was cut short might leave: the first APs, for every other size that works.
func poorCurve(t *testing.T, network *channel.Network) (curve []plan.CurvePoint) {
	var aps []int
	for l := range network.Scenario().APs.Len() {
		aps = append(aps, l)
		if r := testcase.Must(plan.Serve(t.Context(), network, aps)); r.Status == plan.OK && l%2 == 0 {
			curve = append(curve, plan.CurvePoint{APs: l + 1, Serving: r.Serving, TransmitPowerW: r.TransmitPowerW})
		}
	}
	return curve
}

func TestACurveTakesInABetterPlan(t *testing.T) {
	for seed := range 20 {
		s := testcase.Network(7, 15, 1.75, seed)
		s.FixedPowerW = 0.01
		network := testcase.Must(channel.New(s))
		poor, best := poorCurve(t, network), solve(s, plan.Optimal)
		missed := testcase.Must(plan.Serve(t.Context(), network, []int{0}))
		if priced := testcase.Must(plan.PriceCurve(t.Context(), network, poor, false, missed)); priced.LeastProven ||
			len(priced.Points) != len(poor) {
			t.Errorf("seed %d: with no plan and no proof, got %+v", seed, priced)
		}
		priced := testcase.Must(plan.PriceCurve(t.Context(), network, poor, false, best, solve(s, plan.Paper)))
		if least := priced.Points[priced.Least]; !priced.LeastProven || !slices.Equal(least.Serving, best.Serving) ||
			!testcase.Near(least.TotalPowerW, best.TotalPowerW, 1e-12) {
			t.Errorf("seed %d: the least is %+v, want %v", seed, least, best.Serving)
		}
		for i, point := range priced.Points {
			r := testcase.Must(plan.Serve(t.Context(), network, point.Serving))
			if len(r.Serving) != point.APs || !testcase.Near(r.TransmitPowerW, point.TransmitPowerW, 1e-6) {
				t.Errorf("seed %d: %+v takes %g W", seed, point, r.TransmitPowerW)
			}
			if i > 0 && (point.APs <= priced.Points[i-1].APs || point.TransmitPowerW > priced.Points[i-1].TransmitPowerW) {
				t.Errorf("seed %d: %+v follows %+v", seed, point, priced.Points[i-1])
			}
		}
	}
}

func TestTheLeastTotalIsProvenOnlyIfNoSizeCanBeatIt(t *testing.T) {
	s := testcase.Network(7, 6, 1, 1)
	s.FixedPowerW, s.Delta = 1, 1
	network := testcase.Must(channel.New(s))
	point := func(aps int, transmitW float64, isProven bool) plan.CurvePoint {
		return plan.CurvePoint{APs: aps, TransmitPowerW: transmitW, Proven: isProven}
	}
	for name, c := range map[string]struct {
		curve            []plan.CurvePoint
		wallProven, want bool
	}{
		"all proven": {[]plan.CurvePoint{point(2, 3, true), point(3, 1, true), point(4, 0.5, true)}, true, true},
		"the wall in doubt": {[]plan.CurvePoint{point(2, 2.5, true), point(3, 1, true), point(4, 0.5, true)}, false,
			false},
		"a smaller in doubt":   {[]plan.CurvePoint{point(2, 3, false), point(3, 1, true), point(4, 0.5, true)}, true, false},
		"a dear one in doubt":  {[]plan.CurvePoint{point(2, 3, true), point(3, 1, true), point(4, 0.5, false)}, true, true},
		"a close one in doubt": {[]plan.CurvePoint{point(2, 3, true), point(3, 1.5, true), point(4, 1, false)}, true, false},
		"a size skipped":       {[]plan.CurvePoint{point(2, 3, true), point(4, 0.5, true)}, true, false},
	} {
		if got := testcase.Must(plan.PriceCurve(t.Context(), network, c.curve, c.wallProven)); got.LeastProven != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestABoundOnTheTotalProvesAPointOnlyIfItIsTight(t *testing.T) {
	s := testcase.Network(7, 15, 1.75, 1)
	for fixedW, want := range map[float64]bool{1e-4: true, 1e4: false} {
		s.FixedPowerW = fixedW
		priced := testcase.Must(plan.PriceCurve(t.Context(), testcase.Must(channel.New(s)), nil, false,
			solve(s, plan.Optimal)))
		if !priced.LeastProven || priced.Points[0].Proven != want {
			t.Errorf("at %g W, got %+v", fixedW, priced)
		}
	}
}
