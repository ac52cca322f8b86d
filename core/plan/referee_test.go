package plan_test

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

func TestAProbeExpiresWithItsDecision(t *testing.T) {
	var kept *plan.Probe
	testcase.Must(solveOwn(scenario.Default(), nil, func(p *plan.Probe) ([]int, error) {
		kept = p
		return inOrder{}.Decide(p)
	}))
	rows, measuring := kept.Measure(14)
	_, _, trying := kept.Try(14)
	_, slacking := kept.Slacks(14)
	gains, gaining := kept.Gains(14)
	_, consulting := kept.Consult(t.Context(), inOrder{})
	for i, err := range []error{measuring, trying, slacking, gaining, consulting, kept.Offer([]int{14}, nil), context.Cause(kept.Context())} {
		if !errors.Is(err, plan.ErrExpired) || rows != nil || gains != nil {
			t.Errorf("call %d: %v", i, err)
		}
	}
}

func TestAMethodsCrashIsAnErrorThatNamesIt(t *testing.T) {
	for want, start := range map[string]func() plan.Decider{
		"method own crashed: its New returned nil": func() plan.Decider { return nil },
		"method own crashed: in New":               func() plan.Decider { panic("in New") },
		"method own crashed: runtime error":        func() plan.Decider { return decideFunc(nil) },
	} {
		config := sweep.Config{Scenario: scenario.Default(), Drops: 4, TargetsSE: []float64{1}, Methods: []plan.Method{"own"}, Own: []plan.Definition{{Name: "own", New: start}}}
		_, err := sweep.Run(t.Context(), config, nil)
		testcase.WantError(t, err, want)
	}
}

func TestABuiltInMethodIsTheSameUnderAnyNameOrWrapping(t *testing.T) {
	placeless := testcase.Network(4, 8, 1, 1)
	placeless.Statistics = withOwnStatistics(placeless).Statistics
	for _, d := range plan.Builtin() {
		renamed := d
		renamed.Name = "own"
		wrapped := plan.Definition{Name: "own", New: func() plan.Decider {
			return decideFunc(func(p *plan.Probe) ([]int, error) {
				serving, err := d.New().Decide(p)
				if err != nil {
					return nil, fmt.Errorf("wrapped: %w", err)
				}
				return serving, nil
			})
		}}
		for _, s := range []scenario.Scenario{testcase.Network(7, 15, 2, 1), testcase.Network(7, 15, 9, 1), testcase.Network(41, 12, 9, 1), placeless, withOwnStatistics(scenario.Default())} {
			network := testcase.Must(channel.New(s))
			want, unable := plan.Solve(t.Context(), network, plan.Options{Method: d.Name})
			for _, own := range []plan.Definition{renamed, wrapped} {
				got, err := plan.Solve(t.Context(), network, plan.Options{Method: "own", Own: []plan.Definition{own}})
				if unable != nil {
					testcase.WantError(t, err, "method own needs")
				} else if err != nil || outcome(got) != strings.Replace(outcome(want), string(d.Name), "own", 1) {
					t.Errorf("%s: got %s and %v, want %s", d.Name, outcome(got), err, outcome(want))
				}
			}
		}
	}
}

func TestEveryMethodGetsTheShortcutForImpossibleTargets(t *testing.T) {
	r := testcase.Must(solveOwn(testcase.Network(5, 200, 15, 1), nil, inOrder{}.Decide))
	if r.Status != plan.Infeasible || len(r.Measured) != 200 || len(r.Steps) != 11 || r.Steps[9].Reason != "hopeless" {
		t.Errorf("%s after %d steps", r.Status, len(r.Steps))
	}
	// With a plan to be found, the look at every AP leaves no trace.
	if r := testcase.Must(solveOwn(testcase.Network(41, 90, 0.5, 1), nil, inOrder{}.Decide)); r.Status != plan.OK || !slices.Equal(r.Measured, r.Serving) {
		t.Errorf("%s, with %v measured", r.Status, r.Measured)
	}
}

