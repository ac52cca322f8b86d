// Package paper is the method of Beerten et al., Section IV: initial access, Algorithm 1, Algorithm 2.
//
// Where the paper asks whether P3 is zero, this asks whether P2 is feasible.
// The two agree, and P2 is far cheaper and ends in a proof.
package paper

import (
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/plan/internal/referee"
	"github.com/cellwake/cellwake/core/plan/internal/sets"
	"github.com/cellwake/cellwake/core/scenario"
)

// New returns the method.
func New() referee.Decider { return referee.DecideFunc(decide) }

func decide(p *referee.Probe) ([]int, error) {
	t, err := sets.NewTrier(p), p.Require(referee.Places)
	// Algorithm 1: while some slack is positive, the user with the largest wakes its nearest sleeping AP.
	for err == nil {
		var active sets.Set
		if active, err = t.Solve(p.Measured()); active.Feasible {
			return t.Prune(active)
		} else if err != nil || len(active.APs) == t.Known.APs.Len() {
			break
		}
		var step referee.Step
		if step, err = nextWake(t, active.APs); err == nil {
			err = p.Record(step)
		}
	}
	return nil, err
}

// NextStep returns the step that the method would take with the probe's measured APs awake.
func NextStep(p *referee.Probe) (step referee.Step, err error) {
	t := sets.NewTrier(p)
	active, err := t.Solve(p.Measured())
	switch {
	case err != nil:
	case active.Feasible:
		step, _, err = t.TrySleep(active, active.Weakest())
	case len(active.APs) < t.Known.APs.Len():
		step, err = nextWake(t, active.APs)
	default:
		step.Kind = referee.StepInfeasible
		step.Slacks, err = p.Slacks(active.APs...)
	}
	return step, err
}

func nextWake(t *sets.Trier, active []int) (referee.Step, error) {
	const slackTie = 1e-6
	if len(active) == 0 {
		return initialAccess(t), nil
	}
	slacks, err := t.Slacks(active...)
	if err != nil {
		return referee.Step{}, err
	}
	user := sets.FirstNear(slacks, slices.Max(slacks), slackTie)
	ap, distanceM := nearest(&t.Known, t.Sleeping(), user)
	return referee.Step{Kind: referee.StepWake, AP: &ap, User: &user, Slacks: slacks, DistanceM: &distanceM}, nil
}

// initialAccess wakes each user's nearest AP.
func initialAccess(t *sets.Trier) referee.Step {
	all, aps := t.Sleeping(), make([]int, t.Known.Users.Len())
	for k := range aps {
		aps[k], _ = nearest(&t.Known, all, k)
	}
	slices.Sort(aps)
	return referee.Step{Kind: referee.StepAccess, APs: slices.Compact(aps)}
}

// nearest returns the AP among aps that is closest to a user; the lowest on a tie.
func nearest(s *scenario.Scenario, aps []int, user int) (ap int, distanceM float64) {
	ap, distanceM = aps[0], math.Inf(1)
	for _, l := range aps {
		if distance := s.APs.List[l].Distance(s.Users.List[user]); distance < distanceM {
			ap, distanceM = l, distance
		}
	}
	return ap, distanceM
}
