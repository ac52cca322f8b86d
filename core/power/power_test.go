package power

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/internal/testcase"
)

// dualBound checks λ ≤ T(λ) from the definition, and returns the transmit power
// that the multipliers then prove necessary.
func dualBound(t *testing.T, rows []*channel.Row, targets []float64, capW float64, solution Solution) float64 {
	t.Helper()
	if slices.Min(solution.Lambda) < 0 || slices.Min(solution.Mu) < 0 {
		t.Fatalf("negative multipliers: %v, %v", solution.Lambda, solution.Mu)
	}
	for i, lambda := range solution.Lambda {
		reach := 0.0
		for l, row := range rows {
			d := 1 + solution.Mu[l]
			for k, v := range row.Leak(i) {
				d += solution.Lambda[k] * v
			}
			reach += row.B[i] * row.B[i] / d
		}
		if gamma := math.Expm1(targets[i] * math.Ln2); !(lambda*reach <= gamma*(1+2e-11)) {
			t.Fatalf("λ[%d] is %g times T(λ)", i, lambda*reach/gamma)
		}
	}
	return kernel.Sum(solution.Lambda) - capW*kernel.Sum(solution.Mu)
}

func TestASolverThatIsResetAnswersAsANewOne(t *testing.T) {
	var used Solver
	for seed := range 300 {
		s := testcase.Random(seed)
		rows := testcase.Rows(s)
		answers := func(solver *Solver) []any {
			return []any{testcase.Must(solver.LeastPower(t.Context(), rows)), testcase.Must(solver.Slacks(t.Context(), rows))}
		}
		used.Reset(s.Targets(), s.MaxPowerW)
		if got, want := answers(&used), answers(NewSolver(s.Targets(), s.MaxPowerW)); !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestLeastPowerProvesItsAnswer(t *testing.T) {
	var feasible, infeasible, capped int
	for seed := range 1500 {
		s := testcase.Random(seed)
		rows, targets := testcase.Rows(s), s.Targets()
		if seed%3 == 0 { // close under the max-min SE, where caps bind
			targets = slices.Repeat([]float64{0.98 * testcase.Must(MaxMinSE(t.Context(), rows, s.MaxPowerW))}, len(targets))
		}
		solver := NewSolver(targets, s.MaxPowerW)
		solution := testcase.Must(solver.LeastPower(t.Context(), rows))
		bound := dualBound(t, rows, targets, s.MaxPowerW, solution)
		if slacks := testcase.Must(solver.Slacks(t.Context(), rows)); (slices.Max(slacks) == 0) != solution.Feasible || slices.Min(slacks) < 0 {
			t.Errorf("seed %d: feasible is %v, with slacks %v", seed, solution.Feasible, slacks)
		}
		if !solution.Feasible {
			if infeasible++; bound <= float64(len(rows))*s.MaxPowerW {
				t.Errorf("seed %d: a bound of %g W refutes nothing", seed, bound)
			}
			continue
		}
		if feasible++; slices.Max(solution.Mu) > 0 {
			capped++
		}
		if err := testcase.CheckPowers(rows, solution.RhoW, targets, s.MaxPowerW); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		if primal := kernel.Sum(slices.Concat(solution.RhoW...)); !testcase.Near(primal, bound, 1e-7) || !testcase.Near(primal, solution.TransmitW, 1e-12) {
			t.Errorf("seed %d: primal %.12g, reported %.12g, dual %.12g", seed, primal, solution.TransmitW, bound)
		}
	}
	if min(feasible, infeasible, capped) < 100 {
		t.Errorf("too few of some kind: %d feasible, %d infeasible, %d capped", feasible, infeasible, capped)
	}
}

// The two methods for P3 share nothing but the rows.
func TestBothWaysToTheSlacksAgree(t *testing.T) {
	compared := 0
	for seed := range 600 {
		s := testcase.Random(seed)
		rows, solver := testcase.Rows(s), NewSolver(s.Targets(), s.MaxPowerW)
		if !testcase.Must(solver.respond(t.Context(), rows, responsesWorthTrying(rows))) {
			continue
		}
		compared++
		solver.interior.load(rows, solver.gamma, solver.capW)
		if err := solver.interior.solve(t.Context()); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		quick, slow := solver.response.slacks, solver.interior.best
		if math.Abs(kernel.Sum(quick)-kernel.Sum(slow)) > 1e-6 || !slices.EqualFunc(quick, slow, func(a, b float64) bool { return math.Abs(a-b) < 1e-4 }) {
			t.Errorf("seed %d: %v and %v", seed, quick, slow)
		}
	}
	if compared < 50 {
		t.Errorf("only %d compared", compared)
	}
}

// These strain the interior-point method's precision the most.
func TestSlacksWithTinyTargetsAndWideGains(t *testing.T) {
	for _, seed := range []int{746, 2005, 5963} {
		s := testcase.Harsh(seed)
		rows := testcase.Rows(s)
		target := testcase.Must(MaxMinSE(t.Context(), rows, s.MaxPowerW))
		for factor, wantZero := range map[float64]bool{0.7: true, 1.3: false} {
			slacks, err := NewSolver(slices.Repeat([]float64{target * factor}, s.Users.Len()), s.MaxPowerW).Slacks(t.Context(), rows)
			if err != nil || (kernel.Sum(slacks) == 0) != wantZero {
				t.Errorf("seed %d at %g: %v, %v", seed, factor, slacks, err)
			}
		}
	}
}

// The max-min powers all but meet a target a millionth higher, so its slacks are
// tiny. Giving up on a weak user, the plateau, costs a slack of 1.
func TestSlacksDoNotEndOnAPlateau(t *testing.T) {
	for _, seed := range []int{439338, 837777, 897906} {
		s := testcase.Harsh(seed)
		rows := testcase.Rows(s)
		target := testcase.Must(MaxMinSE(t.Context(), rows, s.MaxPowerW)) * (1 + 1e-6)
		slacks, err := NewSolver(slices.Repeat([]float64{target}, s.Users.Len()), s.MaxPowerW).Slacks(t.Context(), rows)
		if err != nil || kernel.Sum(slacks) > 1e-5 {
			t.Errorf("seed %d: %v, %v", seed, slacks, err)
		}
	}
}

func TestReferenceMaxMin(t *testing.T) {
	for _, c := range testcase.References(t) {
		if c.MaxMinSE == 0 {
			continue
		}
		// The reference was bisected to 1e-4 and rounded to four decimals.
		if got := testcase.Must(MaxMinSE(t.Context(), testcase.Rows(c.Scenario), c.Scenario.MaxPowerW)); math.Abs(got-c.MaxMinSE) > 2e-4 {
			t.Errorf("%s: got %.6f, want %.4f", c.Name, got, c.MaxMinSE)
		}
	}
}

func TestEitherVerdictIsReachedOnTheBoundary(t *testing.T) {
	for seed := range 60 {
		s := testcase.Harsh(seed)
		rows := testcase.Rows(s)
		low := testcase.Must(MaxMinSE(t.Context(), rows, s.MaxPowerW))
		for high := low * (1 + 1e-6); high > low*(1+1e-15); {
			middle := (low + high) / 2
			solution, err := NewSolver(slices.Repeat([]float64{middle}, s.Users.Len()), s.MaxPowerW).LeastPower(t.Context(), rows)
			if err != nil {
				t.Fatalf("seed %d at %.17g: %v", seed, middle, err)
			} else if solution.Feasible {
				low = middle
			} else {
				high = middle
			}
		}
	}
}

func TestBrokenRowsAreAnErrorNotAVerdict(t *testing.T) {
	rows := []*channel.Row{{B: []float64{math.NaN()}, V: []float64{1}}}
	solver := NewSolver([]float64{1}, 1)
	if _, err := solver.LeastPower(t.Context(), rows); !errors.Is(err, ErrNumerical) {
		t.Errorf("P2: got %v", err)
	}
	if _, err := solver.Slacks(t.Context(), rows); !errors.Is(err, ErrNumerical) {
		t.Errorf("P3: got %v", err)
	}
}

func TestLargeProblemsStopWhenCancelled(t *testing.T) {
	s := testcase.Network(20, 30, 5, 1)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := NewSolver(s.Targets(), 1).Slacks(ctx, testcase.Rows(s)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestRoughSlacksAreNearTheExactOnesWhereCapsBind(t *testing.T) {
	for seed, areaM := range []float64{3e4, 1e5, 3e5, 1e6} {
		s := testcase.Network(10, 30, 3, seed)
		s.AreaM = areaM
		rows := testcase.Rows(s)
		want := testcase.Must(NewSolver(s.Targets(), s.MaxPowerW).Slacks(t.Context(), rows))
		got := testcase.Must(NewSolver(s.Targets(), s.MaxPowerW).RoughSlacks(t.Context(), rows))
		if slices.Max(want) == 0 || !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 5e-3 }) {
			t.Errorf("over %g m: got %.4f, want %.4f", areaM, got, want)
		}
	}
}
