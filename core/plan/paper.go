package plan

import (
	"slices"

	"github.com/cellwake/cellwake/core/power"
)

// paper is the paper's Section IV: initial access, Algorithm 1, Algorithm 2.
//
// Where the paper asks whether P3 is zero, this asks whether P2 is feasible.
// The two agree, and P2 is far cheaper and ends in a proof.
func (r *run) paper() (Result, error) {
	if err := r.initialAccess(); err != nil {
		return Result{}, err
	}
	solution, err := r.findFeasibleSet()
	if err != nil {
		return Result{}, err
	}
	if !solution.Feasible {
		return r.impossible()
	}
	return r.prune(r.measured(), solution)
}

// initialAccess wakes each user's nearest AP.
func (r *run) initialAccess() error {
	all := r.sleeping()
	for k := range r.scenario.Users.Len() {
		if err := r.measure(r.nearest(all, k)); err != nil {
			return err
		}
	}
	r.record(Step{Kind: StepAccess, APs: r.measured()})
	return nil
}

// findFeasibleSet is Algorithm 1: while some slack is positive, the user with
// the largest wakes its nearest sleeping AP.
func (r *run) findFeasibleSet() (power.Solution, error) {
	for {
		active := r.rowsOf(r.measured())
		solution, err := r.solver.LeastPower(r.ctx, active)
		if err != nil || solution.Feasible || len(active) == len(r.rows) {
			return solution, err
		}
		slacks, err := r.solver.Slacks(r.ctx, active)
		if err != nil {
			return solution, err
		}
		user := firstNear(slacks, slices.Max(slacks), slackTie)
		ap := r.nearest(r.sleeping(), user)
		r.record(Step{Kind: StepWake, AP: &ap, User: &user, Slacks: slacks, DistanceM: new(r.network.Distance(ap, user))})
		if err := r.measure(ap); err != nil {
			return solution, err
		}
	}
}

// prune is Algorithm 2: the AP that transmits least goes back to sleep for as
// long as that is feasible and saves power. As printed, the algorithm loops for
// ever when it is feasible but saves nothing; here it stops.
func (r *run) prune(active []int, solution power.Solution) (Result, error) {
	r.record(r.servingStep(StepFeasible, active, solution))
	for {
		at := firstNear(solution.APPowerW, slices.Min(solution.APPowerW), powerTie)
		weakest, rest := active[at], slices.Concat(active[:at], active[at+1:])
		without, err := r.solver.LeastPower(r.ctx, r.rowsOf(rest))
		if err != nil {
			return Result{}, err
		}
		if !without.Feasible {
			r.record(Step{Kind: StepKeep, AP: &weakest, Reason: reasonNeeded})
			return r.served(active, solution), nil
		}
		// One AP fewer never lowers the transmit power, whatever rounding says.
		if saving := r.scenario.FixedPowerW - r.scenario.Delta*max(0, without.TransmitW-solution.TransmitW); saving <= 0 {
			r.record(Step{Kind: StepKeep, AP: &weakest, Reason: reasonNoSaving, TotalPowerW: r.totalPower(len(rest), without)})
			return r.served(active, solution), nil
		}
		active, solution = rest, without
		step := r.servingStep(StepSleep, active, solution)
		step.AP = &weakest
		r.record(step)
	}
}

// nearest returns the AP among aps that is closest to a user; the lowest on a tie.
func (r *run) nearest(aps []int, user int) int {
	best, least := aps[0], r.network.Distance(aps[0], user)
	for _, l := range aps[1:] {
		if distance := r.network.Distance(l, user); distance < least {
			best, least = l, distance
		}
	}
	return best
}

// Values this close, relatively, are a tie that goes to the lowest index, so
// that twin nodes are not told apart by a platform's rounding.
const (
	slackTie = 1e-6
	powerTie = 1e-9
)

func firstNear(values []float64, extreme, tie float64) int {
	return slices.IndexFunc(values, func(v float64) bool { return v >= extreme*(1-tie) && v <= extreme*(1+tie) })
}
