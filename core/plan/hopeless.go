package plan

import (
	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/power"
)

// A network with more users or APs than the page's sliders reach is large.
const (
	mostSliderUsers, mostSliderAPs = 40, 128

	wakesBeforeDoubt, roundsBeforeDoubt = 8, 4
)

func (r *run) hasManyUsers() bool { return r.scenario.Users.Len() > mostSliderUsers }
func (r *run) isLarge() bool      { return r.hasManyUsers() || len(r.rows) > mostSliderAPs }

// wakeAllIfHopeless spares a large network the minutes of waking every AP in turn
// for a target that is impossible. The first time that it is due, it solves P2 with
// every AP on, and if that fails it wakes the rest in one step. The method learns
// nothing else from it, and would have ended the same.
func (r *run) wakeAllIfHopeless(due bool) (hopeless bool, err error) {
	if !due || r.doubted || !r.isLarge() {
		return false, nil
	}
	r.doubted = true
	all := make([]*channel.Row, len(r.rows))
	for l := range all {
		if err := r.ctx.Err(); err != nil {
			return false, err
		}
		all[l] = r.network.Measure(l)
	}
	if solution, err := power.NewSolver(r.scenario.Targets(), r.scenario.MaxPowerW).LeastPower(r.ctx, all); err != nil || solution.Feasible {
		return false, err
	}
	rest := r.sleeping()
	if len(rest) > 0 {
		r.record(Step{Kind: StepMeasure, APs: rest, Reason: reasonHopeless})
	}
	return true, r.measure(rest...)
}
