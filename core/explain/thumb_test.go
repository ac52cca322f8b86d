package explain_test

import (
	"math"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/explain"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

func TestTheRuleIsNearTheOptimumWhereItClaimsToHold(t *testing.T) {
	const networks = 12
	for change, holds := range map[string]bool{
		`{}`: true, `{"target_se": 0.5}`: true, `{"target_se": 2.25}`: true, `{"users": 4}`: true, `{"users": 12}`: true,
		`{"antennas": 2}`: true, `{"antennas": 16}`: true, `{"aps": 30}`: true,
		`{"p_bb_w": 0.1}`: true, `{"area_m": 1000}`: true, `{"coherence_symbols": 50}`: true, `{"angular_spread_deg": 30}`: true,
		`{"precoder": "l-mmse"}`: false, `{"path_loss_exponent": 3.67}`: false, `{"area_m": 8000}`: false,
		`{"p_bb_w": 0.001}`: false, `{"angular_spread_deg": 3}`: false, `{"users": 40}`: false, `{"antennas": 1, "target_se": 1}`: false,
	} {
		s := testcase.Must(scenario.Default().Apply([]byte(change)))
		aps, claims := explain.RuleOfThumb(s)
		mean := 0.0
		for seed := 0; seed < networks && claims; seed++ {
			s.Seed = int64(seed)
			best := testcase.Must(plan.Solve(t.Context(), testcase.Must(channel.New(s)), plan.Options{Method: plan.Optimal, Work: 1e8}))
			mean += float64(len(best.Serving)) / networks
		}
		if claims != holds || claims && math.Abs(mean-aps) > 1 {
			t.Errorf("%s: the rule gives %.2f and claims %v; the optimum's mean is %.2f", change, aps, claims, mean)
		}
	}
}
