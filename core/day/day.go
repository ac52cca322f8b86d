// Package day follows a network through a day: traffic rises and falls, users
// walk through the shadowing, and each method pays for the APs that it serves
// from and for those that it wakes.
package day

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// The length of a day.
const (
	DefaultDecisions = 720
	MaxDecisions     = 10_000_000
)

// exactWork bounds the optimum of each moment. It proves those of 7 users and 40 APs.
const exactWork = 1e8

// Config is a day: Decisions moments, the scenario's interval of walking apart,
// with its traffic profile stretched over them. Its users are the busy hour's.
type Config struct {
	Scenario  scenario.Scenario
	Decisions int
	Methods   []plan.Method
}

// Moment is one decision.
type Moment struct {
	Decision int     `json:"decision"`
	Hour     float64 `json:"hour"`
	// Scenario has the moment's APs, users and shadowing listed.
	Scenario scenario.Scenario `json:"scenario"`
	// At an Impossible moment every AP is on at its fixed power, whatever the method.
	Impossible bool    `json:"impossible"`
	AlwaysOnW  float64 `json:"always_on_w"`
	// FloorW is the optimum with free waking. Unless FloorProven it is the best plan found.
	FloorW      float64              `json:"floor_w"`
	FloorProven bool                 `json:"floor_proven"`
	Plans       map[plan.Method]Plan `json:"plans"`
	// Network has the statistics of Scenario.
	Network *channel.Network `json:"-"`
}

// Plan is what a method did at a moment.
type Plan struct {
	Status   plan.Status `json:"status"`
	Measured []int       `json:"measured"`
	Serving  []int       `json:"serving"`
	// Woken is the APs measured that did not serve the moment before.
	Woken        []int   `json:"woken"`
	TotalPowerW  float64 `json:"total_power_w"`
	WakingPowerW float64 `json:"waking_power_w"`
	// RhoW has a row of powers for each of Serving; it is nil at an impossible moment.
	RhoW [][]float64 `json:"-"`
}

// Validate returns an error that names the first setting out of range.
func (c Config) Validate() error {
	if c.Decisions < 1 || c.Decisions > MaxDecisions {
		return fmt.Errorf("decisions must be a whole number from 1 to %d, not %d", MaxDecisions, c.Decisions)
	}
	for i, method := range c.Methods {
		if _, err := plan.ParseMethod(string(method)); err != nil {
			return err
		}
		if slices.Contains(c.Methods[:i], method) {
			return fmt.Errorf("methods names %s twice", method)
		}
	}
	return c.Scenario.Validate()
}

// Notes tells what of the scenario a day cannot use.
func (c Config) Notes() []string {
	if c.Scenario.ShadowingDB != nil {
		return []string{"shadowing_db cannot move with a walking user, so the day draws its own shadowing from the seed"}
	}
	return nil
}

// At returns the scenario of one decision of a valid day.
func (c Config) At(decision int) scenario.Scenario {
	return newWorld(c.Scenario.Complete(), c.Decisions).at(decision)
}

// Run books a day. If each is set, it is given every moment in order, with the
// ledger so far, and its error ends the run. The result does not depend on the
// number of cores, and the memory used does not grow with the decisions.
func Run(ctx context.Context, c Config, each func(Moment, Ledger) error) (Ledger, error) {
	if err := c.Validate(); err != nil {
		return Ledger{}, err
	}
	c.Scenario = c.Scenario.Complete()
	w, books := newWorld(c.Scenario, c.Decisions), newBooks(c)
	var memory plan.Memory
	for moment, err := range inOrder(ctx, c.Decisions, runtime.GOMAXPROCS(0), func(ctx context.Context, d int) (Moment, error) {
		return c.solveAfresh(ctx, w, d)
	}) {
		if err == nil && slices.Contains(c.Methods, plan.Predictive) {
			moment.Plans[plan.Predictive], err = moment.solve(ctx, plan.Options{Method: plan.Predictive, Memory: &memory})
		}
		if err != nil {
			return Ledger{}, fmt.Errorf("decision %d: %w", books.ledger.Decisions, err)
		}
		if books.enter(&moment); each != nil {
			if err := each(moment, books.ledger.clone()); err != nil {
				return Ledger{}, err
			}
		}
	}
	return books.ledger, nil
}

// solveAfresh does the part of a moment that does not depend on those before it.
func (c Config) solveAfresh(ctx context.Context, w *world, decision int) (m Moment, err error) {
	m = Moment{Decision: decision, Hour: w.hour(decision), Scenario: w.at(decision), Plans: map[plan.Method]Plan{}}
	if m.Network, err = channel.New(m.Scenario); err != nil {
		return m, err
	}
	allOnW, feasible, err := plan.AllOn(ctx, m.Network)
	if err != nil {
		return m, err
	}
	if m.AlwaysOnW, m.Impossible = allOnW, !feasible; m.Impossible {
		m.AlwaysOnW = m.everyAPOn().TotalPowerW
	}
	optimum, err := m.solve(ctx, plan.Options{Method: plan.Optimal, Work: exactWork})
	if err != nil {
		return m, err
	}
	m.FloorW, m.FloorProven = optimum.TotalPowerW, optimum.Status != plan.TimeLimit
	if slices.Contains(c.Methods, plan.Optimal) {
		m.Plans[plan.Optimal] = optimum
	}
	if slices.Contains(c.Methods, plan.Paper) {
		m.Plans[plan.Paper], err = m.solve(ctx, plan.Options{Method: plan.Paper})
	}
	return m, err
}

func (m *Moment) solve(ctx context.Context, options plan.Options) (Plan, error) {
	if m.Impossible && options.Memory == nil {
		return m.everyAPOn(), nil
	}
	r, err := plan.Solve(ctx, m.Network, options)
	if err != nil {
		return Plan{}, fmt.Errorf("method %s: %w", options.Method, err)
	}
	if m.Impossible || r.Status == plan.Infeasible {
		return m.everyAPOn(), nil
	}
	return Plan{Status: r.Status, Measured: r.Measured, Serving: r.Serving, TotalPowerW: r.TotalPowerW, RhoW: r.Steps[len(r.Steps)-1].RhoW}, nil
}

func (m *Moment) everyAPOn() Plan {
	all := make([]int, m.Scenario.APs.Len())
	for l := range all {
		all[l] = l
	}
	return Plan{Status: plan.Infeasible, Measured: all, Serving: all, TotalPowerW: m.Scenario.FixedPowerW * float64(len(all))}
}
