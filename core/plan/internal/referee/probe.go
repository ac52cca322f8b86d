package referee

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

// Probe is a method's only way to the network during one decision. Every AP that is named
// to it wakes, and is billed. All that it returns is a copy. It expires when Decide returns.
type Probe struct {
	// The lock keeps a goroutine that a method leaves behind out of the verdict.
	lock sync.Mutex
	d    *decision // nil once expired
}

// ErrExpired is the error of a probe that is used after its decision.
var ErrExpired = errors.New("this probe's decision is over: use the probe that Decide was last given")

func (p *Probe) expire() {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.d = nil
}

func (p *Probe) use(call func(*decision) error) error {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.d == nil {
		return ErrExpired
	}
	return call(p.d)
}

// read gives the zero value once the probe has expired.
func read[T any](p *Probe, get func(*decision) T) (value T) {
	p.use(func(d *decision) error {
		value = get(d)
		return nil
	})
	return value
}

// Context ends when the decision is no longer wanted.
func (p *Probe) Context() context.Context {
	if ctx := read(p, func(d *decision) context.Context { return d.ctx }); ctx != nil {
		return ctx
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	cancel(ErrExpired)
	return ctx
}

// Scenario returns what any method may know: the APs, the users where they are thought to be,
// and the physical keys. It has no seed, shadowing, survey, gains or statistics.
func (p *Probe) Scenario() scenario.Scenario {
	s := read(p, func(d *decision) scenario.Scenario { return d.known })
	s.APs.List, s.Users.List, s.Traffic.Shares = slices.Clone(s.APs.List), slices.Clone(s.Users.List), slices.Clone(s.Traffic.Shares)
	s.PilotIndex = slices.Clone(s.PilotIndex)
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
func (p *Probe) Decision() int { return read(p, func(d *decision) int { return d.index }) }

// Awake returns the APs that served the decision before. Measuring them costs nothing.
func (p *Probe) Awake() []int {
	return read(p, func(d *decision) []int { return append([]int{}, d.awake...) })
}

// Measured returns the APs woken so far in this decision, ascending.
func (p *Probe) Measured() []int { return read(p, func(d *decision) []int { return d.list(true) }) }

// Sleeping returns the other APs, ascending.
func (p *Probe) Sleeping() []int { return read(p, func(d *decision) []int { return d.list(false) }) }

// Terms is how a decision is run.
type Terms struct {
	// A search should end within Work multiply-adds if that is set, and otherwise within TimeLimit.
	TimeLimit time.Duration
	Work      int64
	// InDay tells that more decisions follow among the same APs.
	InDay bool
	// MarginDB is by how much the scenario's SINR targets have been raised above the true ones.
	MarginDB float64
}

// Terms returns how this decision is run.
func (p *Probe) Terms() Terms {
	return read(p, func(d *decision) Terms {
		return Terms{d.entry.TimeLimit, d.entry.Work, d.entry.Memory != nil, d.marginDB}
	})
}

// Require returns an error if the network cannot give what a method needs.
func (p *Probe) Require(need Need) error {
	return p.use(func(d *decision) error { return d.require(need) })
}

func (d *decision) require(need Need) error {
	if lack := need.Lack(d.network.Scenario()); lack != "" {
		return fmt.Errorf("method %s needs %s", d.entry.Name, lack)
	}
	return nil
}

// ask wakes the APs that a method has named. After [ErrInfeasible] every AP is measured.
func (d *decision) ask(step Step) error {
	if slices.ContainsFunc(step.APs, func(l int) bool { return l >= 0 && l < d.aps && d.rows[l] == nil }) || step.Kind == StepWake {
		if err := d.cutShortIfImpossible(); err != nil && !d.cutShort {
			return err
		}
	}
	if err := d.wake(step); err != nil || !d.cutShort {
		return err
	}
	return ErrInfeasible
}

func (d *decision) askFor(aps []int) error {
	return d.ask(Step{Kind: StepMeasure, APs: aps, Reason: ReasonAsked})
}

// Measure wakes APs, and returns their statistics in the order given.
func (p *Probe) Measure(aps ...int) (rows []*power.Row, err error) {
	err = p.use(func(d *decision) (err error) {
		if err = d.askFor(aps); err == nil || err == ErrInfeasible {
			rows = copyRows(d.rowsOf(aps), d.users)
		}
		return err
	})
	return rows, err
}

func copyRows(rows []*power.Row, users int) []*power.Row {
	copies, held, values := make([]*power.Row, len(rows)), make([]power.Row, len(rows)), make([]float64, 0, len(rows)*users*(users+1))
	keep := func(from []float64) []float64 {
		values = append(values, from...)
		return slices.Clip(values[len(values)-len(from):])
	}
	for j, row := range rows {
		held[j], copies[j] = power.Row{B: keep(row.B), V: keep(row.V)}, &held[j]
		if row.Shared == nil {
			continue
		} else if j == 0 {
			held[0].Shared = slices.Clone(row.Shared)
		}
		held[j].Shared, held[j].C = held[0].Shared, slices.Clone(row.C)
	}
	return copies
}

// Gains wakes an AP, and returns its large-scale gain to each user in dB. It needs [Model].
func (p *Probe) Gains(ap int) (gainsDB []float64, err error) {
	err = p.use(func(d *decision) (err error) {
		if err = d.require(Model); err == nil {
			err = d.askFor([]int{ap})
		}
		if err == nil {
			gainsDB = slices.Clone(d.network.MeasureGains(ap))
		}
		return err
	})
	return gainsDB, err
}

// Predict returns the statistics that an AP would have with the scenario's path loss and no
// shadowing. That follows from the places alone, so it wakes nothing. It needs [Model].
func (p *Probe) Predict(ap int) (row *power.Row, err error) {
	err = p.use(func(d *decision) (err error) {
		if err = errors.Join(d.require(Model), d.check([]int{ap})); err == nil {
			row = copyRows([]*power.Row{d.network.Predict(ap)}, d.users)[0]
		}
		return err
	})
	return row, err
}

// Try solves P2: the least transmit power at which these APs meet every target.
// The solution follows their order. If it is feasible, totalW is the network's whole power.
func (p *Probe) Try(aps ...int) (solution power.Solution, totalW float64, err error) {
	err = p.use(func(d *decision) (err error) {
		if err = d.askFor(aps); err == nil {
			solution, err = d.try(aps)
		}
		if solution.Feasible {
			totalW = d.powerModel.TotalW(len(aps), solution.TransmitW)
		}
		return err
	})
	return solution, totalW, err
}

// Slacks solves P3: how far these APs leave each user from its target.
func (p *Probe) Slacks(aps ...int) (slacks []float64, err error) {
	err = p.use(func(d *decision) (err error) {
		if err = d.askFor(aps); err == nil {
			err = d.cutShortIfImpossible()
		}
		if err == nil {
			err = d.findSlacks(d.solver.Slacks, d.rowsOf(aps))
			slacks = slices.Clone(d.slacks)
		} else if err == ErrInfeasible {
			slacks = slices.Repeat([]float64{1}, d.users)
		}
		return err
	})
	return slacks, err
}

// Record adds a step to the result, for people to follow. One of the kinds
// access, wake or measure also wakes its APs. The last step is the referee's to record.
func (p *Probe) Record(step Step) error {
	return p.use(func(d *decision) error {
		if err := d.validate(step); err != nil {
			return fmt.Errorf("a step of the kind %q %w", step.Kind, err)
		}
		if step = step.clone(); step.Slacks != nil && slices.Equal(step.Slacks, d.slacks) {
			step.AchievedSE = d.slackSE
		}
		if step.Kind == StepAccess || step.Kind == StepWake || step.Kind == StepMeasure {
			return d.ask(step)
		}
		d.steps = append(d.steps, step)
		return nil
	})
}

// Offer names the best plan so far: APs, ascending, and a row of powers for each, or nil for the least.
// A plan that misses a target or a cap is an error. If Decide returns these APs, they serve at these powers.
func (p *Probe) Offer(aps []int, rhoW [][]float64) error {
	return p.use(func(d *decision) error {
		// A search that has just been cancelled still offers its last plan.
		if err := d.askFor(aps); err != nil && (d.ctx.Err() == nil || d.check(aps) != nil || rhoW == nil) {
			return err
		}
		if rhoW == nil {
			solution, err := d.try(aps)
			if rhoW = solution.RhoW; err != nil {
				return err
			}
		}
		plan, err := d.verify(aps, rhoW)
		if err == nil {
			d.offered, d.possibility = plan, possible
		}
		return err
	})
}

// Bound states a total power that no plan can beat, and whether the plan offered is proven to have
// the least. A search that has called it and is then cancelled still returns the plan that it offered.
func (p *Probe) Bound(lowerW float64, proven bool) error {
	return p.use(func(d *decision) error {
		if !(lowerW >= 0 && lowerW <= math.MaxFloat64) {
			return fmt.Errorf("a lower bound must be a number of watts from 0, not %g", lowerW)
		}
		d.bound = &bound{lowerW, proven}
		d.report()
		return nil
	})
}

// Consult asks another method for its answer on this network, within ctx. That method
// starts with every AP asleep, and whatever it measures goes on this decision's bill.
func (p *Probe) Consult(ctx context.Context, other Decider) (serving []int, err error) {
	err = p.use(func(d *decision) (err error) {
		inner := newDecision(ctx, d.network, Entry{Name: d.entry.Name, TimeLimit: d.entry.TimeLimit, Work: d.entry.Work})
		inner.aim(d.known)
		inner.possibility = d.possibility
		serving, err = inner.withProbe(func(p *Probe) ([]int, error) { return other.Decide(p) })
		if billing := d.askFor(inner.list(true)); err == nil {
			err = billing
		}
		return err
	})
	return serving, err
}
