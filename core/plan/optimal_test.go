package plan_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

// exhaustive returns the least total power over every subset of APs, and whether
// a cap binds there.
func exhaustive(s scenario.Scenario, rows []*channel.Row) (bestW float64, capped bool) {
	bestW = math.Inf(1)
	for mask := 1; mask < 1<<len(rows); mask++ {
		var subset []*channel.Row
		for l, row := range rows {
			if mask>>l&1 == 1 {
				subset = append(subset, row)
			}
		}
		solution := testcase.Must(power.NewSolver(s.Targets(), s.MaxPowerW).LeastPower(context.Background(), subset))
		if total := s.FixedPowerW*float64(len(subset)) + s.Delta*solution.TransmitW; solution.Feasible && total < bestW {
			bestW, capped = total, slices.Max(solution.Mu) > 0
		}
	}
	return bestW, capped
}

func TestOptimalEqualsExhaustiveSearch(t *testing.T) {
	cappedCases := 0
	for seed := range 600 {
		s := testcase.Random(seed)
		if seed%4 == 0 {
			s = testcase.Harsh(seed)
			s.Antennas = min(s.Antennas, 8)
		}
		if s.APs.Len() > 10 {
			continue
		}
		rows := testcase.Rows(s)
		if seed%5 > 0 { // a target that takes some of the APs, not all or one
			s.Users.List, s.Users.Count = nil, s.Users.Len()
			rows = testcase.Rows(s)
			s.TargetSE = testcase.Must(power.MaxMinSE(t.Context(), rows, s.MaxPowerW)) * (0.5 + 0.1*float64(seed%5))
		}
		want, capped := exhaustive(s, rows)
		r := solve(s, plan.Optimal)
		if capped {
			cappedCases++
		}
		if r.Status == plan.Infeasible != math.IsInf(want, 1) ||
			r.Status != plan.Infeasible && (!testcase.Near(r.TotalPowerW, want, 1e-6) || r.LowerBoundW > want || r.LowerBoundW < want*(1-1e-6)) {
			t.Errorf("seed %d: %s at %.10g W over a bound of %.10g W, want %.10g W", seed, r.Status, r.TotalPowerW, r.LowerBoundW, want)
		}
	}
	if cappedCases < 30 {
		t.Errorf("a cap binds in only %d cases", cappedCases)
	}
}

// At this size the tree is deep enough for groups to hold several picks.
func TestOptimalEqualsExhaustiveSearchAtThirteenAPs(t *testing.T) {
	for seed, fixedW := range []float64{5, 5, 1e-3, 1e-4, 3e-5, 1e-5, 3e-6, 3e-6, 1e-6, 1e-6, 1e-7, 1e-9} {
		s := testcase.Network(7-4*(seed%2), 13, 2, seed)
		s.FixedPowerW = fixedW
		if want, _ := exhaustive(s, testcase.Rows(s)); !testcase.Near(solve(s, plan.Optimal).TotalPowerW, want, 1e-6) {
			t.Errorf("seed %d: want %.10g W", seed, want)
		}
	}
}

func TestOptimalAtItsTimeLimitIsHonest(t *testing.T) {
	s := testcase.Network(7, 30, 2, 1)
	optimum := solve(s, plan.Optimal).TotalPowerW
	for _, limit := range []time.Duration{1, time.Millisecond, 3 * time.Millisecond} {
		r := testcase.Must(plan.Solve(t.Context(), testcase.Must(channel.New(s)), plan.Options{Method: plan.Optimal, TimeLimit: limit}))
		if err := checkPromises(s, testcase.Rows(s), r); err != nil {
			t.Error(err)
		}
		if r.LowerBoundW > optimum || r.LowerBoundW <= 0 || r.Status == plan.OK && r.TotalPowerW != optimum {
			t.Errorf("limit %v: %s at %g W over a bound of %g W, with the optimum at %g W", limit, r.Status, r.TotalPowerW, r.LowerBoundW, optimum)
		}
	}
	r := testcase.Must(plan.Solve(t.Context(), testcase.Must(channel.New(testcase.Network(30, 100, 2, 1))), plan.Options{Method: plan.Optimal, TimeLimit: 1}))
	if r.Status != plan.TimeLimit || len(r.Serving) == 100 {
		t.Errorf("a hopeless search ends as %s with %d APs", r.Status, len(r.Serving))
	}
}

func TestOptimalCutShortIsNoWorseThanTheOtherMethods(t *testing.T) {
	for seed := range 3 {
		s := testcase.Network(24, 70, 1.5, seed)
		network := testcase.Must(channel.New(s))
		if r := testcase.Must(plan.Solve(t.Context(), network, plan.Options{Method: plan.Optimal, TimeLimit: 1})); r.TotalPowerW > solve(s, plan.Paper).TotalPowerW*(1+1e-9) {
			t.Errorf("seed %d: with no time, %g W", seed, r.TotalPowerW)
		}
		// Stopped once its lower bound has risen, which is after it has tried predictive.
		ctx, cancel := context.WithCancel(t.Context())
		r, _ := plan.Solve(ctx, network, plan.Options{Method: plan.Optimal, TimeLimit: time.Hour, Progress: func(p plan.Progress) {
			if p.Best != nil && p.Best.LowerBoundW > 7*s.FixedPowerW {
				cancel()
			}
		}})
		if cancel(); r.TotalPowerW > solve(s, plan.Predictive).TotalPowerW*(1+1e-9) {
			t.Errorf("seed %d: %g W", seed, r.TotalPowerW)
		}
	}
}

func TestOptimalReportsProgressAndCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var reports []plan.Result
	r, err := plan.Solve(ctx, testcase.Must(channel.New(testcase.Network(30, 100, 2, 1))), plan.Options{
		Method: plan.Optimal, TimeLimit: time.Hour,
		Progress: func(p plan.Progress) {
			if p.Best != nil {
				if reports = append(reports, *p.Best); len(reports) == 3 {
					cancel()
				}
			}
		},
	})
	if !errors.Is(err, context.Canceled) || r.Status != plan.TimeLimit {
		t.Fatalf("got %s, %v", r.Status, err)
	}
	for i, later := range append(reports[1:], r) {
		if later.TotalPowerW > reports[i].TotalPowerW || later.LowerBoundW < reports[i].LowerBoundW {
			t.Errorf("the gap widened after report %d", i)
		}
	}
}

// The time limit is only a guard against a hang.
func TestOptimalProvesCheapAPsOnALargeNetwork(t *testing.T) {
	for fixedW, want := range map[float64]int{0: 100, 1e-9: 100, 1e-7: 53, 1e-6: 19} {
		s := testcase.Network(10, 100, 1.5, 1)
		s.FixedPowerW = fixedW
		r := testcase.Must(plan.Solve(t.Context(), testcase.Must(channel.New(s)), plan.Options{Method: plan.Optimal, TimeLimit: 2 * time.Minute}))
		if r.Status != plan.OK || len(r.Serving) != want {
			t.Errorf("P_BB = %g: %s with %d APs", fixedW, r.Status, len(r.Serving))
		}
	}
}
