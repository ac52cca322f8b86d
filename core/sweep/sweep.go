// Package sweep runs the paper's experiment: many random networks, by many targets,
// by several methods, summed up as means with confidence intervals.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"time"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/ordered"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// The paper's experiment, and the limits of ours.
const (
	DefaultDrops   = 200
	DefaultTargets = "0.25:2.25:0.25"

	MaxDrops = 100_000
)

// Config is an experiment. Network d is Scenario with its seed raised by d: listed
// places, explicit shadowing and users' own targets stay as they are.
type Config struct {
	Scenario  scenario.Scenario
	Drops     int
	TargetsSE []float64
	Methods   []plan.Method
	// TimeLimit is that of each exact solve; 0 means [plan.DefaultTimeLimit].
	TimeLimit time.Duration
	// Work, if set, bounds each exact solve instead, as in [plan.Options], so that the rows are the same on any machine.
	Work int64
	// Own holds methods of your own, for Methods to name.
	Own []plan.Definition
	// Network, if set, gives each network in place of the seeds. It may be called from several goroutines at once.
	Network func(d int) (scenario.Scenario, error)
}

// Drop holds one network's outcomes, by target and then by method.
type Drop [][]Outcome

// Outcome is what the experiment keeps of one solve. If it is [plan.Short], the
// method failed where others need not, and its figures are those of serving from every AP.
type Outcome struct {
	Status           plan.Status `json:"status"`
	Measured         int         `json:"measured"`
	Serving          int         `json:"serving"`
	TotalPowerW      float64     `json:"power"`
	EnergyEfficiency float64     `json:"efficiency"`
	WakingPowerW     float64     `json:"waking"`
}

func outcomeOf(r plan.Result) Outcome {
	return Outcome{r.Status, len(r.Measured), len(r.Serving), r.TotalPowerW, r.EnergyEfficiency, r.WakingPowerW}
}

// TargetsFor returns the default targets under a precoder. Local MMSE reaches twice as high as maximum ratio.
func TargetsFor(precoder scenario.Precoder) string {
	if precoder == scenario.LocalMMSE {
		return "1:5:0.5"
	}
	return DefaultTargets
}

// Validate returns an error that names the first setting out of range.
func (c Config) Validate() error {
	if c.Drops < 1 || c.Drops > MaxDrops && c.Network == nil {
		return fmt.Errorf("drops must be a whole number from 1 to %d, not %d", MaxDrops, c.Drops)
	}
	if len(c.TargetsSE) < 1 || len(c.TargetsSE) > maxValues {
		return fmt.Errorf("a sweep takes from 1 to %d targets, not %d", maxValues, len(c.TargetsSE))
	}
	if len(c.Methods) == 0 {
		return errors.New("methods must name at least one method")
	}
	for _, name := range c.Methods {
		method, err := plan.Find(name, c.Own...)
		if err == nil {
			err = method.Check(c.Scenario)
		}
		if err != nil {
			return err
		}
	}
	last := c.Scenario
	last.Seed += int64(c.Drops - 1)
	if err := last.Validate(); err != nil {
		return fmt.Errorf("in the last network, %w", err)
	}
	return nil
}

// Run solves every network on all cores. The rows do not depend on the number of
// cores, unless an exact solve meets its time limit. If progress is set, it is
// told how many networks are done, by one goroutine at a time.
//
// When ctx ends, the rows of the networks that every method has finished are returned beside the error.
// Programs are asked first, so if there is no such network, the rows are those of their answers so far.
func Run(ctx context.Context, c Config, progress func(done int)) ([]Row, error) {
	return RunAndTrace(ctx, c, progress, nil)
}

