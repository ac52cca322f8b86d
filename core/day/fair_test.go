package day

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

var stateless = []plan.Method{plan.Paper, plan.Optimal, "drop", "ranked", "sparse"}

func warm(s scenario.Scenario) scenario.Scenario {
	s.WarmStart = true
	return s
}

func moments(c Config, part Part) (all []Moment) {
	for m, err := range c.Moments(context.Background(), part) {
		m.Network = nil
		all = append(all, testcase.Must(m, err))
	}
	return all
}

func serves(s scenario.Scenario, aps []int) bool {
	return testcase.Must(plan.Serve(context.Background(), testcase.Must(channel.New(s)), aps)).Status == plan.OK
}

func TestAWarmMethodKeepsItsSetForAsLongAsThatServes(t *testing.T) {
	day := moments(Config{Scenario: warm(scenario.Default()), Decisions: 90, Methods: stateless}, Part{To: 90})
	for _, method := range stateless {
		reruns, pruned := 0, 0
		for d, m := range day[1:] {
			before, now := day[d].Plans[method], m.Plans[method]
			switch {
			case serves(m.Scenario, before.Serving):
				if pruned += len(before.Serving) - len(now.Serving); !slices.Equal(now.Measured, before.Serving) {
					t.Errorf("%s, decision %d: from %v it measures %v", method, m.Decision, before.Serving, now.Measured)
				}
			case method == plan.Paper:
				if reruns++; len(now.Measured) != len(before.Serving)+len(now.Woken) || len(now.Woken) == 0 || len(now.Woken) > 3 {
					t.Errorf("decision %d: from %v the paper's method measures %v", m.Decision, before.Serving, now.Measured)
				}
			default:
				fresh := testcase.Must(plan.Solve(t.Context(), testcase.Must(channel.New(m.Scenario)), plan.Options{Method: method}))
				if reruns++; len(now.Measured) != 15 || !slices.Equal(now.Serving, fresh.Serving) {
					t.Errorf("%s, decision %d: %v, want %v", method, m.Decision, now.Serving, fresh.Serving)
				}
			}
		}
		if reruns == 0 || pruned == 0 {
			t.Errorf("%s ran again %d times, and pruned %d APs", method, reruns, pruned)
		}
	}
}

func TestOutageIsTheTraceCheckedByHand(t *testing.T) {
	s := warm(testcase.Network(7, 9, 2.7, 2))
	s.IntervalS = 60
	day, ledger := trace(s, 80)
	everyAP, w := []int{0, 1, 2, 3, 4, 5, 6, 7, 8}, newTimeline(s, 80)
	for _, method := range plan.Methods() {
		short, counted := 0.0, 0.0
		for d, m := range day {
			if want := w.walked(0, float64(d)+[]float64{0.125, 0.375, 0.625, 0.875}[d%4]); m.Later.Users.List[0] != want || m.Later.Users.Len() != m.Scenario.Users.Len() {
				t.Fatalf("decision %d is checked at %v, want %v", d, m.Later.Users.List[0], want)
			}
			p := m.Plans[method]
			if p.ShortLater == serves(m.Later, p.Serving) {
				t.Errorf("%s, decision %d: short is %v", method, d, p.ShortLater)
			}
			if serves(m.Later, everyAP) {
				if counted++; p.ShortLater && len(p.ShortUsers) > 0 {
					short++
				}
			}
		}
		if got := ledger.Methods[method].ShortShare; got != short/counted || short == 0 || counted == 80 {
			t.Errorf("%s: %g, by hand %g of %g", method, got, short, counted)
		}
	}
}

func TestAMarginBuysSafetyWithEnergy(t *testing.T) {
	s := warm(scenario.Default())
	s.IntervalS = 60
	c := Config{Scenario: s, Decisions: 120, Methods: plan.Methods()}
	curves := testcase.Must(TradeOff(t.Context(), c))
	c.Scenario.MarginDB = 0.5
	for method, last := range testcase.Must(Run(t.Context(), c, nil)).Methods {
		if curve := curves[method]; curve[len(curve)-1] != last || last.KWh < 1.03*curve[0].KWh || last.ShortShare > curve[0].ShortShare/3 || curve[0].ShortShare == 0 {
			t.Errorf("%s: %+v", method, curve)
		}
	}
}

