// Package plan decides which APs to wake and which to serve from, and records each step taken.
//
// A method is a [Decider], which sees the network only through a [Probe]. [Builtin]
// lists cellwake's, and [Options] takes your own.
//
// The method [Paper] is that of Beerten, Ranjbar, Guevara, Sallouha and Pollin,
// "Location-Based Load Balancing for Energy-Efficient Cell-Free Networks"
// (arXiv:2404.18799). [Optimal] is that paper's baseline, and [Predictive] is cellwake's own.
package plan

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan/internal/meter"
	"github.com/cellwake/cellwake/core/power"
)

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
	// Memory, if set, makes this solve the decision after the last that was given it.
	// Only then do the scenario's WarmStart and MarginDB count.
	Memory *Memory
	// Progress, if set, is called about ten times a second during a long solve.
	Progress func(Progress)
	// Own holds methods of your own, for Method to name.
	Own []Definition
}

// Progress is the state of a solve that has not ended.
type Progress struct {
	// Measured counts the APs woken so far.
	Measured int
	// Best is what [Optimal] would return if its time ran out now; else nil.
	Best *Result
}

// errInfeasible ends a built-in method that has measured every AP, and proven that together they fall short.
var errInfeasible = errors.New("infeasible")

// Solve plans a network. Targets that cannot be met are a result, with status
// [Infeasible]; the error is for a failure of the method or the numerics, or the end
// of ctx. When ctx ends [Optimal], its best plan so far is returned beside the error.
func Solve(ctx context.Context, network *channel.Network, options Options) (Result, error) {
	options.Method = cmp.Or(options.Method, Paper)
	method, err := Find(options.Method, options.Own...)
	if err == nil {
		err = method.Check(network.Scenario())
	}
	if err != nil {
		return Result{}, err
	}
	p, past := newProbe(ctx, meter.New(network), options), options.Memory.of(method)
	var serving []int
	if options.Memory != nil && p.scenario.MarginDB > 0 {
		serving, err = decideWithMargin(p, past, network)
	} else {
		serving, err = past.decide(p)
	}

	var result Result
	switch {
	case err == errInfeasible:
		result, err = p.infeasible()
	case err != nil && ctx.Err() != nil && p.bound != nil:
		return p.served(p.best), err
	case err != nil:
		return Result{}, err
	case len(serving) == 0:
		result, err = giveUp(p, network)
	default:
		result, err = p.serve(serving)
	}
	if err == nil {
		past.note(result)
	}
	return result, err
}

// giveUp tells a method that is right to give up from one that falls short.
func giveUp(p *Probe, network *channel.Network) (Result, error) {
	judge, allOn, err := solveAllOn(p.ctx, network)
	if err != nil {
		return Result{}, err
	}
	if allOn.Feasible {
		return p.serve(nil)
	}
	verdict, err := judge.infeasible()
	if err != nil {
		return Result{}, err
	}
	result := p.ended(Infeasible, verdict.Steps[len(verdict.Steps)-1])
	result.ShortUsers = slices.Clone(verdict.ShortUsers)
	return result, nil
}

func solveAllOn(ctx context.Context, network *channel.Network) (*Probe, trial, error) {
	p := newProbe(ctx, meter.New(network), Options{})
	allOn, err := p.tryAll()
	return p, allOn, err
}

// AllOn solves P2 with every AP serving: the network that never sleeps. It
// returns its total power, or feasible false.
func AllOn(ctx context.Context, network *channel.Network) (totalW float64, feasible bool, err error) {
	_, allOn, err := solveAllOn(ctx, network)
	return allOn.totalW, allOn.Feasible, err
}

// MaxMinSE returns the highest target, in bit/s/Hz, that every user can have at
// once with every AP on.
func MaxMinSE(ctx context.Context, network *channel.Network) (float64, error) {
	p := newProbe(ctx, meter.New(network), Options{})
	rows, err := p.Measure(p.meter.Sleeping()...)
	if err != nil {
		return 0, err
	}
	se, err := power.MaxMinSE(ctx, rows, p.scenario.MaxPowerW)
	return se * p.scenario.DataShare(), err
}
