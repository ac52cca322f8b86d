package plan

import (
	"context"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan/internal/meter"
)

// Serve returns the plan in which exactly the given APs, perhaps none, are awake.
// Its status is [OK], or [Short] if they miss some targets.
func Serve(ctx context.Context, network *channel.Network, aps []int) (Result, error) {
	p, err := byHand(ctx, network, aps)
	if err != nil {
		return Result{}, err
	}
	return p.serve(p.meter.Measured())
}

// Hint returns the step that [Paper] would take next with the given APs awake.
// Its kind is [StepAccess], [StepWake], [StepSleep], [StepKeep] or [StepInfeasible].
func Hint(ctx context.Context, network *channel.Network, aps []int) (Step, error) {
	if err := paper().Check(network.Scenario()); err != nil {
		return Step{}, err
	}
	p, err := byHand(ctx, network, aps)
	if err != nil {
		return Step{}, err
	}
	active, err := p.try(p.meter.Measured())
	switch {
	case err != nil:
		return Step{}, err
	case active.Feasible:
		step, _, err := p.trySleep(active, weakest(active))
		return step, err
	case len(aps) == 0:
		return initialAccess(p), nil
	case len(active.aps) < p.aps:
		return nextWake(p, active.aps)
	}
	slacks, err := p.Slacks(active.aps...)
	return Step{Kind: StepInfeasible, Slacks: slacks}, err
}

// byHand wakes the APs with no step for it.
func byHand(ctx context.Context, network *channel.Network, aps []int) (*Probe, error) {
	p := newProbe(ctx, meter.New(network), Options{Method: Manual})
	err := p.take(slices.Compact(slices.Sorted(slices.Values(aps))))
	p.steps = nil
	return p, err
}
