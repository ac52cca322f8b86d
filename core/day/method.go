package day

import (
	"context"

	"github.com/cellwake/cellwake/core/plan"
)

// methodRun takes one method through a day.
type methodRun struct {
	options      plan.Options
	startsAfresh bool
	served       []int // at the decision before
}

func (c Config) newMethodRun(name plan.Method) (*methodRun, error) {
	method, err := plan.Find(name, c.Own...)
	return &methodRun{
		options:      plan.Options{Method: name, Own: c.Own, Work: exactWork, Memory: new(plan.Memory)},
		startsAfresh: method.StartsAfresh(c.Scenario),
	}, err
}

// play enters the method's plan in a decision.
func (c *methodRun) play(ctx context.Context, d *decision) (err error) {
	r := plan.Result{Status: plan.Infeasible}
	if !d.Impossible || !c.startsAfresh {
		r, err = c.choose(ctx, d)
	}
	if err == nil && r.Status == plan.Infeasible {
		_, err = d.possible()
	}
	if err != nil {
		return err
	}
	b := r.Bill(d.Scenario, c.served)
	p := Plan{Status: r.Status, Measured: b.Measured, Serving: b.Serving, Woken: b.Woken, TotalPowerW: b.TotalPowerW, WakingPowerW: b.WakingPowerW}
	if c.served = p.Serving; r.Status != plan.Infeasible {
		p.RhoW = r.Steps[len(r.Steps)-1].RhoW
	}
	err = d.checkLater(ctx, &p)
	d.Plans[c.options.Method] = p
	return err
}

// choose takes the lower bound's own plan if the method would only find it again.
func (c *methodRun) choose(ctx context.Context, d *decision) (plan.Result, error) {
	if d.optimum != nil && d.optimum.Method == c.options.Method && c.startsAfresh && d.Scenario.MarginDB == 0 {
		return *d.optimum, nil
	}
	return plan.Solve(ctx, d.Network, c.options)
}
