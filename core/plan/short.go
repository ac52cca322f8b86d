package plan

import (
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/power"
)

// short returns the result for APs that P2 refuted.
func (p *Probe) short(aps []int) (Result, error) {
	slacks, err := p.Slacks(aps...)
	if err != nil {
		return Result{}, err
	}
	solution, err := p.serveAllBut(aps, shortUsers(slacks))
	if err != nil {
		return Result{}, err
	}
	result := p.served(trial{aps, solution, p.totalW(len(aps), solution.TransmitW)})
	last := &result.Steps[len(result.Steps)-1]
	result.Status, result.ShortUsers, last.Kind, last.Slacks = Short, shortUsers(slacks), StepShort, slacks
	if len(aps) == 0 {
		last.RhoW = nil
	}
	return result, nil
}

// serveAllBut solves P2 for the other users, and gives these no power.
func (p *Probe) serveAllBut(aps, short []int) (power.Solution, error) {
	var users []int
	var targets []float64
	for k, target := range p.scenario.DataTargets() {
		if !slices.Contains(short, k) {
			users, targets = append(users, k), append(targets, target)
		}
	}
	rows := p.rowsOf(aps)
	var solution power.Solution
	if len(users) > 0 {
		for j, row := range rows {
			rows[j] = among(row, users)
		}
		var err error
		if solution, err = power.NewSolver(targets, p.scenario.MaxPowerW).LeastPower(p.ctx, rows); err != nil {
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
