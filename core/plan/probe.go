package plan

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/plan/internal/meter"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

const (
	firstReportAfter = 40 * time.Millisecond
	reportEvery      = 100 * time.Millisecond
)

// Probe is a method's only way to the network during one decision. Every AP that is
// named to it wakes, and is billed. It is not safe for concurrent use.
type Probe struct {
	ctx        context.Context
	options    Options
	meter      *meter.Meter
	scenario   scenario.Scenario // what any method may know
	aps, users int
	decision   int
	awake      []int
	marginDB   float64 // by which the scenario's targets have been raised

	solver *power.Solver
	subset []*channel.Row
	steps  []Step
	// best is the last feasible set tried or offered. If set, bound gives a total
	// power that no plan can beat, and whether best is proven to have it.
	best  trial
	bound func() (lowerW float64, proven bool)
	// checkedAllOn is set once wakeAllIfInfeasible has run.
	checkedAllOn bool

	started, nextReport time.Time
	statisticsBefore    time.Duration
}

// trial is P2's answer on a set of APs. Its total power means nothing unless it is feasible.
type trial struct {
	aps []int
	power.Solution
	totalW float64
}

func newProbe(ctx context.Context, m *meter.Meter, options Options) *Probe {
	s, now := m.Known(), time.Now()
	return &Probe{
		ctx: ctx, options: options, meter: m, scenario: s, aps: s.APs.Len(), users: s.Users.Len(), solver: power.NewSolver(s.DataTargets(), s.MaxPowerW),
		started: now, nextReport: now.Add(firstReportAfter), statisticsBefore: m.Elapsed(),
	}
}

// Context ends when the decision is no longer wanted.
func (p *Probe) Context() context.Context { return p.ctx }

// Scenario returns what any method may know: the APs, the users where they are thought to be,
// and the physical keys. It has no seed, shadowing, survey or statistics.
func (p *Probe) Scenario() scenario.Scenario {
	s := p.scenario
	s.APs.List, s.Users.List, s.Traffic.Shares = slices.Clone(s.APs.List), slices.Clone(s.Users.List), slices.Clone(s.Traffic.Shares)
	if s.Region != nil {
		s.Region = new(*s.Region)
	}
	for _, nodes := range [][]scenario.Node{s.APs.List, s.Users.List} {
		for i := range nodes {
			nodes[i].SeedIndex = nil
		}
	}
	return s
}

// Decision is 0 for each new network, and counts up through a day.
func (p *Probe) Decision() int { return p.decision }

// Awake returns the APs that served the decision before. Measuring them costs nothing.
func (p *Probe) Awake() []int { return append([]int{}, p.awake...) }

// Measure wakes APs, and returns a copy of their statistics in the order given.
func (p *Probe) Measure(aps ...int) ([]*channel.Row, error) {
	if err := p.take(aps); err != nil {
		return nil, err
	}
	rows := make([]*channel.Row, len(aps))
	for j, row := range p.rowsOf(aps) {
		rows[j] = &channel.Row{B: slices.Clone(row.B), V: slices.Clone(row.V)}
	}
	return rows, nil
}

// Try solves P2: the least transmit power at which these APs meet every target.
// The solution follows their order. If it is feasible, totalW is the network's whole power.
func (p *Probe) Try(aps ...int) (solution power.Solution, totalW float64, err error) {
	if err := p.take(aps); err != nil {
		return solution, 0, err
	}
	if solution, err = p.solver.LeastPower(p.ctx, p.rowsOf(aps)); solution.Feasible {
		totalW = p.totalW(len(aps), solution.TransmitW)
	}
	return solution, totalW, err
}

// Slacks solves P3: how far these APs leave each user from its target.
func (p *Probe) Slacks(aps ...int) ([]float64, error) {
	if err := p.take(aps); err != nil {
		return nil, err
	}
	if len(aps) == 0 { // with no signal, each user lacks the noise
		return slices.Repeat([]float64{1}, p.users), nil
	}
	return p.solver.Slacks(p.ctx, p.rowsOf(aps))
}

