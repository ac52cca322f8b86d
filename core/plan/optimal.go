package plan

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/cellwake/cellwake/core/plan/internal/search"
)

func optimal() Definition {
	return Definition{
		Name: Optimal, Label: "Optimum", Description: "Measures every AP, and finds the least total power by branch and bound.",
		New: decideFunc(decideExactly).new,
		traits: traits{title: "Optimum", origin: "exact", stateless: true, outline: []line{
			says("Wake every AP.", StepMeasure),
			says("Solve P1 exactly, by branch and bound. This is the paper’s baseline.", StepServe, StepInfeasible),
		}},
	}
}

// The effort of the stages before the long proof, in multiply-adds.
const (
	shortWork = 2e7
	localWork = 2e8
)

// decideExactly solves P1. It raises a lower bound and improves an incumbent in turns,
// the cheap ways first, until the two meet or its limit is reached.
func decideExactly(p *Probe) ([]int, error) {
	if err := p.wakeAll(); err != nil {
		return nil, err
	}
	s := search.New(p.ctx, p.scenario, slices.Clone(p.rowsOf(p.meter.Measured())))
	limit := cmp.Or(p.options.TimeLimit, DefaultTimeLimit)
	if p.options.Work == 0 {
		s.Deadline = time.Now().Add(limit)
	}
	if feasible, err := s.Start(); err != nil || !feasible {
		return nil, cmp.Or(err, errInfeasible)
	}
	p.bound = func() (float64, bool) { return s.LowerBound() + p.scenario.SleepingW(p.aps), s.Proven() }
	s.OnProgress = func() {
		p.offer(s.Best)
		p.report()
	}
	// So that a search cut short is no worse than the other methods. Those that measure few APs are the quickest.
	others := func(measuresFew bool) func() error {
		return func() error { return tryOtherMethods(p, s, measuresFew, limit) }
	}

	for _, stage := range []struct {
		work int64
		run  func() error
	}{
		// A small network ends with these two.
		{shortWork, s.Greedy},
		{shortWork, s.Exact},
		{0, others(true)},
		{localWork, func() error { return s.Local(s.Best.APs) }},
		{math.MaxInt64, s.RaiseBound},
		{shortWork * 5, s.Exact},
		{0, others(false)},
		{localWork, s.Wander},
		{math.MaxInt64, s.Prove},
	} {
		s.Allow(min(stage.work, cmp.Or(p.options.Work, math.MaxInt64)-s.Work()))
		err := unlessLimit(stage.run())
		if p.offer(s.Best); err != nil || s.Proven() {
			return p.best.aps, err
		}
	}
	return p.best.aps, nil
}

// offer makes a search's plan the probe's best.
func (p *Probe) offer(plan *search.Plan) {
	p.best = trial{plan.APs, plan.Solution, p.totalW(len(plan.APs), plan.TransmitW)}
}

func unlessLimit(err error) error {
	if errors.Is(err, search.ErrLimit) {
		return nil
	}
	return err
}

// tryOtherMethods offers their plans to the search. The paper's always runs. The rest
// do not under counted work, and otherwise stop at the limit.
func tryOtherMethods(p *Probe, s *search.Search, measuresFew bool, limit time.Duration) error {
	ctx := untilDeadline{p.ctx, s.Deadline}
	if measuresFew {
		ctx.deadline = time.Now().Add(limit)
	}
	for _, method := range Builtin() {
		if method.Name == Optimal || (method.needs != 0) != measuresFew || method.needs.lack(p.meter.HasModel(), p.scenario.APs.List != nil && p.scenario.Users.List != nil) != "" {
			continue
		}
		rival := newProbe(ctx, p.meter.Again(), Options{})
		if rival.aim(p.scenario); method.Name == Paper {
			rival.ctx = p.ctx
		} else if p.options.Work > 0 {
			continue
		}
		serving, err := method.New().Decide(rival)
		if err == nil {
			_, err = s.Try(serving)
		}
		if err != nil && err != errInfeasible && !errors.Is(err, search.ErrLimit) {
			return err
		}
	}
	return nil
}

// untilDeadline reads the clock itself: in a browser, with one thread, a timer might never get to fire.
type untilDeadline struct {
	context.Context
	deadline time.Time
}

func (u untilDeadline) Err() error {
	if time.Now().After(u.deadline) {
		return search.ErrLimit
	}
	return u.Context.Err()
}