// RunAndTrace is [Run] and, if each is set, [Trace] at once. The memory used does not grow with the networks.
func RunAndTrace(ctx context.Context, c Config, progress func(done int), each func(Sample) error) ([]Row, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	t, size := newTally(c), c.Drops
	if len(c.programs()) > 0 {
		size = c.batchSize(runtime.GOMAXPROCS(0))
	}
	meter := &progressMeter{tell: progress}
	for first := 0; first < c.Drops; first += size {
		last := min(first+size, c.Drops)
		answers, err := c.askPrograms(ctx, first, last, meter)
		if err != nil {
			return c.rowsSoFar(ctx, t, answers), err
		}
		work := func(ctx context.Context, d int) (solved, error) {
			return c.solve(ctx, new(channel.Network), d, answers, each != nil)
		}
		done := first
		for network, err := range ordered.Map(ctx, first, last, runtime.GOMAXPROCS(0), work) {
			for i := 0; i < len(network.samples) && err == nil; i++ {
				err = each(network.samples[i])
			}
			if err != nil {
				return c.rowsSoFar(ctx, t, answers), err
			}
			t.add(network.outcomes)
			done++
			meter.reach(done)
		}
	}
	return t.rows(), nil
}

// rowsSoFar returns nothing unless ctx has ended, and no row that is over no network.
func (c Config) rowsSoFar(ctx context.Context, t *tally, given answers) []Row {
	if ctx.Err() == nil {
		return nil
	}
	if t.networks == 0 {
		byNetwork := func(a, b question) int { return a.network - b.network }
		for _, q := range slices.SortedFunc(maps.Keys(given), byNetwork) {
			t.sums[slices.Index(c.Methods, q.method)*t.targets+q.target].add(given[q].outcome, false, Outcome{})
		}
	}
	return slices.DeleteFunc(t.rows(), func(row Row) bool { return row.Drops+row.Infeasible+row.Unproven == 0 })
}

// RunDrop solves one network, for callers that spread the networks themselves.
func RunDrop(ctx context.Context, c Config, d int) (Drop, error) {
	return RunDropOn(ctx, new(channel.Network), c, d)
}

// RunDropOn is [RunDrop] on a network that keeps whatever statistics the next call shares.
func RunDropOn(ctx context.Context, network *channel.Network, c Config, d int) (Drop, error) {
	all, err := c.solve(ctx, network, d, nil, false)
	return all.outcomes, err
}

// solved is one network at every target.
type solved struct {
	outcomes Drop
	samples  []Sample
}

func (c Config) scenarioOf(d int) (scenario.Scenario, error) {
	if c.Network != nil {
		return c.Network(d)
	}
	s := c.Scenario
	s.Seed += int64(d)
	return s, nil
}

// failure says where an error arose.
func (c Config) failure(d int, targetSE float64, method plan.Method, err error) error {
	name := fmt.Sprint("seed ", c.Scenario.Seed+int64(d))
	if c.Network != nil {
		name = fmt.Sprint("setup ", d)
	}
	return fmt.Errorf("%s, target %g, method %s: %w", name, targetSE, method, err)
}

func (c Config) solve(ctx context.Context, network *channel.Network, d int, given answers, isTraced bool) (all solved, err error) {
	s, err := c.scenarioOf(d)
	if err != nil {
		return solved{}, err
	}
	for t := range c.TargetsSE {
		s.TargetSE = c.TargetsSE[t]
		if err := network.Update(s); err != nil {
			return solved{}, err
		}
		outcomes, plans := make([]Outcome, len(c.Methods)), map[plan.Method]Plan{}
		options := plan.Options{TimeLimit: c.TimeLimit, Work: c.Work, Own: given.replacing(c.Own, d, t)}
		for m, method := range c.Methods {
			options.Method = method
			r, err := plan.Solve(ctx, network, options)
			if err != nil {
				return solved{}, c.failure(d, s.TargetSE, method, err)
			}
			outcomes[m] = outcomeOf(r)
			plans[method] = Plan{r.Status, r.Measured, r.Serving, r.TotalPowerW, r.RhoW}
		}
		if all.outcomes = append(all.outcomes, outcomes); isTraced {
			all.samples = append(all.samples, Sample{d, listed(network), plans})
		}
	}
	return all, nil
}
