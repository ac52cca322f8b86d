package day

import (
	"maps"
	"slices"

	"github.com/cellwake/cellwake/core/plan"
)

// Ledger is the energy of a day, or of the Decisions so far: each stands for an equal part of 24 hours.
type Ledger struct {
	Decisions  int `json:"decisions"`
	Impossible int `json:"impossible"`
	// AlwaysOnKWh is for every AP serving at its least power, and FloorKWh for the optimum with free waking.
	AlwaysOnKWh float64 `json:"always_on_kwh"`
	FloorKWh    float64 `json:"floor_kwh"`
	// Unproven counts the moments whose floor is only the best plan found.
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

func (l Ledger) clone() Ledger {
	l.Methods = maps.Clone(l.Methods)
	return l
}

// books enters moments in their order.
type books struct {
	ledger     Ledger
	kWhPerWatt float64
	served     map[plan.Method][]int // at the moment before
}

func newBooks(c Config) *books {
	return &books{
		ledger:     Ledger{FloorProven: true, Methods: map[plan.Method]Bill{}},
		kWhPerWatt: 24 / float64(c.Decisions) / 1000, served: map[plan.Method][]int{},
	}
}

// enter also fills in what a moment owes to the one before.
func (b *books) enter(m *Moment) {
	l := &b.ledger
	for method, p := range m.Plans {
		p.Woken = slices.DeleteFunc(slices.Clone(p.Measured), func(ap int) bool { return slices.Contains(b.served[method], ap) })
		p.WakingPowerW = float64(len(p.Woken)) * m.Scenario.WakePriceW()
		m.Plans[method], b.served[method] = p, p.Serving
		if !m.FloorProven {
			m.FloorW = min(m.FloorW, p.TotalPowerW)
		}

		bill := l.Methods[method]
		bill.ServingKWh += p.TotalPowerW * b.kWhPerWatt
		bill.WakingKWh += p.WakingPowerW * b.kWhPerWatt
		bill.KWh, bill.Wakes = bill.ServingKWh+bill.WakingKWh, bill.Wakes+len(p.Woken)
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
