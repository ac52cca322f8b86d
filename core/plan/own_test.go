package plan_test

import (
	"context"
	"fmt"
	"log"
	"reflect"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

// inOrder goes on from the APs that are awake, and wakes others in their order until the targets are met.
type inOrder struct{}

func (inOrder) Decide(probe *plan.Probe) ([]int, error) {
	aps := probe.Awake()
	for next := 0; ; next++ {
		if solution, _, err := probe.Try(aps...); err != nil || solution.Feasible {
			return aps, err
		}
		if next == probe.Scenario().APs.Len() {
			return nil, nil
		}
		if !slices.Contains(aps, next) {
			aps = append(aps, next)
		}
	}
}

// A method of your own, on one network, in a sweep and through a day.
func ExampleDecider() {
	ctx, s := context.Background(), scenario.Default()
	own := []plan.Definition{{Name: "mine", New: func() plan.Decider { return inOrder{} }}}

	network, err := channel.New(s)
	if err != nil {
		log.Fatal(err)
	}
	result, err := plan.Solve(ctx, network, plan.Options{Method: "mine", Own: own})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("serving:", result.Serving)

	methods := []plan.Method{"mine", plan.Optimal}
	rows, err := sweep.Run(ctx, sweep.Config{Scenario: s, Drops: 20, TargetsSE: []float64{1.5}, Methods: methods, Own: own}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("gap: %.0f%%\n", 100**rows[0].Gap)

	ledger, err := day.Run(ctx, day.Config{Scenario: s, Decisions: 24, Methods: methods, Own: own}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("a day: %.2f kWh\n", ledger.Methods["mine"].KWh)
	// Output:
	// serving: [0 1 2 3]
	// gap: 21%
	// a day: 0.49 kWh
}

type decideFunc func(*plan.Probe) ([]int, error)

func (f decideFunc) Decide(p *plan.Probe) ([]int, error) { return f(p) }

func solveOwn(s scenario.Scenario, memory *plan.Memory, decide decideFunc) (plan.Result, error) {
	own := []plan.Definition{{Name: "own", New: func() plan.Decider { return decide }}}
	return plan.Solve(context.Background(), testcase.Must(channel.New(s)), plan.Options{Method: "own", Own: own, Memory: memory})
}

func TestEveryAPNamedToTheProbeIsBilled(t *testing.T) {
	s := testcase.Network(7, 15, 0.25, 1)
	r := testcase.Must(solveOwn(s, nil, func(p *plan.Probe) ([]int, error) {
		rows, _ := p.Measure(9, 3)
		clear(rows[1].B) // which must not reach the network
		p.Try(5)
		p.Slacks(7, 5)
		return []int{12, 3}, nil
	}))
	if err := checkPromises(s, testcase.Rows(s), r); err != nil || fmt.Sprint(r.Status, r.Measured, r.Serving) != "ok[3 5 7 9 12] [3 12]" {
		t.Errorf("%s, %v measured, %v serving; %v", r.Status, r.Measured, r.Serving, err)
	}
}

func answering(aps ...int) decideFunc { return func(*plan.Probe) ([]int, error) { return aps, nil } }

func TestAFailureIsBilledExactlyAsServingFromEveryAP(t *testing.T) {
	s := testcase.Network(7, 15, 2, 1)
	s.FixedPowerW, s.SleepShare = 1e-6, 0.3 // so that the amplifiers are nearly the whole bill
	want := testcase.Must(solveOwn(s, nil, answering(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14)))
	for _, serving := range [][]int{nil, {0}} {
		r := testcase.Must(solveOwn(s, nil, answering(serving...)))
		if last := r.Steps[len(r.Steps)-1]; r.Status != plan.Short || len(r.ShortUsers) == 0 || last.Kind != plan.StepShort || last.Reason != "failed" {
			t.Errorf("%v: %s, with %v missing their targets, after %+v", serving, r.Status, r.ShortUsers, last)
		}
		r.Status, r.ShortUsers, r.Steps, r.Seconds = want.Status, nil, want.Steps, want.Seconds
		if !reflect.DeepEqual(r, want) {
			t.Errorf("%v: got %+v, want %+v", serving, r, want)
		}
	}
}

func TestNoMethodFailsWhereAllMust(t *testing.T) {
	for _, serving := range [][]int{nil, {0}} {
		r := testcase.Must(solveOwn(testcase.Network(7, 15, 9, 1), nil, answering(serving...)))
		if r.Status != plan.Infeasible || len(r.ShortUsers) == 0 || len(r.Measured) != len(serving) || len(r.Serving) > 0 {
			t.Errorf("%v: %s, with %v measured", serving, r.Status, r.Measured)
		}
	}
}

func TestAnAnswerMustNameAPsThatExist(t *testing.T) {
	for want, serving := range map[string][]int{"no AP 15": {15}, "no AP -1": {-1}, "AP 2 is named twice": {2, 2}} {
		_, err := solveOwn(scenario.Default(), nil, func(*plan.Probe) ([]int, error) { return serving, nil })
		testcase.WantError(t, err, want)
	}
}

func TestAMethodIsToldNothingThatGivesAGainAway(t *testing.T) {
	drawn := testcase.Must(scenario.Default().Remove(scenario.User, 0))
	drawn.Seed, drawn.LocationErrorM = 77, 20
	for _, s := range []scenario.Scenario{drawn, withShadowing(drawn, nil), testcase.Building(6, 20, 77), withOwnStatistics(drawn)} {
		solveOwn(s, nil, func(p *plan.Probe) ([]int, error) {
			known := p.Scenario()
			if known.Seed != 0 || known.ShadowingDB != nil || known.Survey != nil || known.Statistics != nil {
				t.Errorf("it knows %+v", known)
			}
			for k, user := range known.Users.List {
				if user.SeedIndex != nil || s.Statistics == nil && user.X != s.Located()[k].X {
					t.Errorf("it knows user %+v", user)
				}
			}
			return nil, nil
		})
	}
}

func TestAMarginReachesAMethodAsRaisedTargetsAndIsNotBilled(t *testing.T) {
	const threefoldDB = 10 * 0.47712125471966244
	// With half of a block left for data, SE 0.5 is an SINR of 1, and SE 1 one of 3. A margin of 25 dB is impossible.
	for _, c := range []struct{ symbols, targetSE, marginDB, wantSE float64 }{{0, 1, threefoldDB, 2}, {14, 0.5, threefoldDB, 1}, {0, 1, 25, 1}} {
		s, marginDB, wantSE := testcase.Network(7, 15, c.targetSE, 1), c.marginDB, c.wantSE
		s.MarginDB, s.CoherenceSymbols = marginDB, int(c.symbols)
		r := testcase.Must(solveOwn(s, new(plan.Memory), func(p *plan.Probe) ([]int, error) {
			if known := p.Scenario(); !testcase.Near(known.Targets()[3], wantSE, 1e-12) || known.MarginDB != 0 {
				t.Errorf("at %g dB it is told %v and %g dB", marginDB, known.Targets(), known.MarginDB)
			}
			return inOrder{}.Decide(p)
		}))
		if err := checkPromises(s, testcase.Rows(s), r); err != nil || !testcase.Near(r.AchievedSE[0], c.targetSE, 1e-6) || len(r.Measured) != len(r.Serving) {
			t.Errorf("at %g dB: SE %v from %v; %v", marginDB, r.AchievedSE, r.Measured, err)
		}
	}
}

func TestAMarginLeavesNoBoundAboveTheTrueOptimum(t *testing.T) {
	s := testcase.Network(7, 15, 1, 1)
	leastW := solve(s, plan.Optimal).TotalPowerW
	s.MarginDB = 5
	r := testcase.Must(plan.Solve(t.Context(), testcase.Must(channel.New(s)), plan.Options{Method: plan.Optimal, Memory: new(plan.Memory)}))
	if r.TotalPowerW < leastW+1 || r.LowerBoundW > leastW {
		t.Errorf("it takes %g W with a bound of %g W, and the true optimum %g W", r.TotalPowerW, r.LowerBoundW, leastW)
	}
}

func TestAMethodIsNotToldAFilesChannels(t *testing.T) {
	s := testcase.Must(scenario.Parse([]byte(`{"antennas": 2, "target_se": 0.5, "gain_db": [[-80]],
		"correlation": {"re": [[[[1, 0.5], [0.5, 1]]]], "im": [[[[0, 0], [0, 0]]]]}}`)))
	r := testcase.Must(solveOwn(s, nil, func(p *plan.Probe) ([]int, error) {
		if known := p.Scenario(); known.Correlation != nil || known.GainDB != nil {
			t.Errorf("it is told %v and %v", known.Correlation, known.GainDB)
		}
		return []int{0}, nil
	}))
	if r.Method != "own" || r.Status != plan.OK {
		t.Errorf("got %+v", r)
	}
}

func TestAMethodsNameMustBeItsOwn(t *testing.T) {
	for name, want := range map[plan.Method]string{"drop": "taken", "all": "taken", "manual": "taken", "": "letters", "=x": "letters", "a,b": "letters", "-a": "letters"} {
		_, err := plan.Find(plan.Paper, plan.Definition{Name: name, New: func() plan.Decider { return inOrder{} }})
		testcase.WantError(t, err, want)
	}
}
