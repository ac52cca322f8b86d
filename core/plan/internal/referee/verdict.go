package referee

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/power"
)

// try is P2 on measured APs.
func (d *decision) try(aps []int) (power.Solution, error) {
	solution, err := d.solver.LeastPower(d.ctx, d.rowsOf(aps))
	d.isUnproven = d.isUnproven || solution.Unproven
	if solution.Feasible {
		d.possibility = possible
	} else if err == nil && len(aps) == d.aps {
		d.possibility = impossible
	}
	return solution, err
}

func (d *decision) findSlacks(solve func(context.Context, []*power.Row) ([]float64, error), rows []*power.Row) (err error) {
	if len(rows) == 0 { // with no signal, each user lacks the noise
		d.slacks, d.slackSE = slices.Repeat([]float64{1}, d.users), make([]float64, d.users)
		return nil
	}
	d.slacks, err = solve(d.ctx, rows)
	d.slackSE = d.solver.SlackSE()
	kernel.Scale(d.slackSE, d.known.DataShare())
	return err
}

func (d *decision) checkPowers(aps []int, rhoW [][]float64) error {
	const capTolerance = 1e-9
	if len(aps) == 0 || len(rhoW) != len(aps) {
		return errors.New("it must have a row of powers for each AP")
	}
	for j, row := range rhoW {
		if d.rows[aps[j]] == nil || len(row) != d.users || !(slices.Min(row) >= 0 && kernel.Sum(row) <= d.known.MaxPowerW*(1+capTolerance)) {
			return fmt.Errorf("AP %d must have %d powers from 0, within its cap", aps[j], d.users)
		}
	}
	for k := 0; k < d.users && d.known.SmallCells; k++ {
		sends := func(row []float64) bool { return row[k] > 0 }
		if slices.ContainsFunc(rhoW[slices.IndexFunc(rhoW, sends)+1:], sends) {
			return fmt.Errorf("user %d must have only one AP, since these are small cells", k)
		}
	}
	return nil
}

// verify holds a method's own powers to the tolerance of P2's solver, and rounding.
func (d *decision) verify(aps []int, rhoW [][]float64) (*allocation, error) {
	const targetTolerance = 1.001e-8
	if !slices.IsSorted(aps) {
		return nil, errors.New("the plan offered must list its APs in ascending order")
	}
	if rhoW == nil {
		return nil, errors.New("the plan offered misses a target")
	}
	if err := d.checkPowers(aps, rhoW); err != nil {
		return nil, fmt.Errorf("in the plan offered, %w", err)
	}
	a := d.allocate(slices.Clone(aps), cloneMatrix(rhoW))
	for k, target := range d.known.DataTargets() {
		if !(a.sinr(k) >= power.SINR(target)*(1-targetTolerance)) {
			return nil, fmt.Errorf("the plan offered misses the target of user %d", k)
		}
	}
	return a, nil
}

// judge ends a decision with the APs that a method returned.
func (d *decision) judge(aps []int) (Result, error) {
	if slices.Sort(aps); d.offered != nil && slices.Equal(aps, d.offered.aps) {
		return d.served(d.offered), nil
	}
	d.bound = d.bound.withoutProof(d.offered != nil)
	if err := d.wake(Step{Kind: StepMeasure, APs: aps, Reason: ReasonAsked}); err != nil {
		return Result{}, err
	}
	solution, err := d.try(aps)
	switch {
	case err != nil:
		return Result{}, err
	case solution.Feasible:
		return d.served(d.allocate(aps, solution.RhoW)), nil
	case d.possibility == impossible:
		return d.infeasible()
	}
	return d.fail(aps)
}

// withoutProof withdraws a proof that was about a plan offered and not returned.
func (b *bound) withoutProof(wasOffered bool) *bound {
	if b == nil || !wasOffered {
		return b
	}
	return &bound{lowerW: b.lowerW}
}

// fail bills a method as if it had answered with every AP, unless no method could have done better.
func (d *decision) fail(aps []int) (Result, error) {
	allOn, err := LeastPower(d.ctx, d.network, Every(d.aps))
	d.isUnproven = d.isUnproven || allOn.Unproven
	if err != nil {
		return Result{}, err
	} else if !allOn.Feasible {
		return d.infeasible()
	}
	if err := d.findSlacks(d.solver.Slacks, d.rowsOf(aps)); err != nil {
		return Result{}, err
	}
	if len(aps) > 0 {
		d.steps = append(d.steps, Step{Kind: StepTry, APs: aps, Reason: ReasonShort, Slacks: d.slacks, AchievedSE: d.slackSE})
	}
	if err := d.wake(Step{Kind: StepMeasure, APs: d.list(false), Reason: ReasonFailed}); err != nil {
		return Result{}, err
	}
	return d.short(d.allocate(Every(d.aps), allOn.RhoW), ReasonFailed), nil
}

// short returns the result of a set that has left the last slacks, and what serves in the end.
func (d *decision) short(a *allocation, reason string) Result {
	d.bound = nil
	r := d.served(a)
	last := &r.Steps[len(r.Steps)-1]
	r.Status, r.ShortUsers = Short, unmetUsers(d.slacks)
	if last.Kind, last.Reason, last.Slacks, last.AchievedSE = StepShort, reason, d.slacks, d.slackSE; len(a.aps) == 0 {
		last.RhoW = nil
	}
	return r
}

func unmetUsers(slacks []float64) (users []int) {
	// Within rounding of the boundary every slack is 0, and all users are named.
	allZero := slices.Max(slacks) == 0
	for k, slack := range slacks {
		if slack > 0 || allZero {
			users = append(users, k)
		}
	}
	return users
}
