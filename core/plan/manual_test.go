package plan_test

import (
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
)

func TestFollowingTheHintsIsThePapersMethod(t *testing.T) {
	for seed := range 30 {
		s := testcase.Network(7, 15, 0.5*float64(1+seed%7), seed)
		network, paper := testcase.Must(channel.New(s)), solve(s, plan.Paper)
		var awake []int
		for _, want := range paper.Steps {
			if want.Kind == plan.StepFeasible || want.Kind == plan.StepServe {
				continue
			}
			hint := testcase.Must(plan.Hint(t.Context(), network, awake))
			if hint.Kind != want.Kind || want.AP != nil && *hint.AP != *want.AP || !slices.Equal(hint.APs, want.APs) {
				t.Fatalf("seed %d, from %v: got %+v, want %+v", seed, awake, hint, want)
			}
			if hint.Kind == plan.StepWake {
				awake = append(awake, *hint.AP)
			} else if hint.APs != nil {
				awake = hint.APs
			}
		}
		if r := testcase.Must(plan.Serve(t.Context(), network, awake)); r.Status == plan.OK != (paper.Status == plan.OK) || r.Status == plan.OK && !testcase.Near(r.TotalPowerW, paper.TotalPowerW, 1e-12) {
			t.Errorf("seed %d: %s at %g W", seed, r.Status, r.TotalPowerW)
		}
	}
}

func TestASetThatFallsShortServesTheOthers(t *testing.T) {
	s := testcase.Network(7, 15, 2, 3437)
	network := testcase.Must(channel.New(s))
	first := solve(s, plan.Paper).Steps
	r := testcase.Must(plan.Serve(t.Context(), network, first[0].APs))
	if err := checkPromises(s, testcase.Rows(s), r); err != nil || r.Method != plan.Manual || r.Status != plan.Short || !slices.Contains(r.ShortUsers, *first[1].User) || len(r.ShortUsers) == 7 {
		t.Errorf("%s, with %v short: %v", r.Status, r.ShortUsers, err)
	}
	if none := testcase.Must(plan.Serve(t.Context(), network, nil)); len(none.ShortUsers) != 7 || none.TotalPowerW != 0 {
		t.Errorf("with no AP: %+v", none)
	}
	_, err := plan.Serve(t.Context(), network, []int{15})
	testcase.WantError(t, err, "no AP 15")
}
