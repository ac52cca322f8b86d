// Package sweep runs the paper's experiment: many random networks, by many targets,
// by several methods, summed up as means with confidence intervals.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// The paper's experiment, and the limits of ours.
const (
	DefaultDrops   = 200
	DefaultTargets = "0.25:2.25:0.25"

	MaxDrops   = 100_000
	maxTargets = 200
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
	// Own holds methods of your own, for Methods to name.
	Own []plan.Definition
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

// TargetsFor returns the default targets under a precoder. Local MMSE reaches twice as high as maximum ratio.
func TargetsFor(precoder scenario.Precoder) string {
	if precoder == scenario.LocalMMSE {
		return "1:5:0.5"
	}
	return DefaultTargets
}

// ParseTargets reads "FROM:TO:STEP", or one target, or a list with commas.
func ParseTargets(text string) ([]float64, error) {
	separator := ","
	if strings.Contains(text, ":") {
		separator = ":"
	}
	var values []float64
	for field := range strings.SplitSeq(text, separator) {
		s, err := scenario.Default().Set("target_se", field)
		if err != nil {
			return nil, err
		}
		values = append(values, s.TargetSE)
	}
	if separator == "," {
		slices.Sort(values)
		return slices.Compact(values), nil
	}
	if len(values) != 3 || values[1] < values[0] {
		return nil, fmt.Errorf("targets must be FROM:TO:STEP with FROM up to TO, not %s", input.Quote(text))
	}
	from, step := values[0], values[2]
	if step > values[1]-from && from+values[1] <= step*(1+1e-9) {
		return nil, fmt.Errorf("targets must be FROM:TO:STEP, and %s looks like MATLAB's order: write %g:%g:%g", input.Quote(text), from, step, values[1])
	}
	steps := math.Floor((values[1]-from)/step + 1e-9)
	if steps >= maxTargets {
		return nil, fmt.Errorf("%s is more targets than the limit of %d", input.Quote(text), maxTargets)
	}
	targets := make([]float64, int(steps)+1)
	for i := range targets {
		// Twelve digits make 0.1 + 2·0.1 the 0.3 that was meant.
		targets[i], _ = strconv.ParseFloat(strconv.FormatFloat(from+float64(i)*step, 'g', 12, 64), 64)
	}
	return targets, nil
}

// Validate returns an error that names the first setting out of range.
func (c Config) Validate() error {
	if c.Drops < 1 || c.Drops > MaxDrops {
		return fmt.Errorf("drops must be a whole number from 1 to %d, not %d", MaxDrops, c.Drops)
	}
	if len(c.TargetsSE) < 1 || len(c.TargetsSE) > maxTargets {
		return fmt.Errorf("a sweep takes from 1 to %d targets, not %d", maxTargets, len(c.TargetsSE))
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
func Run(ctx context.Context, c Config, progress func(done int)) ([]Row, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	networks := make([]Drop, c.Drops)
	var mutex sync.Mutex
	done := 0
	for d := range networks {
		group.Go(func() (err error) {
			if networks[d], err = RunDrop(ctx, c, d); err == nil && progress != nil {
				mutex.Lock()
				defer mutex.Unlock()
				done++
				progress(done)
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return Summarise(c, networks), nil
}

// RunDrop solves one network, for callers that spread the networks themselves.
func RunDrop(ctx context.Context, c Config, d int) (solved Drop, err error) {
	err = c.solve(ctx, d, func(_ *channel.Network, results []plan.Result) {
		outcomes := make([]Outcome, len(results))
		for m, r := range results {
			outcomes[m] = Outcome{r.Status, len(r.Measured), len(r.Serving), r.TotalPowerW, r.EnergyEfficiency, r.WakingPowerW}
		}
		solved = append(solved, outcomes)
	})
	if err != nil {
		return nil, err
	}
	return solved, nil
}

// solve shows visit each target's results on one network, in the order of the methods.
func (c Config) solve(ctx context.Context, d int, visit func(*channel.Network, []plan.Result)) error {
	s := c.Scenario
	s.Seed += int64(d)
	var network channel.Network
	results := make([]plan.Result, len(c.Methods))
	for _, s.TargetSE = range c.TargetsSE {
		err := network.Update(s)
		for m := 0; m < len(results) && err == nil; m++ {
			if results[m], err = plan.Solve(ctx, &network, plan.Options{Method: c.Methods[m], TimeLimit: c.TimeLimit, Own: c.Own}); err != nil {
				err = fmt.Errorf("seed %d, target %g, method %s: %w", s.Seed, s.TargetSE, c.Methods[m], err)
			}
		}
		if err != nil {
			return err
		}
		visit(&network, results)
	}
	return nil
}
