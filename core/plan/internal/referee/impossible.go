package referee

import (
	"context"
	"errors"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

// ErrInfeasible tells a method that even every AP together misses the targets.
// The result is then infeasible, whatever the method returns.
var ErrInfeasible = errors.New("even every AP together cannot meet the targets")

// cutShortIfImpossible spares a large network the minutes of waking every AP in turn for a target that
// is impossible. It looks once, when a method is slow to find a plan. If there is one, it leaves no trace.
func (d *decision) cutShortIfImpossible() error {
	// With many users each P3 is slow, and with many APs there are many to solve.
	const manyUsers, manyAPs, patientWakings = 40, 128, 9
	isCrowded := d.known.Pilots > 0 && d.users*d.users > manyUsers*d.known.Pilots*4 // many users on each pilot
	isDue := d.users > manyUsers && d.wakings > 0 || isCrowded && d.wakings >= patientWakings || d.aps > manyAPs && d.wakings >= patientWakings
	if d.possibility != unknown || !isDue {
		return nil
	}
	allOn, err := LeastPower(d.ctx, d.network, Every(d.aps))
	if d.possibility = possible; err != nil || allOn.Feasible {
		return err
	}
	d.isUnproven = allOn.Unproven
	if err := d.wake(Step{Kind: StepMeasure, APs: d.list(false), Reason: ReasonHopeless}); err != nil {
		return err
	}
	d.possibility, d.cutShort = impossible, true
	return ErrInfeasible
}

// infeasible returns the result for targets that P2 refuted with every AP on.
func (d *decision) infeasible() (Result, error) {
	rows, err := Rows(d.ctx, d.network, Every(d.aps))
	if err == nil {
		err = d.findSlacksSoon(rows)
	}
	if err != nil {
		return Result{}, err
	}
	r := d.ended(Infeasible, Step{Kind: StepInfeasible, Slacks: d.slacks, AchievedSE: d.slackSE})
	r.ShortUsers = unmetUsers(d.slacks)
	return r, nil
}

// findSlacksSoon takes rough slacks where the exact ones would take minutes.
func (d *decision) findSlacksSoon(rows []*power.Row) error {
	const mostForExactSlacks = 2e6
	if len(rows) > 0 && power.Effort(rows) > mostForExactSlacks {
		return d.findSlacks(d.solver.RoughSlacks, rows)
	}
	return d.findSlacks(d.solver.Slacks, rows)
}

// Rows returns APs' true statistics, out of any method's sight.
func Rows(ctx context.Context, network *channel.Network, aps []int) (rows []*power.Row, err error) {
	rows = make([]*power.Row, len(aps))
	for j := 0; j < len(aps) && err == nil; j++ {
		if rows[j], err = network.MeasureContext(ctx, aps[j]); err == nil {
			err = ctx.Err()
		}
	}
	return rows, err
}

// LeastPower is the verdict on a set: P2 at the true targets, out of any method's sight.
func LeastPower(ctx context.Context, network *channel.Network, aps []int) (power.Solution, error) {
	return leastPower(ctx, network, network.Scenario(), aps)
}

// Meets is the same verdict on APs that have not been checked.
func Meets(ctx context.Context, network *channel.Network, aps []int) (bool, error) {
	all, _ := network.Places()
	if err := (&decision{aps: len(all), named: make([]bool, len(all))}).check(aps); err != nil {
		return false, err
	}
	solution, err := LeastPower(ctx, network, aps)
	return solution.Feasible, err
}

func leastPower(ctx context.Context, network *channel.Network, targets scenario.Scenario, aps []int) (power.Solution, error) {
	rows, err := Rows(ctx, network, aps)
	if err != nil {
		return power.Solution{}, err
	}
	return power.SolverFor(targets).LeastPower(ctx, rows)
}

// Every lists so many APs.
func Every(aps int) []int {
	all := make([]int, aps)
	for l := range all {
		all[l] = l
	}
	return all
}
