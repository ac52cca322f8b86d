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
	"slices"
	"time"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan/internal/paper"
	"github.com/cellwake/cellwake/core/plan/internal/referee"
	"github.com/cellwake/cellwake/core/plan/internal/sets"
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

// Solve plans a network. Targets that cannot be met are a result, with status [Infeasible]. So is a
// method that gives up or misses a target: its status is [Short], and it is billed as serving from
// every AP. The error is for a method's own error or panic, a failure of the numerics, or the
// end of ctx. When ctx ends [Optimal], its best plan so far is returned beside the error.
func Solve(ctx context.Context, network *channel.Network, options Options) (Result, error) {
	s := network.Scenario()
	method, err := Find(cmp.Or(options.Method, Paper), options.Own...)
	if err == nil {
		err = method.Check(s)
	}
	if err != nil {
		return Result{}, err
	}
	entry := referee.Entry{
		Name: method.Name, New: method.New, TimeLimit: cmp.Or(options.TimeLimit, DefaultTimeLimit),
		Work: options.Work, Memory: options.Memory, Progress: options.Progress,
	}
	if method.Stateless && s.WarmStart {
		entry.Resume = sets.Resume
	}
	return referee.Run(ctx, network, entry)
}

// Serve returns the plan in which exactly the given APs, perhaps none, are awake.
// Its status is [OK], or [Short] if they miss some targets.
func Serve(ctx context.Context, network *channel.Network, aps []int) (Result, error) {
	return referee.ByHand(ctx, network, Manual, distinct(aps))
}

// Closest is [Serve], but APs that miss a target transmit at P3's powers, which
// bring all users together as near to their targets as they can come.
func Closest(ctx context.Context, network *channel.Network, aps []int) (Result, error) {
	return referee.Closest(ctx, network, Manual, distinct(aps))
}

// Hint returns the step that [Paper] would take next with the given APs awake.
// Its kind is [StepAccess], [StepWake], [StepSleep], [StepKeep] or [StepInfeasible].
func Hint(ctx context.Context, network *channel.Network, aps []int) (step Step, err error) {
	method, _ := Find(Paper)
	if err := method.Check(network.Scenario()); err != nil {
		return step, err
	}
	err = referee.Look(ctx, network, Paper, distinct(aps), func(p *Probe) (err error) {
		step, err = paper.NextStep(p)
		return err
	})
	return step, err
}

func distinct(aps []int) []int { return slices.Compact(slices.Sorted(slices.Values(aps))) }

// Meets reports whether some powers on these APs meet every target.
func Meets(ctx context.Context, network *channel.Network, aps []int) (bool, error) {
	return referee.Meets(ctx, network, aps)
}

// AllOn solves P2 with every AP serving: the network that never sleeps. It
// returns its total power, or feasible false.
func AllOn(ctx context.Context, network *channel.Network) (totalW float64, feasible bool, err error) {
	s := network.Scenario()
	solution, err := referee.LeastPower(ctx, network, referee.Every(s.APs.Len()))
	return s.PowerModel().TotalW(s.APs.Len(), solution.TransmitW), solution.Feasible, err
}

// MaxMinSE returns the highest target, in bit/s/Hz, that every user can have at
// once with every AP on.
func MaxMinSE(ctx context.Context, network *channel.Network) (float64, error) {
	s := network.Scenario()
	rows, err := referee.Rows(ctx, network, referee.Every(s.APs.Len()))
	if err != nil {
		return 0, err
	}
	se, err := power.SolverFor(s).MaxMinSE(ctx, rows)
	return se * s.DataShare(), err
}
