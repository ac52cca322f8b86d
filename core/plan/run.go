package plan

import (
	"context"
	"sync"
	"time"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

const (
	firstReportAfter = 40 * time.Millisecond
	reportEvery      = 100 * time.Millisecond
	usualSteps       = 8
)

// run is one solve. Methods read true rows only from its rows, which hold
// those of the APs that they have woken and no others.
type run struct {
	ctx      context.Context
	options  Options
	scenario scenario.Scenario
	network  *channel.Network
	rows     []*channel.Row // nil while asleep

	subset  []*channel.Row
	solver  *power.Solver
	doubted bool // see wakeAllIfHopeless
	steps   []Step

	started, nextReport time.Time
	statisticsBefore    time.Duration
}

// A small solve would spend a fifth of its time on making a solver's workspace.
var spareSolvers = sync.Pool{New: func() any { return new(power.Solver) }}

func newRun(ctx context.Context, network *channel.Network, options Options) *run {
	s, now, solver := network.Scenario(), time.Now(), spareSolvers.Get().(*power.Solver)
	solver.Reset(s.Targets(), s.MaxPowerW)
	return &run{
		ctx: ctx, options: options, scenario: s, network: network,
		rows: make([]*channel.Row, s.APs.Len()), solver: solver,
		steps: make([]Step, 0, usualSteps), started: now, nextReport: now.Add(firstReportAfter), statisticsBefore: network.Elapsed(),
	}
}

// measure wakes APs to measure their channels.
func (r *run) measure(aps ...int) error {
	for _, l := range aps {
		if err := r.ctx.Err(); err != nil {
			return err
		}
		r.rows[l] = r.network.Measure(l)
	}
	r.report(nil)
	return nil
}

func (r *run) measured() []int { return r.apsWhere(true) }
func (r *run) sleeping() []int { return r.apsWhere(false) }

func (r *run) apsWhere(measured bool) []int {
	count := 0
	for _, row := range r.rows {
		if (row != nil) == measured {
			count++
		}
	}
	aps := make([]int, 0, count)
	for l, row := range r.rows {
		if (row != nil) == measured {
			aps = append(aps, l)
		}
	}
	return aps
}

// rowsOf is valid until its next call.
func (r *run) rowsOf(aps []int) []*channel.Row {
	r.subset = kernel.Resize(r.subset, len(aps))
	for j, l := range aps {
		r.subset[j] = r.rows[l]
	}
	return r.subset
}

func (r *run) totalPower(serving int, solution power.Solution) float64 {
	return r.scenario.FixedPowerW*float64(serving) + r.scenario.Delta*solution.TransmitW
}

func (r *run) record(step Step) { r.steps = append(r.steps, step) }

// report calls Progress if it is due, with the best result if there is one.
func (r *run) report(best func() Result) {
	if r.options.Progress == nil || time.Now().Before(r.nextReport) {
		return
	}
	progress := Progress{Measured: len(r.measured())}
	if best != nil {
		progress.Best = new(best())
	}
	r.options.Progress(progress)
	r.nextReport = time.Now().Add(reportEvery)
}