func TestAMarginRaisesUsersOwnTargetsToo(t *testing.T) {
	shared := warm(scenario.Default())
	shared.MarginDB = 0.5
	own := shared
	own.TargetSE, own.Users.List = 0.1, shared.Place(scenario.User)
	for k := range own.Users.List {
		own.Users.List[k].TargetSE = shared.TargetSE
	}
	billOf := func(s scenario.Scenario) Bill {
		return testcase.Must(Run(t.Context(), Config{Scenario: s, Decisions: 60, Methods: []plan.Method{plan.Paper}}, nil)).Methods[plan.Paper]
	}
	if got, want := billOf(own), billOf(shared); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestPredictivePlansForTheInterval(t *testing.T) {
	for _, c := range []struct{ intervalS, marginDB, mostAbove, mostShort float64 }{{10, 0, 0.033, 0.035}, {10, 0.05, 0.06, 0.01}, {60, 0.06, 0.10, 0.01}} {
		var kWh, lowerBoundKWh, short float64
		for seed := range 4 {
			s := warm(testcase.Network(7, 15, 1.5, seed+1))
			s.IntervalS, s.MarginDB = c.intervalS, c.marginDB
			l := testcase.Must(Run(t.Context(), Config{Scenario: s, Decisions: DefaultDecisions, Methods: []plan.Method{plan.Predictive}}, nil))
			kWh, lowerBoundKWh, short = kWh+l.Methods[plan.Predictive].KWh, lowerBoundKWh+l.FloorKWh, short+l.Methods[plan.Predictive].ShortShare/4
		}
		if kWh/lowerBoundKWh-1 > c.mostAbove || short > c.mostShort {
			t.Errorf("%+v: %.4f above the lower bound, %.4f short", c, kWh/lowerBoundKWh-1, short)
		}
	}
}

func TestADayInPartsIsTheSameDay(t *testing.T) {
	c := Config{Scenario: testcase.Network(7, 9, 2.5, 2), Decisions: 40, Methods: plan.Methods()}
	whole := moments(c, Part{To: 40, Floor: true})
	for _, method := range plan.Methods() {
		part := Part{From: 25, To: 40, Floor: method == plan.Optimal}
		if c.Methods = []plan.Method{method}; method == plan.Predictive {
			for _, err := range c.Moments(t.Context(), part) {
				testcase.WantError(t, err, "must start at 0")
			}
			part.From = 0
		}
		for _, m := range moments(c, part) {
			if want := whole[m.Decision]; !reflect.DeepEqual(m.Plans[method], want.Plans[method]) || m.Impossible != want.Impossible || part.Floor && m.FloorW != want.FloorW {
				t.Errorf("%s, decision %d: %+v, want %+v", method, m.Decision, m.Plans[method], want.Plans[method])
			}
		}
	}
}

// everyOther gives up at odd decisions, and notes what it is told.
type everyOther struct{ awake *[]int }

func (e everyOther) Decide(p *plan.Probe) ([]int, error) {
	if *e.awake = append(*e.awake, len(p.Awake())); p.Decision()%2 == 1 {
		return nil, nil
	}
	return []int{0, 1, 2, 3, 4, 5, 6, 7}, nil
}

func TestAMethodThatGivesUpIsBilledAsEveryAPOn(t *testing.T) {
	var awake []int
	own := []plan.Definition{{Name: "own", New: func() plan.Decider { return everyOther{&awake} }}}
	b := testcase.Must(Run(t.Context(), Config{Scenario: warm(testcase.Network(7, 15, 0.5, 1)), Decisions: 4, Methods: []plan.Method{"own"}, Own: own}, nil)).Methods["own"]
	if b.Failed != 2 || b.Wakes != 8+7+0+7 || !testcase.Near(b.ServingKWh, (40+75)*0.012, 1e-4) || !slices.Equal(awake, []int{0, 8, 15, 8}) {
		t.Errorf("%+v, having been told of %v awake", b, awake)
	}
}

func TestAnUnprovenLowerBoundFallsToTheBestPlan(t *testing.T) {
	b := newLedgerBuilder(Config{Decisions: 24})
	plans := map[plan.Method]Plan{"best": {Status: plan.OK, TotalPowerW: 30}, "worse": {Status: plan.OK, TotalPowerW: 50}, "failed": {Status: plan.Short, TotalPowerW: 1}}
	for _, proven := range []bool{false, true} {
		b.enter(&Moment{FloorW: 40, FloorProven: proven, Plans: plans})
	}
	if l := b.sums(); !testcase.Near(l.FloorKWh, 0.030+0.040, 1e-12) || l.Unproven != 1 || l.FloorProven {
		t.Errorf("got %+v", l)
	}
}

// At 2 s a wake costs half an AP, and pays only over several decisions.
func TestPredictiveCountsASavingForAsLongAsItLasts(t *testing.T) {
	var kWh, lowerBoundKWh float64
	for seed := range 6 {
		s := testcase.Network(7, 15, 1.5, seed+1)
		s.IntervalS = 2
		l := testcase.Must(Run(t.Context(), Config{Scenario: s, Decisions: DefaultDecisions, Methods: []plan.Method{plan.Predictive}}, nil))
		kWh, lowerBoundKWh = kWh+l.Methods[plan.Predictive].KWh, lowerBoundKWh+l.FloorKWh
	}
	if above := kWh/lowerBoundKWh - 1; above > 0.033 {
		t.Errorf("%.4f above the lower bound", above)
	}
}

func TestTimeInOutageCountsThePilotsShareOfABlock(t *testing.T) {
	s := warm(testcase.Network(7, 15, 0.75, 2))
	s.CoherenceSymbols, s.IntervalS = 14, 60
	outages := 0
	for _, m := range moments(Config{Scenario: s, Decisions: 60, Methods: []plan.Method{plan.Optimal}}, Part{To: 60}) {
		p, rows := m.Plans[plan.Optimal], testcase.Rows(m.Later)
		var serving []*channel.Row
		for _, l := range p.Serving {
			serving = append(serving, rows[l])
		}
		users := m.Later.Users.Len()
		needed := slices.Repeat([]float64{0.75 / (1 - float64(users)/14)}, users)
		holds := testcase.Must(power.NewSolver(needed, s.MaxPowerW).LeastPower(t.Context(), serving)).Feasible
		if holds == p.ShortLater {
			t.Errorf("decision %d: in outage %v, but the set holds %v", m.Decision, p.ShortLater, holds)
		}
		if !holds {
			outages++
		}
	}
	if outages == 0 {
		t.Error("no decision was in outage")
	}
}

func TestAMarginReachesTheOptimumWithNoWarmStart(t *testing.T) {
	s := scenario.Default()
	s.MarginDB = 2
	ledger := testcase.Must(Run(t.Context(), Config{Scenario: s, Decisions: 12, Methods: []plan.Method{plan.Optimal}}, nil))
	if got := ledger.Methods[plan.Optimal].ServingKWh; got < 1.1*ledger.FloorKWh {
		t.Errorf("%g kWh, and %g with no margin", got, ledger.FloorKWh)
	}
}
