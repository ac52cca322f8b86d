package plan_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
)

var rivals = []plan.Method{"drop", "ranked", "sparse"}

func TestDropTakesTheBestLossAtEveryStep(t *testing.T) {
	for seed := range 12 {
		s := testcase.Network(7, 15, 0.5+float64(seed%4)/2, seed)
		if seed%3 == 0 { // so that the amplifiers end it
			s.AreaM, s.FixedPowerW = 4000, 0.05
		}
		network := testcase.Must(channel.New(s))
		r := solve(s, "drop")
		for _, step := range slices.Concat(stepsOf(r, plan.StepFeasible), stepsOf(r, plan.StepSleep)) {
			bestW := math.Inf(1)
			for j := range step.APs {
				if without := testcase.Must(plan.Serve(t.Context(), network, slices.Concat(step.APs[:j], step.APs[j+1:]))); without.Status == plan.OK {
					bestW = min(bestW, without.TotalPowerW)
				}
			}
			next := r.Steps[2+s.APs.Len()-len(step.APs)]
			if want := min(bestW, step.TotalPowerW); !testcase.Near(next.TotalPowerW, want, 1e-9) {
				t.Errorf("seed %d: from %v to %g W, want %g W", seed, step.APs, next.TotalPowerW, want)
			}
		}
	}
}

func TestRivalsGoBeyondTheFewestAPsWhenAPsAreCheap(t *testing.T) {
	s := testcase.Network(7, 15, 1, 1)
	s.FixedPowerW = 1e-6
	for _, method := range rivals {
		if got, best := solve(s, method), solve(s, plan.Optimal); got.TotalPowerW > 1.03*best.TotalPowerW {
			t.Errorf("%s: %v at %g W, beside %v at %g W", method, got.Serving, got.TotalPowerW, best.Serving, best.TotalPowerW)
		}
	}
}

// countdown ends after so many polls.
type countdown struct {
	context.Context
	left *int
}

func (c countdown) Err() error {
	if *c.left--; *c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestRivalsPollOftenAndStopOnACancel(t *testing.T) {
	s := testcase.Network(20, 140, 1, 1)
	network := testcase.Must(channel.New(s))
	for _, method := range rivals {
		left := math.MaxInt
		r := testcase.Must(plan.Solve(countdown{t.Context(), &left}, network, plan.Options{Method: method}))
		polls := math.MaxInt - left - s.APs.Len()
		if err := checkPromises(s, testcase.Rows(s), r); err != nil || polls < 20 || len(r.Serving) > 9 {
			t.Errorf("%s: %d APs after %d polls; %v", method, len(r.Serving), polls, err)
		}
		left = s.APs.Len() + polls/2
		if _, err := plan.Solve(countdown{t.Context(), &left}, network, plan.Options{Method: method}); !errors.Is(err, context.Canceled) || left < -3 {
			t.Errorf("%s went on for %d polls, and ended with %v", method, -left, err)
		}
	}
}