// take checks APs that come from outside, and wakes those that sleep.
func (p *Probe) take(aps []int) error {
	named, asleep := make([]bool, p.aps), []int(nil)
	for _, l := range aps {
		if l < 0 || l >= p.aps {
			return fmt.Errorf("there is no AP %d: they are numbered from 0 to %d", l, p.aps-1)
		}
		if named[l] {
			return fmt.Errorf("AP %d is named twice", l)
		}
		if named[l] = true; p.meter.Row(l) == nil {
			asleep = append(asleep, l)
		}
	}
	slices.Sort(asleep)
	return p.wake(Step{Kind: StepMeasure, APs: asleep, Reason: reasonAsked})
}

// wake records a step and measures its APs, unless it has none.
func (p *Probe) wake(step Step) error {
	aps := step.APs
	if step.AP != nil {
		aps = []int{*step.AP}
	}
	if len(aps) > 0 {
		p.record(step)
	}
	for j := range aps {
		if err := p.meter.Measure(p.ctx, aps[j:j+1]); err != nil {
			return err
		}
		p.report()
	}
	return p.ctx.Err()
}

// try is P2 on measured APs, ascending.
func (p *Probe) try(aps []int) (trial, error) {
	solution, err := p.solver.LeastPower(p.ctx, p.rowsOf(aps))
	t := trial{aps, solution, p.totalW(len(aps), solution.TransmitW)}
	if t.Feasible {
		p.best = t
	}
	return t, err
}

func (p *Probe) wakeAll() error {
	return p.wake(Step{Kind: StepMeasure, APs: p.meter.Sleeping(), Reason: reasonAll})
}

func (p *Probe) tryAll() (trial, error) {
	if err := p.wakeAll(); err != nil {
		return trial{}, err
	}
	return p.try(p.meter.Measured())
}

// startAllOn is the first move of a method that needs every channel.
func (p *Probe) startAllOn() (trial, error) {
	allOn, err := p.tryAll()
	if err == nil && !allOn.Feasible {
		err = errInfeasible
	}
	return allOn, err
}

// A network with more users or APs than the page's sliders reach is large.
const mostSliderUsers, mostSliderAPs = 40, 128

// wakeAllIfInfeasible spares a large network the minutes of waking every AP in turn for a target
// that is impossible. The method learns nothing else from it, and would have ended the same.
func (p *Probe) wakeAllIfInfeasible() error {
	if p.checkedAllOn || p.users <= mostSliderUsers && p.aps <= mostSliderAPs {
		return nil
	}
	p.checkedAllOn = true
	rest := p.meter.Sleeping()
	if infeasible, err := p.meter.MeasureAllIfInfeasible(p.ctx); !infeasible {
		return err
	}
	if len(rest) > 0 {
		p.record(Step{Kind: StepMeasure, APs: rest, Reason: reasonHopeless})
	}
	return errInfeasible
}

// rowsOf is valid until its next call.
func (p *Probe) rowsOf(aps []int) []*channel.Row {
	p.subset = kernel.Resize(p.subset, len(aps))
	for j, l := range aps {
		p.subset[j] = p.meter.Row(l)
	}
	return p.subset
}

func (p *Probe) totalW(serving int, transmitW float64) float64 {
	s := &p.scenario
	return s.FixedPowerW*float64(serving) + s.SleepingW(p.aps-serving) + s.Delta*transmitW
}

// savingW is what going from one feasible set to a smaller one within it saves.
func (p *Probe) savingW(from, to trial) float64 {
	// Fewer APs never lower the transmit power, whatever rounding says.
	return p.scenario.AwakeW()*float64(len(from.aps)-len(to.aps)) - p.scenario.Delta*max(0, to.TransmitW-from.TransmitW)
}

func (p *Probe) record(step Step) { p.steps = append(p.steps, step) }

// report calls Progress if it is due.
func (p *Probe) report() {
	if p.options.Progress == nil || time.Now().Before(p.nextReport) {
		return
	}
	progress := Progress{Measured: len(p.meter.Measured())}
	if p.bound != nil {
		progress.Best = new(p.served(p.best))
	}
	p.options.Progress(progress)
	p.nextReport = time.Now().Add(reportEvery)
}
