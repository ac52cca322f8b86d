// Package meter stands between a method and the network. An AP's channel can be had
// only by measuring it, which goes on the bill; no code outside can get past that.
package meter

import (
	"context"
	"time"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

// Meter is a network, and the APs measured in one decision.
type Meter struct {
	network *channel.Network
	rows    []*channel.Row // nil while asleep
	count   int
}

// New returns a meter with every AP asleep.
func New(network *channel.Network) *Meter {
	aps, _ := network.Places()
	return &Meter{network: network, rows: make([]*channel.Row, len(aps))}
}

// Again returns a new meter on the same network. That gives nothing away once every AP is measured, and is nil until then.
func (m *Meter) Again() *Meter {
	if m.count < len(m.rows) {
		return nil
	}
	return New(m.network)
}

// Known returns the scenario without all that only a measurement can tell. Its users
// stand where they are thought to be. Its lists must not be changed.
func (m *Meter) Known() scenario.Scenario {
	s := m.network.Scenario()
	if s.HasPlaces() {
		s.APs.List, s.Users.List = m.network.Places()
	}
	s.Seed, s.ShadowingDB, s.Survey, s.Statistics = 0, nil, nil, nil
	return s
}

// HasModel reports whether the channel comes from places, so that Predict and GainsDB mean something.
func (m *Meter) HasModel() bool { return m.network.Scenario().Statistics == nil }

// Measure wakes APs to measure their channels.
func (m *Meter) Measure(ctx context.Context, aps []int) (err error) {
	for _, l := range aps {
		if m.rows[l] == nil {
			if m.rows[l], err = m.network.MeasureContext(ctx, l); err != nil {
				return err
			}
			m.count++
		}
	}
	return ctx.Err()
}

// Row returns an AP's statistics, or nil while it sleeps.
func (m *Meter) Row(ap int) *channel.Row { return m.rows[ap] }

// GainsDB returns an AP's gain to each user, or nil while it sleeps.
func (m *Meter) GainsDB(ap int) []float64 {
	if m.rows[ap] == nil {
		return nil
	}
	return m.network.MeasureGains(ap)
}

// Predict returns the row that places alone foretell.
func (m *Meter) Predict(ap int) *channel.Row { return m.network.Predict(ap) }

// Elapsed returns the time that the network has spent on statistics.
func (m *Meter) Elapsed() time.Duration { return m.network.Elapsed() }

// Measured lists the APs woken so far, ascending.
func (m *Meter) Measured() []int { return m.list(true, m.count) }

// Sleeping lists the others.
func (m *Meter) Sleeping() []int { return m.list(false, len(m.rows)-m.count) }

func (m *Meter) list(measured bool, count int) []int {
	aps := make([]int, 0, count)
	for l, row := range m.rows {
		if (row != nil) == measured {
			aps = append(aps, l)
		}
	}
	return aps
}

// MeasureAllIfInfeasible solves P2 with every AP on, out of the method's sight. If
// that fails it measures them all, as the method would have had to. Otherwise it leaves no trace.
func (m *Meter) MeasureAllIfInfeasible(ctx context.Context) (infeasible bool, err error) {
	unseen, s := New(m.network), m.network.Scenario()
	if err := unseen.Measure(ctx, unseen.Sleeping()); err != nil {
		return false, err
	}
	solution, err := power.NewSolver(s.DataTargets(), s.MaxPowerW).LeastPower(ctx, unseen.rows)
	if err != nil || solution.Feasible {
		return false, err
	}
	*m = *unseen
	return true, nil
}
