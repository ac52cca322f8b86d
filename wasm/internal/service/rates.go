package service

import (
	"context"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
)

// ratesOf returns, for each step, each user's rate in percent of its target, rounded down. Where a step has no
// powers of its own, they are those of the APs then awake: P3's, until some set of them meets the targets.
func ratesOf(network *channel.Network, r plan.Result) [][]byte {
	const mostToSolve = 2e6 // values of v, over all steps
	targets := network.Scenario().Targets()
	met, now := slices.Repeat([]byte{100}, len(targets)), make([]byte, len(targets))
	percents := func(step plan.Step) []byte {
		if step.AchievedSE == nil {
			return met
		}
		shares := slices.Clone(met)
		for k, se := range step.AchievedSE {
			if step.Slacks[k] > 0 {
				shares[k] = byte(min(99, math.Floor(100*se/targets[k])))
			}
		}
		return shares
	}
	rates, work, hasPlan := make([][]byte, len(r.Steps)), 0, false
	var awake []int
	solveOn := func(aps []int) []byte {
		if work += len(aps) * len(targets) * len(targets); work > mostToSolve {
			return nil
		}
		byHand, err := plan.Serve(context.Background(), network, aps)
		if err != nil {
			return nil
		}
		return percents(byHand.Steps[0])
	}
	for i, step := range r.Steps {
		switch step.Kind {
		case plan.StepWake:
			awake, now = append(awake, *step.AP), percents(step)
		case plan.StepAccess, plan.StepMeasure:
			awake = append(awake, step.APs...)
			if next := r.Steps[i+1]; next.AchievedSE != nil && (next.Kind != plan.StepTry || len(next.APs) == len(awake)) && next.Kind != plan.StepShort {
				now = percents(next)
			} else if hasPlan = hasPlan || r.Status != plan.Infeasible && r.Status != plan.Short && !slices.ContainsFunc(r.Serving, func(l int) bool { return !slices.Contains(awake, l) }); hasPlan {
				now = met
			} else {
				now = solveOn(awake)
			}
		case plan.StepTry:
			if now = percents(step); step.RhoW == nil && step.AchievedSE == nil {
				now = solveOn(step.APs)
			}
		case plan.StepFeasible, plan.StepSleep, plan.StepServe, plan.StepShort, plan.StepInfeasible:
			if now = percents(step); step.Reason == "failed" {
				now = met
			}
		}
		rates[i], hasPlan = now, hasPlan || step.RhoW != nil
	}
	return rates
}