func TestNothingThatAProbeReturnsIsTheRefereesOwn(t *testing.T) {
	s := scenario.Default()
	s.Region, s.Traffic = &scenario.Region{Width: 500, Height: 500}, scenario.Traffic{Shares: slices.Repeat([]float64{1}, 24)}
	network, memory := testcase.Must(channel.New(s)), new(plan.Memory)
	look := func(p *plan.Probe, spoil bool) string {
		known, awake, measured := p.Scenario(), p.Awake(), p.Measured()
		row, predicted, gains := testcase.Must(p.Measure(3))[0], testcase.Must(p.Predict(9)), testcase.Must(p.Gains(3))
		seen := fmt.Sprint(known.APs, known.Users, *known.Region, known.Traffic, awake, measured, *row, *predicted, gains)
		if spoil {
			*known.Region = scenario.Region{}
			clear(known.APs.List)
			clear(known.Users.List)
			clear(awake)
			clear(measured)
			for _, values := range [][]float64{known.Traffic.Shares, row.B, row.V, predicted.B, predicted.V, gains} {
				clear(values)
			}
		}
		return seen
	}
	own := []plan.Definition{{Name: "own", New: func() plan.Decider {
		return decideFunc(func(p *plan.Probe) ([]int, error) {
			aps := []int{0, 1, 2, 3, 4, 5}
			solution, _, _ := p.Try(aps...)
			if before, after := look(p, true), look(p, false); before != after {
				t.Errorf("it saw %s, and then %s", before, after)
			}
			err := errors.Join(p.Offer(aps, solution.RhoW), p.Record(plan.Step{Kind: plan.StepTry, APs: aps, RhoW: solution.RhoW}))
			clear(solution.RhoW[0])
			aps[0] = 99
			return []int{0, 1, 2, 3, 4, 5}, err
		})
	}}}
	for range 2 {
		r := testcase.Must(plan.Solve(t.Context(), network, plan.Options{Method: "own", Own: own, Memory: memory}))
		if err, tried := checkPromises(s, testcase.Rows(s), r), stepsOf(r, plan.StepTry)[0]; err != nil || !slices.Equal(tried.APs, r.Serving) || !slices.Equal(tried.RhoW[0], r.RhoW[0]) {
			t.Errorf("%v, after %+v", err, tried)
		}
	}
}

func TestWhatAMethodTellsIsChecked(t *testing.T) {
	aps := []int{0, 1, 2, 3}
	offering := func(factor float64) func(*plan.Probe) error {
		return func(p *plan.Probe) error {
			solution, _, _ := p.Try(aps...)
			for j, row := range solution.RhoW {
				solution.RhoW[j] = scaled(row, factor)
			}
			return p.Offer(aps, solution.RhoW)
		}
	}
	recording := func(step plan.Step) func(*plan.Probe) error {
		return func(p *plan.Probe) error { return p.Record(step) }
	}
	for want, tell := range map[string]func(*plan.Probe) error{
		"misses the target of user": offering(0.999),
		"within its cap":            offering(1e9),
		"7 powers from 0":           offering(math.NaN()),
		"misses a target":           func(p *plan.Probe) error { return p.Offer([]int{0}, nil) },
		"ascending":                 func(p *plan.Probe) error { return p.Offer([]int{3, 2, 1, 0}, nil) },
		"a number of watts":         func(p *plan.Probe) error { return p.Bound(math.NaN(), true) },
		"a method can record":       recording(plan.Step{Kind: plan.StepServe}),
		"needs AP":                  recording(plan.Step{Kind: plan.StepSleep}),
		"from 0 to 14":              recording(plan.Step{Kind: plan.StepRank, APs: []int{15}}),
		"about the 7 users":         recording(plan.Step{Kind: plan.StepTry, Slacks: []float64{1}}),
		"measured APs":              recording(plan.Step{Kind: plan.StepTry, APs: []int{0}, RhoW: [][]float64{make([]float64, 7)}}),
		"not finite":                recording(plan.Step{Kind: plan.StepTry, TotalPowerW: math.Inf(1)}),
	} {
		_, err := solveOwn(scenario.Default(), nil, func(p *plan.Probe) ([]int, error) { return aps, tell(p) })
		testcase.WantError(t, err, want)
	}
}

