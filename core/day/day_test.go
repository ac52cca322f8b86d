package day

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

func trace(s scenario.Scenario, decisions int) (moments []Moment, ledger Ledger) {
	ledger = testcase.Must(Run(context.Background(), Config{Scenario: s, Decisions: decisions, Methods: plan.Methods()}, func(m Moment, _ Ledger) error {
		m.Network = nil
		moments = append(moments, m)
		return nil
	}))
	return moments, ledger
}

func TestTheLedgerIsTheTraceBookedByHand(t *testing.T) {
	s := testcase.Network(7, 9, 2.5, 2)
	s.WakeS, s.IntervalS = 3, 20
	moments, ledger := trace(s, 60)
	for _, method := range plan.Methods() {
		var servingW, lowerBoundW float64
		var served []int
		wakes, impossible := 0, 0
		for _, m := range moments {
			p := m.Plans[method]
			for _, l := range p.Measured {
				if !slices.Contains(served, l) {
					wakes++
				}
			}
			servingW, lowerBoundW, served = servingW+p.TotalPowerW/60, lowerBoundW+m.Plans[plan.Optimal].TotalPowerW/60, p.Serving
			if p.Status == plan.Infeasible {
				if impossible++; p.TotalPowerW != 45 || m.AlwaysOnW != 45 {
					t.Errorf("an impossible moment takes %g W", p.TotalPowerW)
				}
			}
		}
		bill, wakingW := ledger.Methods[method], float64(wakes)*5*3/20/60
		if bill.Wakes != wakes || !testcase.Near(bill.KWh, (servingW+wakingW)*0.024, 1e-12) || !testcase.Near(bill.WakingKWh, wakingW*0.024, 1e-12) ||
			!testcase.Near(ledger.FloorKWh, lowerBoundW*0.024, 1e-12) || ledger.Impossible != impossible || impossible == 0 || impossible == 60 {
			t.Errorf("%s: %+v, by hand %g W + %g W with %d impossible", method, ledger, servingW, wakingW, impossible)
		}
	}
}

func TestATracedMomentSolvesTheSame(t *testing.T) {
	for _, s := range []scenario.Scenario{scenario.Default(), testcase.Building(10, 50, 1)} {
		moments, _ := trace(s, 16)
		for _, m := range moments {
			files := []scenario.Scenario{testcase.Must(scenario.Parse(testcase.Must(json.Marshal(m.Scenario))))}
			if s.Survey != nil {
				files = append(files, files[0])
				files[1].Survey, files[1].ShadowingDB = s.Survey, nil
			}
			for _, file := range files {
				r := testcase.Must(plan.Solve(t.Context(), testcase.Must(channel.New(file)), plan.Options{Method: plan.Optimal}))
				if !testcase.Near(r.TotalPowerW, m.FloorW, 1e-9) {
					t.Errorf("at %g h: %g W, but the lower bound is %g W", m.Hour, r.TotalPowerW, m.FloorW)
				}
			}
		}
	}
}

func TestTheFieldHasItsSpreadAndCorrelation(t *testing.T) {
	const fields, places, reachM = 200, 100, 50
	for _, metres := range []float64{0, 10, 50, 150} {
		product := 0.0
		for l := range fields {
			draw := draws(1, streamField, l)
			f := newField(draw, reachM)
			for range places {
				x, y := 5000*draw(), 5000*draw()
				product += f.at(x, y) * f.at(x+0.6*metres, y+0.8*metres) / (fields * places)
			}
		}
		if want := math.Exp(-metres / reachM); math.Abs(product-want) > 0.03 {
			t.Errorf("over %g m: %g, want %g", metres, product, want)
		}
	}
}

