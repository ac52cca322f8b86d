package day

import (
	"context"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

// instant is the network at one time, on which many sets are tried. An AP's row is computed when first needed.
type instant struct {
	decision   int
	after      float64
	rows       []*channel.Row
	targets    []float64
	powerModel scenario.PowerModel
	// isMet tells that some set has met the targets, and allOn is how every AP together does, once that is known.
	isMet bool
	allOn *allOnPlan
}

type allOnPlan struct {
	isFeasible bool
	transmitW  float64 // 0 if it is not
}

// setSolver tries sets of APs on instants, and counts its work in rows solved.
type setSolver struct {
	ctx      context.Context
	timeline *timeline
	network  channel.Network
	solver   power.Solver
	everyAP  []int
	work     int
}

func (e *setSolver) instant(decision int, after float64) *instant {
	return &instant{decision: decision, after: after, rows: make([]*channel.Row, len(e.everyAP))}
}

// solve is P2 at an instant.
func (e *setSolver) solve(at *instant, aps []int) (power.Solution, error) {
	if err := e.measure(at, aps); err != nil {
		return power.Solution{}, err
	}
	rows := make([]*channel.Row, len(aps))
	for j, l := range aps {
		rows[j] = at.rows[l]
	}
	e.work += len(aps)
	e.solver.Reset(at.targets, e.timeline.scenario.MaxPowerW)
	return e.solver.LeastPower(e.ctx, rows)
}

func (e *setSolver) measure(at *instant, aps []int) (err error) {
	const workPerRow = 12
	var missing []int
	for _, l := range aps {
		if at.rows[l] == nil {
			missing = append(missing, l)
		}
	}
	if missing == nil {
		return nil
	}
	s := e.timeline.among(missing).at(at.decision, at.after)
	if err := e.network.Update(s); err != nil {
		return err
	}
	for j := 0; j < len(missing) && err == nil; j++ {
		at.rows[missing[j]], err = e.network.MeasureContext(e.ctx, j)
	}
	s.APs = e.timeline.scenario.APs
	at.targets, at.powerModel = s.DataTargets(), s.PowerModel()
	e.work += workPerRow * len(missing)
	if err != nil {
		return err
	}
	return e.ctx.Err()
}

// allOn solves P2 with every AP, at most once for each instant.
func (e *setSolver) allOn(at *instant) (allOnPlan, error) {
	if at.allOn == nil {
		solution, err := e.solve(at, e.everyAP)
		if err != nil {
			return allOnPlan{}, err
		}
		if at.allOn = new(allOnPlan); solution.Feasible {
			at.allOn = &allOnPlan{true, solution.TransmitW}
		}
	}
	return *at.allOn, nil
}