func TestWhatAConsultedMethodMeasuresIsBilled(t *testing.T) {
	s := testcase.Network(7, 15, 1, 1)
	r := testcase.Must(solveOwn(s, nil, func(p *plan.Probe) ([]int, error) {
		return p.Consult(p.Context(), testcase.Must(plan.Find(plan.Optimal)).New())
	}))
	if len(r.Measured) != 15 || !slices.Equal(r.Serving, solve(s, plan.Optimal).Serving) {
		t.Errorf("%v measured, %v serving", r.Measured, r.Serving)
	}
}

func TestAMethodCannotHaveANetworkLeftOutByCallingItUnproven(t *testing.T) {
	own := []plan.Definition{{Name: "own", New: func() plan.Decider {
		return decideFunc(func(p *plan.Probe) ([]int, error) {
			p.Bound(0, false)
			return inOrder{}.Decide(p)
		})
	}}}
	rows := testcase.Must(sweep.Run(t.Context(), sweep.Config{Scenario: scenario.Default(), Drops: 3, TargetsSE: []float64{1}, Methods: []plan.Method{"own"}, Own: own}, nil))
	if rows[0].Drops != 3 || rows[0].Unproven != 0 {
		t.Errorf("got %+v", rows[0])
	}
}

func TestTheDocsOfTheProbeListEveryCall(t *testing.T) {
	docs := string(testcase.Must(os.ReadFile("types.go")))
	for call := range reflect.TypeFor[*plan.Probe]().Methods() {
		if !strings.Contains(docs, "//\t"+call.Name+"(") {
			t.Errorf("go doc does not show %s", call.Name)
		}
	}
}

// The referee's other names reach the network with no probe, so a built-in method must not use them.
func TestBuiltInMethodsUseOnlyWhatAnyMethodCan(t *testing.T) {
	public, arithmetic := string(testcase.Must(os.ReadFile("types.go"))), []string{"DecideFunc", "Every", "TotalW"}
	for _, path := range testcase.Must(filepath.Glob("internal/*/*.go")) {
		for node := range ast.Preorder(testcase.Must(parser.ParseFile(token.NewFileSet(), path, nil, 0))) {
			use, ok := node.(*ast.SelectorExpr)
			if !ok || fmt.Sprint(use.X) != "referee" {
				continue
			}
			if name := use.Sel.Name; !strings.Contains(public, "= referee."+name) && !strings.HasPrefix(name, "Reason") && !slices.Contains(arithmetic, name) {
				t.Errorf("%s uses referee.%s", path, name)
			}
		}
	}
}

func TestAskingForAnAPsGainsWakesIt(t *testing.T) {
	r := testcase.Must(solveOwn(scenario.Default(), nil, func(p *plan.Probe) ([]int, error) {
		testcase.Must(p.Gains(14))
		return inOrder{}.Decide(p)
	}))
	if !slices.Contains(r.Measured, 14) || slices.Contains(r.Serving, 14) {
		t.Errorf("%v measured, %v serving", r.Measured, r.Serving)
	}
}

func TestAProofHoldsOnlyForThePlanOffered(t *testing.T) {
	r := testcase.Must(solveOwn(scenario.Default(), nil, func(p *plan.Probe) ([]int, error) {
		offered := testcase.Must(inOrder{}.Decide(p))
		return append(offered, 14), errors.Join(p.Offer(offered, nil), p.Bound(1, true))
	}))
	if r.Status != plan.TimeLimit {
		t.Errorf("got %s", r.Status)
	}
}
