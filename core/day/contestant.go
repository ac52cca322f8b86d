package day

import (
	"context"
	"slices"

	"github.com/cellwake/cellwake/core/plan"
)

// contestant takes one method through a day.
type contestant struct {
	options      plan.Options
	startsAfresh bool
	served       []int // at the decision before
}

func (c Config) newContestant(name plan.Method) (*contestant, error) {
	method, err := plan.Find(name, c.Own...)
	return &contestant{
		options:      plan.Options{Method: name, Own: c.Own, Work: exactWork, Memory: new(plan.Memory)},
		startsAfresh: method.StartsAfresh(c.Scenario),
	}, err
}

// play enters the method's plan in a decision.
func (c *contestant) play(ctx context.Context, d *decision) error {
	p, err := c.plan(ctx, d)
	if err != nil {
		return err
	}
	p.Woken = slices.DeleteFunc(slices.Clone(p.Measured), func(ap int) bool { return slices.Contains(c.served, ap) })
	p.WakingPowerW = float64(len(p.Woken)) * d.Scenario.WakePriceW()
	c.served = p.Serving
	err = d.checkLater(ctx, &p)
	d.Plans[c.options.Method] = p
	return err
}

func (c *contestant) plan(ctx context.Context, d *decision) (Plan, error) {
	if d.Impossible && c.startsAfresh {
		return d.everyAPOn(plan.Infeasible), nil
	}
	r, err := c.choose(ctx, d)
	if err == nil && (r.Status == plan.Short || r.Status == plan.Infeasible) {
		_, err = d.possible()
	}
	switch {
	case err != nil:
		return Plan{}, err
	case d.Impossible || r.Status == plan.Infeasible:
		return d.everyAPOn(plan.Infeasible), nil
	case r.Status == plan.Short:
		return d.everyAPOn(plan.Short), nil
	}
	return Plan{Status: r.Status, Measured: r.Measured, Serving: r.Serving, TotalPowerW: r.TotalPowerW, RhoW: r.Steps[len(r.Steps)-1].RhoW}, nil
}

// choose takes the floor's own plan if the method would only find it again.
func (c *contestant) choose(ctx context.Context, d *decision) (plan.Result, error) {
	if d.optimum != nil && d.optimum.Method == c.options.Method && c.startsAfresh && d.Scenario.MarginDB == 0 {
		return *d.optimum, nil
	}
	return plan.Solve(ctx, d.Network, c.options)
}
