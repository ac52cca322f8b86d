// Package sets has the moves that several methods share: trying a set of APs, pruning
// it, and searching a ranking. It uses only the calls that any method can make.
package sets

import (
	"github.com/cellwake/cellwake/core/plan/internal/referee"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

// Trier is a probe, with its scenario at hand.
type Trier struct {
	*referee.Probe
	Known scenario.Scenario
	Bill  scenario.PowerModel
}

// NewTrier returns the trier for one decision.
func NewTrier(p *referee.Probe) *Trier {
	known := p.Scenario()
	return &Trier{p, known, known.PowerModel()}
}

// Set is P2's answer on some APs, ascending. Its total power means nothing unless it is feasible.
type Set struct {
	APs []int
	power.Solution
	TotalW float64
}

// Step returns a step that leaves the set serving.
func (s Set) Step(kind referee.StepKind) referee.Step {
	return referee.Step{Kind: kind, APs: s.APs, TotalPowerW: s.TotalW, RhoW: s.RhoW}
}

// Solve solves P2.
func (t *Trier) Solve(aps []int) (Set, error) {
	solution, totalW, err := t.Try(aps...)
	return Set{aps, solution, totalW}, err
}

// WakeAll is the first move of a method that needs every channel. It returns each AP's statistics.
func WakeAll(p *referee.Probe) ([]*power.Row, error) {
	if err := p.Record(referee.Step{Kind: referee.StepMeasure, APs: p.Sleeping(), Reason: referee.ReasonAll}); err != nil {
		return nil, err
	}
	return p.Measure(p.Measured()...)
}

// FromAllOn makes a method of one that starts from every AP serving. It gives up if that misses a target.
func FromAllOn(decide func(t *Trier, rows []*power.Row, allOn Set) ([]int, error)) referee.Decider {
	return referee.DecideFunc(func(p *referee.Probe) ([]int, error) {
		rows, err := WakeAll(p)
		if err != nil {
			return nil, err
		}
		t := NewTrier(p)
		allOn, err := t.Solve(p.Measured())
		if err != nil || !allOn.Feasible {
			return nil, err
		}
		return decide(t, rows, allOn)
	})
}

// Serve is a method's last move.
func (t *Trier) Serve(s Set) ([]int, error) { return s.APs, t.Offer(s.APs, s.RhoW) }

// SavingW is what going from one feasible set to a smaller one within it saves.
func (t *Trier) SavingW(from, to Set) float64 {
	// Fewer APs never lower the transmit power, whatever rounding says.
	return t.Bill.ServingW()*float64(len(from.APs)-len(to.APs)) - t.Bill.AmplifierW(max(0, to.TransmitW-from.TransmitW))
}
