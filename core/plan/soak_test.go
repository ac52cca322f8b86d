package plan_test

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

var soakSize = flag.Int("soak", 400, "how many scenarios TestSoak runs")

func TestSoak(t *testing.T) {
	shards := runtime.GOMAXPROCS(0)
	for shard := range shards {
		t.Run(fmt.Sprint("shard", shard), func(t *testing.T) {
			t.Parallel()
			for seed := shard; seed < *soakSize; seed += shards {
				if err := soak(t.Context(), testcase.Varied(seed), seed); err != nil {
					t.Errorf("seed %d: %v", seed, err)
				}
			}
		})
	}
}

// Every parameter at either end of its range, the rest as a harsh scenario has them.
func TestEndsOfEveryRange(t *testing.T) {
	ends := map[string][]string{
		"target_se": {"1e-300", "20"}, "p_bb_w": {"1e-300", "1e9"}, "delta": {"1e-12", "1e9"}, "p_max_w": {"1e-12", "1e9"},
		"noise_dl_dbm": {"-250", "50"}, "noise_ul_dbm": {"-250", "50"}, "pilot_power_w": {"1e-12", "1e9"},
		"area_m": {"1", "1e7"}, "ap_height_m": {"0", "1e6"}, "angular_spread_deg": {"1e-300", "360"}, "shadowing_std_db": {"0", "40"},
		"wake_s": {"0", "1e6"}, "interval_s": {"1e-3", "1e6"}, "path_loss_1m_db": {"0", "200"}, "path_loss_exponent": {"0", "8"},
		"location_error_m": {"1e-300", "1e6"}, "speed_m_s": {"0", "1e3"}, "shadowing_distance_m": {"1e-2", "1e7"},
		"sleep_share": {"1e-300", "1"}, "coherence_symbols": {"9", "1e6"}, "margin_db": {"1e-300", "30"},
		"antenna_w": {"1e-300", "1e9"}, "fronthaul_w_per_gbps": {"1e-300", "1e9"}, "central_w": {"1e-300", "1e9"},
	}
	seeds := []int{16645, 54762, 122702} // their efficiencies are too small for a float's full precision
	for seed := range *soakSize / 4 {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		s, dice := testcase.Random(seed), rand.New(rand.NewPCG(uint64(seed), 0))
		for _, p := range scenario.Parameters() {
			if choice := dice.IntN(4); ends[p.Key] != nil && choice < 2 {
				s = testcase.Must(s.Set(p.Key, ends[p.Key][choice]))
			}
		}
		s.WarmStart, s.Precoder, s.ChannelDraws = seed%2 == 0, []scenario.Precoder{scenario.MR, scenario.MRMean, scenario.LocalMMSE}[seed%3], 16
		if err := soak(t.Context(), testcase.WithPilotsOrCells(s, seed), 0); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

// soak runs every method on a scenario: at its own targets, or else at one that
// the seed picks from around the max-min SE.
func soak(ctx context.Context, s scenario.Scenario, seed int) error {
	network := testcase.Must(channel.New(s))
	maxMin, err := plan.MaxMinSE(ctx, network)
	if err != nil {
		return err
	}
	if factor := []float64{0, 1 - 1e-6, 1 + 1e-6, 0.7}[seed%4]; factor > 0 && maxMin > 1e-28 && maxMin*factor <= 20 {
		s.TargetSE, s.Users.List = maxMin*factor, s.Place(scenario.User)
		for k := range s.Users.List {
			s.Users.List[k].TargetSE = 0
		}
		if err := network.Update(s); err != nil {
			return err
		}
	}
	var rows []*channel.Row
	for l := range s.APs.Len() {
		rows = append(rows, network.Measure(l))
	}

	results := map[plan.Method]plan.Result{}
	for _, method := range everyMethod() {
		if results[method], err = plan.Solve(ctx, network, plan.Options{Method: method, Work: 2e8}); err == nil {
			err = checkPromises(s, rows, results[method])
		}
		if err != nil {
			return fmt.Errorf("%s: %w", method, err)
		}
	}
	// The solver raises targets to 1e-30, so it can say nothing of max-min values below.
	mustBeFeasible, mustNotBe := slices.Max(s.Targets()) <= maxMin && maxMin > 1e-28, slices.Min(s.Targets()) > maxMin*(1+5e-7) && maxMin > 1e-28
	optimum := results[plan.Optimal]
	for method, r := range results {
		if r.ChoiceUnproven && len(rows) > 20 { // a verdict that is not proven may differ
			continue
		}
		if r.Status == plan.Infeasible != (optimum.Status == plan.Infeasible) || r.Status == plan.Infeasible && mustBeFeasible || r.Status != plan.Infeasible && mustNotBe {
			return fmt.Errorf("%s says %s and optimal %s, for %v beside a max-min SE of %g", method, r.Status, optimum.Status, s.Targets(), maxMin)
		}
		if r.TotalPowerW < optimum.LowerBoundW {
			return fmt.Errorf("%s takes %.12g W, under the bound of %.12g W", method, r.TotalPowerW, optimum.LowerBoundW)
		}
	}
	if err := soakByHand(ctx, network, rows, optimum, seed); err != nil || seed%20 > 0 || len(rows) > 15 {
		return err
	}
	return soakDay(ctx, s)
}

func soakByHand(ctx context.Context, network *channel.Network, rows []*channel.Row, optimum plan.Result, seed int) error {
	dice := rand.New(rand.NewPCG(uint64(seed), 5))
	chosen := dice.Perm(len(rows))[:dice.IntN(len(rows)+1)]
	r, err := plan.Serve(ctx, network, chosen)
	if err == nil {
		err = checkPromises(network.Scenario(), rows, r)
	}
	if err == nil {
		_, err = plan.Hint(ctx, network, chosen)
	}
	if err == nil && r.Status == plan.OK && r.TotalPowerW < optimum.LowerBoundW {
		err = fmt.Errorf("%.12g W is under the bound of %.12g W", r.TotalPowerW, optimum.LowerBoundW)
	}
	if err != nil {
		return fmt.Errorf("serving from %v: %w", chosen, err)
	}
	return nil
}

func soakDay(ctx context.Context, s scenario.Scenario) error {
	ledger, err := day.Run(ctx, day.Config{Scenario: s, Decisions: 5, Methods: everyMethod()}, nil)
	if err == nil {
		_, err = json.Marshal(ledger) // as for any NaN
	}
	for method, bill := range ledger.Methods {
		if bill.KWh < ledger.FloorKWh*(1-1e-6) {
			return fmt.Errorf("in a day %s is under the lower bound: %+v", method, ledger)
		}
	}
	return err
}
