package plan

import (
	"math"
	"slices"
)

func paper() Definition {
	return Definition{
		Name: Paper, Label: "Paper's method", Description: "Wakes APs near the users that fall short, then puts the weakest back to sleep.",
		New: decideFunc(decideAsThePaper).new,
		traits: traits{title: "Greedy", origin: "the paper’s", needs: needsPlaces, stateless: true, outline: []line{
			says("Wake each user’s nearest AP.", StepAccess),
			says("Algorithm 1: solve P3. If every slack is zero, go on to 5.", StepFeasible),
			says("If no AP is left asleep, the target is impossible.", StepInfeasible, StepMeasure),
			says("The user with the largest slack wakes its nearest sleeping AP. Back to 2.", StepWake),
			says("Algorithm 2: solve P2 without the AP that transmits least. If that works and saves power, it sleeps. Repeat.", StepSleep),
			says("Otherwise keep it, and serve.", StepKeep, StepServe),
		}},
	}
}

// decideAsThePaper is the paper's Section IV: initial access, Algorithm 1, Algorithm 2.
//
// Where the paper asks whether P3 is zero, this asks whether P2 is feasible.
// The two agree, and P2 is far cheaper and ends in a proof.
func decideAsThePaper(p *Probe) ([]int, error) {
	if len(p.meter.Measured()) == 0 {
		if err := p.wake(initialAccess(p)); err != nil {
			return nil, err
		}
	}
	feasible, err := findFeasibleSet(p)
	if err != nil {
		return nil, err
	}
	return p.prune(feasible)
}

// initialAccess wakes each user's nearest AP.
func initialAccess(p *Probe) Step {
	all, aps := indices(p.aps), make([]int, p.users)
	for k := range aps {
		aps[k], _ = nearest(p, all, k)
	}
	slices.Sort(aps)
	return Step{Kind: StepAccess, APs: slices.Compact(aps)}
}

// findFeasibleSet is Algorithm 1: while some slack is positive, the user with
// the largest wakes its nearest sleeping AP.
func findFeasibleSet(p *Probe) (trial, error) {
	const wakesBeforeCheck = 8
	for wakes := 0; ; wakes++ {
		active, err := p.try(p.meter.Measured())
		if err != nil || active.Feasible {
			return active, err
		}
		if len(active.aps) == p.aps {
			return active, errInfeasible
		}
		if wakes == wakesBeforeCheck || p.users > mostSliderUsers {
			if err := p.wakeAllIfInfeasible(); err != nil {
				return active, err
			}
		}
		step, err := nextWake(p, active.aps)
		if err == nil {
			err = p.wake(step)
		}
		if err != nil {
			return active, err
		}
	}
}

func nextWake(p *Probe, active []int) (Step, error) {
	slacks, err := p.solver.Slacks(p.ctx, p.rowsOf(active))
	if err != nil {
		return Step{}, err
	}
	user := firstNear(slacks, slices.Max(slacks), slackTie)
	ap, distanceM := nearest(p, p.meter.Sleeping(), user)
	return Step{Kind: StepWake, AP: &ap, User: &user, Slacks: slacks, DistanceM: &distanceM}, nil
}

// nearest returns the AP among aps that is closest to a user; the lowest on a tie.
func nearest(p *Probe, aps []int, user int) (ap int, distanceM float64) {
	ap, distanceM = aps[0], math.Inf(1)
	for _, l := range aps {
		if distance := p.scenario.APs.List[l].Distance(p.scenario.Users.List[user]); distance < distanceM {
			ap, distanceM = l, distance
		}
	}
	return ap, distanceM
}
