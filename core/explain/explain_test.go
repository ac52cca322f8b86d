package explain_test

import (
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/explain"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// Each cause is held to what it claims, by serving from the other APs alone.
func TestEachCauseIsTrueOfANetworkOfItsKind(t *testing.T) {
	for want, keys := range map[explain.Cause]string{
		explain.Alone:        `{"target_se": 0.25, "seed": 10}`,
		explain.Interference: `{"target_se": 2, "seed": 3437}`,
		explain.Cap:          `{"target_se": 0.5, "p_max_w": 3e-5}`,
		explain.Amplifiers:   `{"target_se": 0.5, "p_bb_w": 1e-6}`,
		explain.Spare:        `{"target_se": 0.5}`,
	} {
		s := testcase.Must(scenario.Parse([]byte(keys)))
		network := testcase.Must(channel.New(s))
		r := testcase.Must(plan.Solve(t.Context(), network, plan.Options{Method: plan.Optimal}))
		if want == explain.Spare {
			r = testcase.Must(plan.Serve(t.Context(), network, []int{0, 1, 2, 3, 4, 5}))
		}
		causes := testcase.Must(explain.Causes(t.Context(), network, r.Serving))
		if !slices.Contains(causes, want) {
			t.Errorf("%s: got %v, want %s", keys, causes, want)
		}
		for j, cause := range causes {
			others, loud := slices.Delete(slices.Clone(r.Serving), j, j+1), s
			loud.MaxPowerW = 1e9
			without := testcase.Must(plan.Serve(t.Context(), network, others))
			shouting := testcase.Must(plan.Meets(t.Context(), testcase.Must(channel.New(loud)), others))
			if holds := map[explain.Cause]bool{
				explain.Alone:        len(others) == 0,
				explain.Interference: !shouting,
				explain.Cap:          shouting && without.Status == plan.Short,
				explain.Amplifiers:   without.Status == plan.OK && without.TotalPowerW >= r.TotalPowerW,
				explain.Spare:        without.Status == plan.OK && without.TotalPowerW < r.TotalPowerW,
			}; !holds[cause] {
				t.Errorf("%s: AP %d is not %s", keys, r.Serving[j], cause)
			}
		}
	}
}

func TestAnAPThatDrawsAsMuchAsleepIsNotSpare(t *testing.T) {
	for share, want := range map[float64]explain.Cause{0: explain.Spare, 1: explain.Amplifiers} {
		s := testcase.Network(7, 15, 0.5, 1)
		s.SleepShare = share
		causes := testcase.Must(explain.Causes(t.Context(), testcase.Must(channel.New(s)), []int{0, 1, 2, 3, 4, 5}))
		if !slices.Equal(causes, slices.Repeat([]explain.Cause{want}, 6)) {
			t.Errorf("with a share of %g: got %v, want all %s", share, causes, want)
		}
	}
}
