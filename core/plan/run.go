package plan

import (
	"context"
	"time"

	"github.com/cellwake/cellwake/core/channel"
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
	ctx          context.Context
	options      Options
	scenario     scenario.Scenario
	network      *channel.Network
	rows         []*channel.Row  // nil while asleep
	aps, located []scenario.Node // see places
	solver       *power.Solver
	doubted      bool // see wakeAllIfHopeless
	steps        []Step

	started, nextReport time.Time
	statisticsBefore    time.Duration
}

func newRun(ctx context.Context, network *channel.Network, options Options) *run {
	s, now := network.Scenario(), time.Now()
	return &run{
		ctx: ctx, options: options, scenario: s, network: network,
		rows: make([]*channel.Row, s.APs.Len()), solver: power.NewSolver(s.Targets(), s.MaxPowerW),
		steps: make([]Step, 0, usualSteps), started: now, nextReport: now.Add(firstReportAfter), statisticsBefore: network.Elapsed(),
	}
}

// places returns the APs, and the users where the methods think they are.
func (r *run) places() (aps, users []scenario.Node) {
	if r.aps == nil {
		r.aps, r.located = r.scenario.Place(scenario.AP), r.scenario.Located()
	}
	return r.aps, r.located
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
	aps := make([]int, 0, min(len(r.rows), 32))
	for l, row := range r.rows {
		if (row != nil) == measured {
			aps = append(aps, l)
		}
	}
	return aps
}

func (r *run) rowsOf(aps []int) []*channel.Row {
	rows := make([]*channel.Row, len(aps))
	for j, l := range aps {
		rows[j] = r.rows[l]
	}
	return rows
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
