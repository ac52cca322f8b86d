// Package plan decides which APs to wake and which to serve from, by one of
// three methods, and records each step taken.
//
// The method [Paper] is that of Beerten, Ranjbar, Guevara, Sallouha and Pollin,
// "Location-Based Load Balancing for Energy-Efficient Cell-Free Networks"
// (arXiv:2404.18799). [Optimal] is that paper's baseline, and [Predictive] is cellwake's own.
package plan

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/power"
)

// Method is a way to choose APs.
type Method string

// The methods.
const (
	// Paper wakes APs near the users that fall short, then prunes.
	Paper Method = "paper"
	// Optimal measures every AP and finds the least total power.
	Optimal Method = "optimal"
	// Predictive learns the path loss from what it has measured, and wakes an AP
	// only when the likely saving exceeds the price.
	Predictive Method = "predictive"
	// Manual marks the result of [Serve]. It chooses nothing, so it is not among [Methods].
	Manual Method = "manual"
)

// Methods lists the methods.
func Methods() []Method { return []Method{Paper, Optimal, Predictive} }

// ParseMethod returns the method of that name.
func ParseMethod(name string) (Method, error) {
	if !slices.Contains(Methods(), Method(name)) {
		return "", fmt.Errorf("method must be paper, optimal or predictive, not %s", input.Quote(name))
	}
	return Method(name), nil
}

// DefaultTimeLimit is how long [Optimal] searches unless told otherwise.
const DefaultTimeLimit = 10 * time.Second

// Options tunes a solve. The zero value runs the paper's method.
type Options struct {
	Method Method
	// TimeLimit bounds the search of [Optimal]; 0 means [DefaultTimeLimit].
	TimeLimit time.Duration
	// Work, if set, bounds it instead by multiply-adds, so that the result repeats.
	// A thousand million take about half a second.
	Work int64
	// Memory, if set, lets [Predictive] go on from the last solve that was given it.
	Memory *Memory
	// Progress, if set, is called about ten times a second during a long solve.
	Progress func(Progress)
}

// Progress is the state of a solve that has not ended.
type Progress struct {
	// Measured counts the APs woken so far.
	Measured int
	// Best is what [Optimal] would return if its time ran out now; else nil.
	Best *Result
}

// Solve plans a network. Targets that cannot be met are a result, with status
// [Infeasible]; the error is for a numerical failure or the end of ctx. When
// ctx ends [Optimal], its best plan so far is returned beside the error.
func Solve(ctx context.Context, network *channel.Network, options Options) (Result, error) {
	if options.Method == "" {
		options.Method = Paper
	}
	if _, err := ParseMethod(string(options.Method)); err != nil {
		return Result{}, err
	}
	r := newRun(ctx, network, options)
	defer spareSolvers.Put(r.solver)
	switch options.Method {
	case Optimal:
		return r.optimal()
	case Predictive:
		return r.predictive()
	}
	return r.paper()
}

// AllOn solves P2 with every AP serving: the network that never sleeps. It
// returns its total power, or feasible false.
func AllOn(ctx context.Context, network *channel.Network) (totalW float64, feasible bool, err error) {
	r := newRun(ctx, network, Options{})
	if err := r.measure(r.sleeping()...); err != nil {
		return 0, false, err
	}
	solution, err := r.solver.LeastPower(ctx, r.rows)
	return r.totalPower(len(r.rows), solution), solution.Feasible, err
}

// MaxMinSE returns the highest target, in bit/s/Hz, that every user can have at
// once with every AP on.
func MaxMinSE(ctx context.Context, network *channel.Network) (float64, error) {
	r := newRun(ctx, network, Options{})
	if err := r.measure(r.sleeping()...); err != nil {
		return 0, err
	}
	return power.MaxMinSE(ctx, r.rows, r.scenario.MaxPowerW)
}
