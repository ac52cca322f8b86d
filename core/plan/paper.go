package plan

import (
	"math"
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
	all, nearest := r.sleeping(), make([]int, r.scenario.Users.Len())
	for k := range nearest {
		nearest[k] = r.nearest(all, k)
	}
	err := r.measure(nearest...)
	r.record(Step{Kind: StepAccess, APs: r.measured()})
	return err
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
		if hopeless, err := r.wakeAllIfHopeless(len(r.steps) > wakesBeforeDoubt || r.hasManyUsers()); hopeless || err != nil {
			return power.Solution{}, err
		}
		step, err := r.nextWake()
		if err != nil {
			return solution, err
		}
		r.record(step)
		if err := r.measure(*step.AP); err != nil {
			return solution, err
		}
	}
}

func (r *run) nextWake() (Step, error) {
	slacks, err := r.solver.Slacks(r.ctx, r.rowsOf(r.measured()))
	if err != nil {
		return Step{}, err
	}
	user := firstNear(slacks, slices.Max(slacks), slackTie)
	ap := r.nearest(r.sleeping(), user)
	return Step{Kind: StepWake, AP: &ap, User: &user, Slacks: slacks, DistanceM: new(r.distance(ap, user))}, nil
}

// prune is Algorithm 2: the AP that transmits least goes back to sleep for as
// long as that is feasible and saves power. As printed, the algorithm loops for
// ever when it is feasible but saves nothing; here it stops.
func (r *run) prune(active []int, solution power.Solution) (Result, error) {
	r.record(r.servingStep(StepFeasible, active, solution))
	for {
		step, without, err := r.nextSleep(active, solution)
		if err != nil {
			return Result{}, err
		}
		if r.record(step); step.Kind == StepKeep {
			return r.served(active, solution), nil
		}
		active, solution = step.APs, without
	}
}

func (r *run) nextSleep(active []int, solution power.Solution) (step Step, without power.Solution, err error) {
	at := firstNear(solution.APPowerW, slices.Min(solution.APPowerW), powerTie)
	weakest, rest := active[at], slices.Concat(active[:at], active[at+1:])
	without, err = r.solver.LeastPower(r.ctx, r.rowsOf(rest))
	// One AP fewer never lowers the transmit power, whatever rounding says.
	saving := r.scenario.FixedPowerW - r.scenario.Delta*max(0, without.TransmitW-solution.TransmitW)
	switch {
	case !without.Feasible:
		step = Step{Kind: StepKeep, Reason: reasonNeeded}
	case saving <= 0:
		step = Step{Kind: StepKeep, Reason: reasonNoSaving, TotalPowerW: r.totalPower(len(rest), without)}
	default:
		step = r.servingStep(StepSleep, rest, without)
	}
	step.AP = &weakest
	return step, without, err
}

func (r *run) distance(ap, user int) float64 {
	aps, users := r.network.Places()
	return aps[ap].Distance(users[user])
}

// nearest returns the AP among aps that is closest to a user; the lowest on a tie.
func (r *run) nearest(aps []int, user int) int {
	places, users := r.network.Places()
	best, least := aps[0], math.Inf(1)
	for _, l := range aps {
		if distance := places[l].Distance(users[user]); distance < least {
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
