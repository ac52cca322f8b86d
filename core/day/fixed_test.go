package day

import (
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
)

func TestTheFixedSetReplayedByHand(t *testing.T) {
	c := Config{Scenario: testcase.Network(7, 15, 1.5, 3), Decisions: 200}
	c.Scenario.SleepShare, c.Scenario.FronthaulWPerGbps = 0.1, 1
	powersW := make([]float64, c.Decisions)
	fixed := testcase.Must(BestFixedSet(t.Context(), c, func(d int, powerW float64) { powersW[d] = powerW }))
	outageOf := func(aps []int) (share float64) {
		for m := range c.Moments(t.Context(), Part{To: c.Decisions}) {
			if !testcase.Must(plan.Meets(t.Context(), testcase.Must(channel.New(m.Later)), aps)) ||
				!testcase.Must(plan.Meets(t.Context(), m.Network, aps)) {
				share += 1 / float64(c.Decisions)
			}
		}
		return share
	}
	kWh := 0.0
	for d, powerW := range powersW {
		r := testcase.Must(plan.Serve(t.Context(), testcase.Must(channel.New(c.At(d))), fixed.Serving))
		if kWh += powerW * 24 / 200 / 1000; r.Status == plan.OK && !testcase.Near(powerW, r.TotalPowerW, 1e-9) {
			t.Errorf("decision %d takes %g W, want %g W", d, powerW, r.TotalPowerW)
		}
	}
	if share := outageOf(fixed.Serving); share > 0.01 || !testcase.Near(share, fixed.ShortShare, 1e-9) || !testcase.Near(kWh, fixed.KWh, 1e-9) {
		t.Errorf("got %+v, want %g kWh and an outage of %g", fixed, kWh, share)
	}
	for _, ap := range fixed.Serving {
		if outageOf(without(fixed.Serving, ap)) <= 0.01 {
			t.Errorf("%v would do without AP %d", fixed.Serving, ap)
		}
	}
}

func TestAnImpossibleDayHasNoFixedSet(t *testing.T) {
	if fixed := testcase.Must(BestFixedSet(t.Context(), Config{Scenario: testcase.Network(7, 3, 15, 1), Decisions: 20}, nil)); fixed != nil {
		t.Errorf("got %+v", fixed)
	}
}

func TestWakeUpsAndTheirEnergyCoverTheSameDay(t *testing.T) {
	s := testcase.Network(7, 15, 1.5, 3)
	_, ledger := trace(s, 30)
	bill := ledger.Methods[plan.Paper]
	if wantKWh := bill.WakesPerDay * s.FixedPowerW * s.WakeS / 3.6e6; bill.Wakes == 0 || !testcase.Near(bill.WakingKWh, wantKWh, 1e-9) {
		t.Errorf("got %+v, want %g kWh of waking", bill, wantKWh)
	}
}

func TestTheFixedSetsOutageIsAtMostOnePercent(t *testing.T) {
	for seed := range 8 {
		c := Config{Scenario: testcase.Network(7, 10, 1.6+0.1*float64(seed), seed), Decisions: 100}
		if fixed := testcase.Must(BestFixedSet(t.Context(), c, nil)); fixed == nil || fixed.ShortShare > 0.0101 {
			t.Errorf("seed %d: got %+v", seed, fixed)
		}
	}
}

// hardDay has the city's radio, in which many moments need some one AP, and some cannot be served.
func hardDay(seed, decisions int) Config {
	s := testcase.Network(4, 10, 1, seed)
	s.AreaM, s.PathLoss1mDB, s.PathLossExponent, s.AngularSpreadDeg, s.PilotPowerW = 1000, 30.5, 3.67, 15, 0.1
	return Config{Scenario: s, Decisions: decisions}
}

func TestTheFixedSetIsBilledAndJudgedAtBothInstants(t *testing.T) {
	failures := 0
	for seed := range 16 {
		c := hardDay(seed, []int{24, 200}[seed%2])
		powersW := make([]float64, c.Decisions)
		fixed := testcase.Must(BestFixedSet(t.Context(), c, func(d int, powerW float64) { powersW[d] = powerW }))
		if fixed == nil {
			continue
		}
		checked, outages, failed := 0.0, 0.0, 0
		for m := range c.Moments(t.Context(), Part{To: c.Decisions, Floor: true}) {
			later := testcase.Must(channel.New(m.Later))
			_, isPossibleLater, _ := plan.AllOn(t.Context(), later)
			meets := testcase.Must(plan.Meets(t.Context(), m.Network, fixed.Serving))
			if powerW := powersW[m.Decision]; powerW < m.FloorW*(1-1e-6) || !meets && !testcase.Near(powerW, m.AlwaysOnW, 1e-9) {
				t.Errorf("seed %d, decision %d: %g W, between %g and %g", seed, m.Decision, powerW, m.FloorW, m.AlwaysOnW)
			}
			if !meets && !m.Impossible {
				checked, outages, failed = checked+1, outages+1, failed+1
			} else if isPossibleLater {
				if checked++; !testcase.Must(plan.Meets(t.Context(), later, fixed.Serving)) {
					outages++
				}
			}
		}
		if failures += failed; fixed.Failed != failed || fixed.ShortShare != outages/checked || fixed.ShortShare > 0.01 {
			t.Errorf("seed %d: got %+v, want %d failures and an outage of %g", seed, fixed, failed, outages/checked)
		}
	}
	if failures == 0 {
		t.Error("no fixed set ever missed a decision")
	}
}
