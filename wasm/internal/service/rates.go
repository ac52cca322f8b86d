package service

import (
	"context"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
)

// rater finds each user's rate after each step, in percent of its target, rounded down. Where a step has no
// powers of its own, they are those of the APs then awake: P3's, until some set of them meets the targets.
type rater struct {
	network *channel.Network
	result  plan.Result
	targets []float64
	// met is the rates of users who all have their targets.
	met, rates   []byte
	awake, heard []int
	hasPlan      bool
	work         int
}

func newRater(network *channel.Network, result plan.Result) *rater {
	targets := network.Scenario().Targets()
	met := slices.Repeat([]byte{100}, len(targets))
	return &rater{network: network, result: result, targets: targets, met: met, rates: make([]byte, len(targets))}
}

// after takes the steps in order. It returns the rates and the APs that give them, or neither if they would take
// too long to find.
func (r *rater) after(index int) (rates []byte, heard []int) {
	switch step := r.result.Steps[index]; step.Kind {
	case plan.StepWake: // its rates are those that called for it
		r.rates, r.heard = r.ratesOf(step), slices.Clip(r.awake)
		r.awake = append(r.awake, *step.AP)
	case plan.StepAccess, plan.StepMeasure:
		r.awake = append(r.awake, step.APs...)
		r.rates, r.heard = r.ratesOfAwake(r.result.Steps[index+1]), slices.Clip(r.awake)
	case plan.StepTry:
		if r.rates, r.heard = r.ratesOf(step), step.APs; step.RhoW == nil && step.AchievedSE == nil {
			r.rates = r.solveOn(step.APs)
		}
	case plan.StepInfeasible:
		r.rates, r.heard = r.ratesOf(step), nil
		for l := range r.network.Scenario().APs.Len() {
			r.heard = append(r.heard, l)
		}
	case plan.StepFeasible, plan.StepSleep, plan.StepServe, plan.StepShort:
		if r.rates, r.heard = r.ratesOf(step), step.APs; step.Reason == "failed" {
			r.rates = r.met
		}
	}
	if r.hasPlan = r.hasPlan || r.result.Steps[index].RhoW != nil; r.rates == nil {
		return nil, nil
	}
	return r.rates, r.heard
}

// ratesOfAwake spares a solve if the next step has the rates, or if the final plan's APs are all awake.
func (r *rater) ratesOfAwake(next plan.Step) []byte {
	isOfSome := next.Kind == plan.StepShort || next.Kind == plan.StepTry && len(next.APs) != len(r.awake)
	if next.AchievedSE != nil && !isOfSome {
		return r.ratesOf(next)
	}
	isServed := r.result.Status != plan.Infeasible && r.result.Status != plan.Short
	isAsleep := func(l int) bool { return !slices.Contains(r.awake, l) }
	if r.hasPlan = r.hasPlan || isServed && !slices.ContainsFunc(r.result.Serving, isAsleep); r.hasPlan {
		return r.met
	}
	return r.solveOn(r.awake)
}

func (r *rater) ratesOf(step plan.Step) []byte {
	if step.AchievedSE == nil {
		return r.met
	}
	rates := slices.Clone(r.met)
	for k, se := range step.AchievedSE {
		if step.Slacks[k] > 0 {
			rates[k] = byte(min(99, math.Floor(100*se/r.targets[k])))
		}
	}
	return rates
}

func (r *rater) solveOn(aps []int) []byte {
	const mostWork = 2e6 // values of v, over all steps
	if r.work += len(aps) * len(r.targets) * len(r.targets); r.work > mostWork {
		return nil
	}
	byHand, err := plan.Serve(context.Background(), r.network, aps)
	if err != nil {
		return nil
	}
	return r.ratesOf(byHand.Steps[0])
}
