// Package referee runs one decision of a method and judges it. It owns the probe
// and its lifetime, the warm start, the margin, the verdict on a set of APs and the
// bill. It names no method, and treats all alike.
package referee

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

// Method is the name of a way to choose APs.
type Method string

// Decider is a method at work.
type Decider interface {
	// Decide returns the APs that are to serve, or none to give up. In a day one
	// Decider makes every decision in turn, so it may keep what it learns.
	Decide(*Probe) (serving []int, err error)
}

// DecideFunc is a method that keeps nothing.
type DecideFunc func(*Probe) ([]int, error)

// Decide implements [Decider].
func (f DecideFunc) Decide(p *Probe) ([]int, error) { return f(p) }

// Entry is a method, and the terms on which it runs.
type Entry struct {
	Name Method
	New  func() Decider
	// Resume, if set, takes the method's place after a warm start, while the APs that are awake meet the targets.
	Resume    func(p *Probe, awake []int, solution power.Solution) ([]int, error)
	TimeLimit time.Duration
	Work      int64
	Memory    *Memory
	Progress  func(Progress)
}

// Progress is the state of a solve that has not ended.
type Progress struct {
	// Measured counts the APs woken so far.
	Measured int
	// Best is what a search with a lower bound would return if its time ran out now; else nil.
	Best *Result
}

const (
	firstReportAfter = 40 * time.Millisecond
	reportEvery      = 100 * time.Millisecond
)

// decision is the referee's own record, which a method reaches only through a [Probe].
type decision struct {
	ctx        context.Context
	entry      Entry
	network    *channel.Network
	known      scenario.Scenario // what any method may know
	powerModel scenario.PowerModel
	aps, users int
	index      int
	awake      []int
	marginDB   float64 // by which the known targets have been raised

	rows     []*power.Row // nil while asleep
	measured int
	solver   *power.Solver
	steps    []Step
	// The last answer to P3, and the users' rates under its powers.
	slacks, slackSE []float64
	offered         *allocation
	bound           *bound
	possibility     possibility
	wakings         int
	// cutShort is set once the shortcut for impossible targets has ended the decision.
	cutShort bool
	// isUnproven is set once a verdict on small cells has been given without its proof.
	isUnproven bool

	subset              []*power.Row
	named               []bool
	started, nextReport time.Time
	statisticsBefore    time.Duration
}

// bound is a total power that a method says no plan can beat.
type bound struct {
	lowerW float64
	proven bool
}

// possibility is whether every AP together meets the known targets.
type possibility int

const (
	unknown possibility = iota
	possible
	impossible
)

func newDecision(ctx context.Context, network *channel.Network, entry Entry) *decision {
	s, now := network.Scenario(), time.Now()
	if s.HasPlaces() {
		s.APs.List, s.Users.List = network.Places()
	}
	if s.Pilots > 0 { // the rule goes by the true places
		s.PilotIndex = network.Pilots()
	}
	return &decision{
		ctx: ctx, entry: entry, network: network, known: s.Public(), powerModel: s.PowerModel(),
		aps: s.APs.Len(), users: s.Users.Len(),
		rows: make([]*power.Row, s.APs.Len()), named: make([]bool, s.APs.Len()), solver: power.SolverFor(s),
		started: now, nextReport: now.Add(firstReportAfter), statisticsBefore: network.Elapsed(),
	}
}

// Run has a method decide, and judges its answer. When ctx ends a search
// that has a plan and a bound, that plan is returned beside the error.
func Run(ctx context.Context, network *channel.Network, entry Entry) (result Result, err error) {
	d, past := newDecision(ctx, network, entry), entry.Memory.of(entry.Name)
	d.index, d.awake = past.decisions, past.awakeAmong(d.aps)
	serving, err := d.withinMargin(func() ([]int, error) {
		return d.withProbe(func(p *Probe) ([]int, error) { return past.decide(p, entry) })
	})
	switch {
	case d.cutShort:
		result, err = d.infeasible()
	case err != nil && ctx.Err() != nil && d.bound != nil && d.offered != nil:
		return d.served(d.offered), err
	case err == nil:
		result, err = d.judge(serving)
	}
	if err != nil {
		return Result{}, err
	}
	past.note(result)
	return result, nil
}

// ErrFault marks a method that crashed, as against one that returned an error.
var ErrFault = errors.New("crashed")

// withProbe gives a method a probe for as long as it runs.
func (d *decision) withProbe(decide DecideFunc) (serving []int, err error) {
	p := &Probe{d: d}
	defer func() {
		p.expire()
		if cause := recover(); cause != nil {
			serving, err = nil, fmt.Errorf("method %s %w: %v", d.entry.Name, ErrFault, cause)
		}
	}()
	serving, err = decide(p)
	return slices.Clone(serving), err
}

// Look lends a probe on which the given APs are awake. Nothing is judged or billed.
func Look(ctx context.Context, network *channel.Network, name Method, aps []int, look func(*Probe) error) error {
	d := newDecision(ctx, network, Entry{Name: name})
	if err := d.wake(Step{Kind: StepMeasure, APs: aps}); err != nil {
		return err
	}
	d.wakings = 0 // so that the shortcut for impossible targets is not due
	_, err := d.withProbe(func(p *Probe) ([]int, error) { return nil, look(p) })
	return err
}

// check refuses APs that do not exist or are named twice.
func (d *decision) check(aps []int) error {
	clear(d.named)
	for _, l := range aps {
		if l < 0 || l >= d.aps {
			return fmt.Errorf("there is no AP %d: they are numbered from 0 to %d", l, d.aps-1)
		}
		if d.named[l] {
			return fmt.Errorf("AP %d is named twice", l)
		}
		d.named[l] = true
	}
	return nil
}

// wake measures those of a step's APs that sleep, and records the step for them.
func (d *decision) wake(step Step) (err error) {
	aps := step.APs
	if step.Kind == StepWake {
		aps = []int{*step.AP}
	}
	if err := d.check(aps); err != nil {
		return err
	}
	var asleep []int
	for _, l := range aps {
		if d.rows[l] == nil {
			asleep = append(asleep, l)
		}
	}
	if asleep == nil {
		return d.ctx.Err()
	}
	if slices.Sort(asleep); step.Kind != StepWake {
		step.APs = asleep
	}
	d.steps, d.wakings = append(d.steps, step), d.wakings+1
	for _, l := range asleep {
		if d.rows[l], err = d.network.MeasureContext(d.ctx, l); err != nil {
			return err
		}
		d.measured++
		if d.report(); d.ctx.Err() != nil {
			return d.ctx.Err()
		}
	}
	return nil
}

// list returns the APs that are measured, or else the others, ascending.
func (d *decision) list(measured bool) []int {
	aps := make([]int, 0, d.aps)
	for l, row := range d.rows {
		if (row != nil) == measured {
			aps = append(aps, l)
		}
	}
	return aps
}

// rowsOf is valid until its next call.
func (d *decision) rowsOf(aps []int) []*power.Row {
	d.subset = kernel.Resize(d.subset, len(aps))
	for j, l := range aps {
		d.subset[j] = d.rows[l]
	}
	return d.subset
}

// report calls Progress if it is due.
func (d *decision) report() {
	if d.entry.Progress == nil || time.Now().Before(d.nextReport) {
		return
	}
	progress := Progress{Measured: d.measured}
	if d.bound != nil && d.offered != nil {
		progress.Best = new(d.served(d.offered))
	}
	d.entry.Progress(progress)
	d.nextReport = time.Now().Add(reportEvery)
}
