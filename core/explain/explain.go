// Package explain tells why each AP of a plan serves. It reads the true channels,
// which the plan's method may not have measured, so nothing here is billed.
package explain

import (
	"context"
	"errors"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/power"
)

// Cause is why an AP cannot sleep, found by solving P2 without it.
type Cause string

// The causes.
const (
	// Alone means that no other AP serves.
	Alone Cause = "alone"
	// Interference means that the others miss a target at any power.
	Interference Cause = "interference"
	// Cap means that the others could meet the targets, but only above their cap on power.
	Cap Cause = "cap"
	// Amplifiers means that the others meet the targets, but draw more than its sleep saves.
	Amplifiers Cause = "amplifiers"
	// Spare means that there is no cause: its sleep would save power.
	Spare Cause = "spare"
)

// Causes returns the cause for each of some APs that together meet the targets.
func Causes(ctx context.Context, network *channel.Network, serving []int) ([]Cause, error) {
	const noCapW = 1e30
	s, rows := network.Scenario(), make([]*power.Row, len(serving))
	for j, l := range serving {
		var err error
		if l < 0 || l >= s.APs.Len() {
			return nil, errors.New("an AP that does not exist cannot serve")
		} else if rows[j], err = network.MeasureContext(ctx, l); err != nil {
			return nil, err
		}
	}
	capped, uncapped := power.SolverFor(s), power.SolverFor(s)
	uncapped.Reset(s.DataTargets(), noCapW)
	with, err := capped.LeastPower(ctx, rows)
	if err != nil {
		return nil, err
	} else if !with.Feasible {
		return nil, errors.New("these APs miss a target")
	} else if len(rows) == 1 {
		return []Cause{Alone}, nil
	}
	causes, bill := make([]Cause, len(rows)), s.PowerModel()
	for j := range rows {
		others := slices.Concat(rows[:j], rows[j+1:])
		without, err := capped.LeastPower(ctx, others)
		switch {
		case err != nil:
		case !without.Feasible:
			causes[j], err = whyShort(ctx, uncapped, others)
		case bill.AmplifierW(without.TransmitW-with.TransmitW) < bill.ServingW():
			causes[j] = Spare
		default:
			causes[j] = Amplifiers
		}
		if err = errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
	}
	return causes, nil
}

func whyShort(ctx context.Context, uncapped *power.Solver, rows []*power.Row) (Cause, error) {
	solution, err := uncapped.LeastPower(ctx, rows)
	if solution.Feasible {
		return Cap, nil
	} else if errors.Is(err, power.ErrNumerical) { // on the very edge of what interference allows
		err = nil
	}
	return Interference, err
}