func TestUsersWalkStraightWithinTheAreaAsTrafficAllows(t *testing.T) {
	s := testcase.Network(100, 2, 1, 5)
	w, straight := newTimeline(s, 240), 0
	for d := range 239 {
		from, to := w.walked(3, float64(d)), w.walked(3, float64(d+1))
		if step := from.Distance(to); step > 10.002 || min(to.X, to.Y) < 0 || max(to.X, to.Y) > 500 {
			t.Fatalf("from %v to %v", from, to)
		} else if step > 9.998 {
			straight++
		}
	}
	active := []int{w.active(0), w.active(60), w.active(185), w.active(220)}
	if straight < 225 || w.walked(3, 0) != s.Place(scenario.User)[3] || !slices.Equal(active, []int{79, 15, 84, 100}) {
		t.Errorf("%d straight steps; %v active", straight, active)
	}
}

func TestPredictiveSettlesWhenNothingChanges(t *testing.T) {
	for seed := range 10 {
		s := testcase.Network(7, 15, 1+float64(seed%3)/2, seed)
		s.SpeedMS, s.Traffic.Shares, s.LocationErrorM = 0, slices.Repeat([]float64{1}, 24), float64(seed%2*60)
		moments, _ := trace(s, 20)
		for _, m := range moments[8:] {
			if woken := m.Plans[plan.Predictive].Woken; len(woken) > 0 {
				t.Errorf("seed %d: decision %d wakes %v", seed, m.Decision, woken)
			}
		}
	}
}

// Given only the moments so far, with every AP that it left asleep made 40 dB stronger, it must do the same.
func TestPredictiveSeesNeitherTheFutureNorASleepingAP(t *testing.T) {
	start := warm(scenario.Default())
	start.MarginDB = 0.05
	moments, _ := trace(start, 80)
	var memory plan.Memory
	for _, m := range moments {
		want, s := m.Plans[plan.Predictive], m.Scenario
		s.Seed++
		for l, row := range s.ShadowingDB {
			if !slices.Contains(want.Measured, l) {
				s.ShadowingDB[l] = slices.Repeat([]float64{40}, len(row))
			}
		}
		got := testcase.Must(plan.Solve(t.Context(), testcase.Must(channel.New(s)), plan.Options{Method: plan.Predictive, Memory: &memory}))
		if !slices.Equal(got.Measured, want.Measured) || got.TotalPowerW != want.TotalPowerW {
			t.Fatalf("decision %d: measured %v, want %v", m.Decision, got.Measured, want.Measured)
		}
	}
}

func TestPredictiveStaysNearTheLowerBound(t *testing.T) {
	_, l := trace(scenario.Default(), DefaultDecisions)
	above := func(method plan.Method) float64 { return l.Methods[method].KWh/l.FloorKWh - 1 }
	if above(plan.Predictive) > 0.03 || above(plan.Paper) < 0.1 || above(plan.Optimal) < above(plan.Paper) || !l.FloorProven {
		t.Errorf("got %+v", l)
	}
	optimum, paper := l.Methods[plan.Optimal], l.Methods[plan.Paper]
	if even := optimum.BreakEven(paper); !testcase.Near(optimum.At(even), paper.At(even), 1e-12) || even < 3 || even > 6 || optimum.At(1) != optimum.KWh {
		t.Errorf("the optimum and the paper's method break even at %g times the interval", even)
	}
}

func TestADayRepeatsOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone, _ := trace(scenario.Default(), 40)
	runtime.GOMAXPROCS(5)
	if shared, _ := trace(scenario.Default(), 40); !reflect.DeepEqual(alone, shared) {
		t.Error("the traces differ")
	}
}

func TestALowerBoundOutOfReachIsMarked(t *testing.T) {
	moments, ledger := trace(testcase.Network(24, 70, 1.5, 1), 1)
	if m := moments[0]; ledger.FloorProven || ledger.Unproven != 1 || m.Plans[plan.Optimal].Status != plan.TimeLimit {
		t.Errorf("got %+v", ledger)
	}
}

func TestADayCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Run(ctx, Config{Scenario: scenario.Default(), Decisions: MaxDecisions, Methods: plan.Methods()}, func(Moment, Ledger) error { cancel(); return nil })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkTheDefaultDay(b *testing.B) {
	for b.Loop() {
		testcase.Must(Run(b.Context(), Config{Scenario: scenario.Default(), Decisions: DefaultDecisions, Methods: plan.Methods()}, nil))
	}
}
