package day

import (
	"context"
	"sync"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// exactWork bounds the optimum of each moment. It proves those of 7 users and 40 APs.
const exactWork = 1e8

// Moment is one decision.
type Moment struct {
	Decision int     `json:"decision"`
	Hour     float64 `json:"hour"`
	// Scenario has the moment's APs, users and shadowing listed.
	Scenario scenario.Scenario `json:"scenario"`
	// Later is the same at the instant, before the next decision, at which the plans are checked.
	Later scenario.Scenario `json:"later"`
	// At an Impossible moment every AP is on at its fixed power, whatever the method.
	Impossible bool `json:"impossible"`
	// ImpossibleLater tells that even every AP would be in outage at the later instant.
	ImpossibleLater bool    `json:"impossible_later"`
	AlwaysOnW       float64 `json:"always_on_w"`
	// FloorW is the optimum with free waking. Unless FloorProven it is the best plan found.
	FloorW      float64              `json:"floor_w"`
	FloorProven bool                 `json:"floor_proven"`
	Plans       map[plan.Method]Plan `json:"plans"`
	// Network has the statistics of Scenario.
	Network *channel.Network `json:"-"`
}

// Plan is what a method did at a moment.
type Plan struct {
	// Status is [plan.Short] if the method failed where others need not. It is then billed as serving from every AP.
	Status   plan.Status `json:"status"`
	Measured []int       `json:"measured"`
	Serving  []int       `json:"serving"`
	// Woken is the APs measured that did not serve the moment before.
	Woken        []int   `json:"woken"`
	TotalPowerW  float64 `json:"total_power_w"`
	WakingPowerW float64 `json:"waking_power_w"`
	// ShortLater tells that no powers on the serving APs meet the targets at the later instant. ShortUsers are then left with a slack.
	ShortLater bool  `json:"short_later"`
	ShortUsers []int `json:"short_users,omitempty"`
	// RhoW has a row of powers for each of Serving; it is nil if the moment is impossible.
	RhoW [][]float64 `json:"-"`
}

// decision is a moment being worked out. Rows are computed only for the APs that are asked about.
type decision struct {
	Moment
	later   *channel.Network
	optimum *plan.Result // if the lower bound is wanted
	// Whether every AP together meets the targets, now and later. Each is solved for at most once.
	possible, possibleLater func() (bool, error)
}

func newDecision(ctx context.Context, w *timeline, index int) (d *decision, err error) {
	d = &decision{Moment: Moment{Decision: index, Hour: w.hour(index), Scenario: w.at(index, 0), Later: w.at(index, checkedAt(index)), Plans: map[plan.Method]Plan{}}}
	if d.Network, err = channel.New(d.Scenario); err == nil {
		d.later, err = channel.New(d.Later)
	}
	d.possible = sync.OnceValues(func() (bool, error) {
		totalW, feasible, err := plan.AllOn(ctx, d.Network)
		if d.AlwaysOnW, d.Impossible = totalW, !feasible; d.Impossible {
			d.AlwaysOnW = d.impossibleW()
		}
		return feasible, err
	})
	d.possibleLater = sync.OnceValues(func() (bool, error) {
		_, feasible, err := plan.AllOn(ctx, d.later)
		d.ImpossibleLater = !feasible
		return feasible, err
	})
	return d, err
}

// checkedAt is the share of the interval after which a decision is checked. Four in a row cover it evenly.
func checkedAt(decision int) float64 { return float64(2*(decision%4)+1) / 8 }

func (d *decision) findLowerBound(ctx context.Context) error {
	if possible, err := d.possible(); err != nil || !possible {
		d.FloorW, d.FloorProven = d.AlwaysOnW, true
		return err
	}
	optimum, err := plan.Solve(ctx, d.Network, plan.Options{Method: plan.Optimal, Work: exactWork})
	if d.optimum = &optimum; optimum.Status == plan.Infeasible { // on the very edge
		optimum.TotalPowerW = d.impossibleW()
	}
	d.FloorW, d.FloorProven = optimum.TotalPowerW, optimum.Status != plan.TimeLimit
	return err
}

// impossibleW is the power of a moment whose targets cannot be met.
func (d *decision) impossibleW() float64 {
	return plan.Result{Status: plan.Infeasible}.Bill(d.Scenario, nil).TotalPowerW
}

// checkLater finds whether a plan still holds once the users have walked on.
func (d *decision) checkLater(ctx context.Context, p *Plan) error {
	if holds, err := plan.Meets(ctx, d.later, p.Serving); err != nil || holds {
		return err
	}
	p.ShortLater = true
	if possible, err := d.possibleLater(); err != nil || !possible {
		return err
	}
	r, err := plan.Serve(ctx, d.later, p.Serving)
	p.ShortUsers = r.ShortUsers
	return err
}
