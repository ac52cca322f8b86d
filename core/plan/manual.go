package plan

import (
	"context"
	"fmt"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/power"
)

// Serve returns the plan in which exactly the given APs, perhaps none, are awake.
// Its status is [OK], or [Short] if they miss some targets.
func Serve(ctx context.Context, network *channel.Network, aps []int) (Result, error) {
	r, solution, err := startFrom(ctx, network, aps)
	if err != nil {
		return Result{}, err
	}
	if solution.Feasible {
		return r.served(r.measured(), solution), nil
	}
	return r.short()
}

// Hint returns the step that [Paper] would take next with the given APs awake.
// Its kind is [StepAccess], [StepWake], [StepSleep], [StepKeep] or [StepInfeasible].
func Hint(ctx context.Context, network *channel.Network, aps []int) (Step, error) {
	r, solution, err := startFrom(ctx, network, aps)
	switch {
	case err != nil:
		return Step{}, err
	case solution.Feasible:
		step, _, err := r.nextSleep(r.measured(), solution)
		return step, err
	case len(aps) == 0:
		if err := r.initialAccess(); err != nil {
			return Step{}, err
		}
		return r.steps[0], nil
	case len(r.sleeping()) > 0:
		return r.nextWake()
	}
	slacks, err := r.solver.Slacks(ctx, r.rows)
	return Step{Kind: StepInfeasible, Slacks: slacks}, err
}

func startFrom(ctx context.Context, network *channel.Network, aps []int) (*run, power.Solution, error) {
	r := newRun(ctx, network, Options{Method: Manual})
	for _, l := range aps {
		if l < 0 || l >= len(r.rows) {
			return nil, power.Solution{}, fmt.Errorf("there is no AP %d: they are numbered from 0 to %d", l, len(r.rows)-1)
		}
	}
	if err := r.measure(aps...); err != nil {
		return nil, power.Solution{}, err
	}
	solution, err := r.solver.LeastPower(ctx, r.rowsOf(r.measured()))
	return r, solution, err
}

// short returns the result for measured APs that P2 refuted.
func (r *run) short() (result Result, err error) {
	aps := r.measured()
	// With no signal, P3 leaves each user a slack of the noise.
	slacks := slices.Repeat([]float64{1}, r.scenario.Users.Len())
	if len(aps) == 0 {
		result = r.ended(Short, Step{})
	} else {
		if slacks, err = r.solver.Slacks(r.ctx, r.rowsOf(aps)); err != nil {
			return Result{}, err
		}
		solution, err := r.serveAllBut(shortUsers(slacks))
		if err != nil {
			return Result{}, err
		}
		result = r.served(aps, solution)
	}
	result.Status, result.ShortUsers = Short, shortUsers(slacks)
	result.Steps[0].Kind, result.Steps[0].Slacks = StepShort, slacks
	return result, nil
}

// serveAllBut solves P2 for the other users, and gives these no power.
func (r *run) serveAllBut(short []int) (power.Solution, error) {
	var users []int
	var targets []float64
	for k, target := range r.scenario.Targets() {
		if !slices.Contains(short, k) {
			users, targets = append(users, k), append(targets, target)
		}
	}
	rows := r.rowsOf(r.measured())
	var solution power.Solution
	if len(users) > 0 {
		for j, row := range rows {
			rows[j] = among(row, users)
		}
		var err error
		if solution, err = power.NewSolver(targets, r.scenario.MaxPowerW).LeastPower(r.ctx, rows); err != nil {
			return solution, err
		}
	}
	rhoW := make([][]float64, len(rows))
	for j := range rhoW {
		rhoW[j] = make([]float64, len(users)+len(short))
		if solution.Feasible {
			for i, k := range users {
				rhoW[j][k] = solution.RhoW[j][i]
			}
		}
	}
	solution.RhoW = rhoW
	return solution, nil
}

// among returns a row's part for some of the users.
func among(row *channel.Row, users []int) *channel.Row {
	part := new(channel.Row)
	for _, i := range users {
		part.B = append(part.B, row.B[i])
		for _, k := range users {
			part.V = append(part.V, row.Leak(i)[k])
		}
	}
	return part
}
