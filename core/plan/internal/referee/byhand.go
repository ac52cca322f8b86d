package referee

import (
	"context"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/stats"
	"github.com/cellwake/cellwake/core/power"
)

// ByHand returns the plan in which exactly the given APs are awake. They serve the users that they can.
func ByHand(ctx context.Context, network *channel.Network, name Method, aps []int) (Result, error) {
	return byHand(ctx, network, name, aps, func(d *decision, aps []int) ([][]float64, error) {
		if err := d.findSlacks(d.solver.Slacks, d.rowsOf(aps)); err != nil {
			return nil, err
		}
		return d.serveAllBut(aps, unmetUsers(d.slacks))
	})
}

// Closest is [ByHand], but APs that miss a target transmit at P3's powers.
func Closest(ctx context.Context, network *channel.Network, name Method, aps []int) (Result, error) {
	return byHand(ctx, network, name, aps, func(d *decision, aps []int) ([][]float64, error) {
		if err := d.findSlacksSoon(d.rowsOf(aps)); err != nil || len(aps) == 0 {
			return nil, err
		}
		return d.solver.SlackPowers(), nil
	})
}

// fallback finds the slacks of a set that misses a target, and the powers at which it then transmits.
type fallback func(d *decision, aps []int) (rhoW [][]float64, err error)

func byHand(ctx context.Context, network *channel.Network, name Method, aps []int, whenShort fallback) (Result, error) {
	d := newDecision(ctx, network, Entry{Name: name})
	if err := d.wake(Step{Kind: StepMeasure, APs: aps}); err != nil {
		return Result{}, err
	}
	d.steps, aps = nil, d.list(true)
	solution, err := d.try(aps)
	if err != nil {
		return Result{}, err
	} else if solution.Feasible {
		return d.served(d.allocate(aps, solution.RhoW)), nil
	}
	rhoW, err := whenShort(d, aps)
	if err != nil {
		return Result{}, err
	}
	return d.short(d.allocate(aps, rhoW), ""), nil
}

// serveAllBut solves P2 for the other users, and gives these no power.
func (d *decision) serveAllBut(aps, unmet []int) ([][]float64, error) {
	var users []int
	var targets []float64
	for k, target := range d.known.DataTargets() {
		if !slices.Contains(unmet, k) {
			users, targets = append(users, k), append(targets, target)
		}
	}
	rows := d.rowsOf(aps)
	var solution power.Solution
	if len(users) > 0 {
		for j, row := range rows {
			rows[j] = among(row, users)
		}
		var err error
		solver := power.SolverFor(d.known)
		solver.Reset(targets, d.known.MaxPowerW)
		if solution, err = solver.LeastPower(d.ctx, rows); err != nil {
			return nil, err
		}
	}
	rhoW := newMatrix(len(rows), d.users)
	for j, powers := range solution.RhoW {
		for i, k := range users {
			rhoW[j][k] = powers[i]
		}
	}
	return rhoW, nil
}

// among returns an AP's statistics for some of the users.
func among(row *power.Row, users []int) *power.Row {
	part := new(power.Row)
	for _, i := range users {
		part.B = append(part.B, row.B[i])
		for _, k := range users {
			part.V = append(part.V, row.Leak(i)[k])
		}
	}
	for j, pair := range row.Shared {
		if k, i := slices.Index(users, pair.User), slices.Index(users, pair.Beam); k >= 0 && i >= 0 {
			part.Shared, part.C = append(part.Shared, stats.Pair{User: k, Beam: i}), append(part.C, row.C[j])
		}
	}
	return part
}
