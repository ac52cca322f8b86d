package day

import (
	"maps"

	"github.com/cellwake/cellwake/core/plan"
)

// Ledger is the energy of a day, or of the Decisions so far: each stands for an equal part of 24 hours.
type Ledger struct {
	Decisions  int `json:"decisions"`
	Impossible int `json:"impossible"`
	// Checked counts the decisions of which an outage is a share. If it is 0, no ShortShare means anything.
	Checked int `json:"checked"`
	// AlwaysOnKWh is for every AP serving at its least power, and FloorKWh for the optimum with free waking.
	AlwaysOnKWh float64 `json:"always_on_kwh"`
	FloorKWh    float64 `json:"floor_kwh"`
	// Unproven counts the moments whose lower bound is only the best plan found.
	Unproven    int                  `json:"unproven"`
	FloorProven bool                 `json:"floor_proven"`
	Methods     map[plan.Method]Bill `json:"methods"`
}

// Bill is one method's part of a ledger.
type Bill struct {
	KWh        float64 `json:"kwh"`
	ServingKWh float64 `json:"serving_kwh"`
	WakingKWh  float64 `json:"waking_kwh"`
	// Wakes counts the APs woken at the ledger's decisions.
	Wakes int `json:"wakes"`
	// WakesPerDay is the wake-ups that WakingKWh pays for: those of 24 hours with a decision at every interval.
	WakesPerDay float64 `json:"wakes_per_day"`
	// ShortShare is the share of the decisions whose plan was in outage later, among those at which every AP would not have been.
	ShortShare float64 `json:"short_share"`
	// Failed counts the decisions at which the method had no plan, though there was one.
	Failed int `json:"failed"`
}

// At returns the energy if the same decisions came so many times further apart, which makes their waking cheaper.
func (b Bill) At(stretch float64) float64 { return b.ServingKWh + b.WakingKWh/stretch }

// BreakEven returns the stretch at which two bills are equal, or 0 if there is none.
func (b Bill) BreakEven(other Bill) float64 {
	if stretch := (b.WakingKWh - other.WakingKWh) / (other.ServingKWh - b.ServingKWh); stretch > 0 && stretch < 1e9 {
		return stretch
	}
	return 0
}

// ledgerBuilder sums up a day's moments.
type ledgerBuilder struct {
	ledger                   Ledger
	kWhPerWatt, wakesPerWake float64
	outages                  map[plan.Method]int
}

// IntervalsPerDecision returns how many of the intervals in 24 hours each decision stands for.
func (c Config) IntervalsPerDecision() float64 {
	const secondsPerDay = 24 * 3600
	return secondsPerDay / (float64(c.Decisions) * c.Scenario.Complete().IntervalS)
}

func newLedgerBuilder(c Config) *ledgerBuilder {
	return &ledgerBuilder{
		ledger:     Ledger{FloorProven: true, Methods: map[plan.Method]Bill{}},
		kWhPerWatt: 24 / float64(c.Decisions) / 1000, wakesPerWake: c.IntervalsPerDecision(),
		outages: map[plan.Method]int{},
	}
}

func (b *ledgerBuilder) sums() Ledger {
	l := b.ledger
	l.Methods = maps.Clone(l.Methods)
	return l
}

// enter books a moment. If its lower bound is not proven, it lowers that to the best of its plans.
func (b *ledgerBuilder) enter(m *Moment) {
	l := &b.ledger
	if !m.ImpossibleLater {
		l.Checked++
	}
	for method, p := range m.Plans {
		bill := l.Methods[method]
		bill.ServingKWh += p.TotalPowerW * b.kWhPerWatt
		bill.WakingKWh += p.WakingPowerW * b.kWhPerWatt
		bill.KWh, bill.Wakes = bill.ServingKWh+bill.WakingKWh, bill.Wakes+len(p.Woken)
		bill.WakesPerDay = float64(bill.Wakes) * b.wakesPerWake
		if p.Status == plan.Short {
			bill.Failed++
		} else if !m.FloorProven && p.Status != plan.Infeasible {
			m.FloorW = min(m.FloorW, p.TotalPowerW)
		}
		if p.ShortLater && !m.ImpossibleLater {
			b.outages[method]++
		}
		bill.ShortShare = float64(b.outages[method]) / float64(max(l.Checked, 1))
		l.Methods[method] = bill
	}
	l.Decisions++
	l.AlwaysOnKWh += m.AlwaysOnW * b.kWhPerWatt
	l.FloorKWh += m.FloorW * b.kWhPerWatt
	if m.Impossible {
		l.Impossible++
	}
	if !m.FloorProven {
		l.Unproven, l.FloorProven = l.Unproven+1, false
	}
}
