// Package day follows a network through a day: traffic rises and falls, users
// walk through the shadowing, and each method pays for the APs that it serves
// from and for those that it wakes.
package day

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"slices"

	"github.com/cellwake/cellwake/core/internal/ordered"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// The length of a day.
const (
	DefaultDecisions = 720
	MaxDecisions     = 10_000_000
)

// Config is a day: Decisions moments, the scenario's interval of walking apart,
// with its traffic profile stretched over them. Its users are the busy hour's.
type Config struct {
	Scenario  scenario.Scenario
	Decisions int
	Methods   []plan.Method
	// Own holds methods of your own, for Methods to name.
	Own []plan.Definition
}

// Validate returns an error that names the first setting out of range.
func (c Config) Validate() error {
	if c.Decisions < 1 || c.Decisions > MaxDecisions {
		return fmt.Errorf("decisions must be a whole number from 1 to %d, not %d", MaxDecisions, c.Decisions)
	}
	if c.Scenario.Statistics != nil {
		return errors.New("a day needs the channel model, since its users walk, but statistics replace it; solve, sweep and maxmin will run, with every method that needs no places")
	}
	if given := c.Scenario.Fixed(); given != "" {
		return fmt.Errorf("a day needs the channel model or a survey, since its users walk, but %s hold only for the places where they stand; solve, sweep and maxmin will run", given)
	}
	for i, method := range c.Methods {
		if _, err := plan.Find(method, c.Own...); err != nil {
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
	return newTimeline(c.Scenario.Complete(), c.Decisions).at(decision, 0)
}

// Run books a day. If each is set, it is given every moment in order, with the
// ledger so far, and its error ends the run. The result does not depend on the
// number of cores, and the memory used does not grow with the decisions.
// Beside an error, the ledger is that of the decisions booked before it.
func Run(ctx context.Context, c Config, each func(Moment, Ledger) error) (Ledger, error) {
	builder := newLedgerBuilder(c)
	for moment, err := range c.Moments(ctx, Part{To: c.Decisions, Floor: true}) {
		if err != nil {
			return builder.sums(), err
		}
		if builder.enter(&moment); each != nil {
			if err := each(moment, builder.sums()); err != nil {
				return builder.sums(), err
			}
		}
	}
	return builder.sums(), nil
}

// Part is a share of a day's work, for callers that spread it themselves.
type Part struct {
	// From must be 0, unless every method starts afresh.
	From, To int
	// Floor asks for each moment's lower bound and always-on power, which take every AP's statistics.
	Floor bool
}

// Moments yields the decisions of a part in order, and ends after an error. A method's
// plans are the same whatever part they are in, and whichever methods run beside it.
func (c Config) Moments(ctx context.Context, part Part) iter.Seq2[Moment, error] {
	return func(yield func(Moment, error) bool) {
		methodRuns, err := c.methodRuns(part)
		if err != nil {
			yield(Moment{}, err)
			return
		}
		w, first := newTimeline(c.Scenario.Complete(), c.Decisions), part.From
		if first > 0 && len(methodRuns) > 0 {
			first-- // for the APs that served before
		}
		prepare := func(ahead context.Context, index int) (*decision, error) {
			d, err := newDecision(ctx, w, index)
			if err == nil && part.Floor {
				err = d.findLowerBound(ahead)
			}
			return d, err
		}
		for d, err := range ordered.Map(ctx, first, part.To, runtime.GOMAXPROCS(0), prepare) {
			for i := 0; i < len(methodRuns) && err == nil; i++ {
				if err = methodRuns[i].play(ctx, d); err != nil {
					err = fmt.Errorf("method %s: %w", c.Methods[i], err)
				}
			}
			if err != nil {
				yield(Moment{}, fmt.Errorf("decision %d: %w", d.Decision, err))
				return
			}
			if d.Decision >= part.From && !yield(d.Moment, nil) {
				return
			}
		}
	}
}

func (c Config) methodRuns(part Part) (all []*methodRun, err error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	if part.From < 0 || part.To > c.Decisions {
		return nil, fmt.Errorf("decisions %d to %d are not all in a day of %d", part.From, part.To, c.Decisions)
	}
	for _, method := range c.Methods {
		next, err := c.newMethodRun(method)
		if err == nil && part.From > 0 && !next.startsAfresh {
			err = fmt.Errorf("method %s goes on from earlier decisions, so its part must start at 0", method)
		}
		if all = append(all, next); err != nil {
			return nil, err
		}
	}
	return all, nil
}
