package sweep

import (
	"cmp"
	"context"
	"maps"
	"runtime"
	"slices"
	"sync"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/ordered"
	"github.com/cellwake/cellwake/core/internal/session"
	"github.com/cellwake/cellwake/core/plan"
)

// A program remembers what it has measured, and where its random generator stands. So each of its processes is asked
// about a run of networks in order, at one target: it sees no network twice, and its answers do not depend on the cores.

// runLength is that of the page's Score, whose ranking the command repeats.
const runLength = DefaultDrops

// programs lists the methods that are run and that keep a process.
func (c Config) programs() []plan.Definition {
	return slices.DeleteFunc(slices.Clone(c.Own), func(d plan.Definition) bool {
		return !slices.Contains(c.Methods, d.Name) || session.OpenerOf(d.New) == nil
	})
}

// batchSize is the fewest networks that give every core a run.
func (c Config) batchSize(cores int) int {
	runs := len(c.programs()) * len(c.TargetsSE)
	return runLength * ((cores + runs - 1) / runs)
}

type question struct {
	method          plan.Method
	network, target int
}

// answer is what a program did in one decision. As a method, it does the same again.
type answer struct {
	measured, serving []int
	outcome           Outcome
}

func (a answer) Decide(probe *plan.Probe) ([]int, error) {
	_, err := probe.Measure(a.measured...)
	return a.serving, err
}

type answers map[question]answer

func (given answers) replacing(own []plan.Definition, network, target int) []plan.Definition {
	own = slices.Clone(own)
	for i := range own {
		if a, isGiven := given[question{own[i].Name, network, target}]; isGiven {
			own[i].New = func() plan.Decider { return a }
		}
	}
	return own
}

// listener keeps a method's last answer.
type listener struct {
	plan.Decider
	last answer
}

func (l *listener) Decide(probe *plan.Probe) (serving []int, err error) {
	serving, err = l.Decider.Decide(probe)
	l.last = answer{measured: probe.Measured(), serving: serving}
	return serving, err
}

// run is what one process is asked.
type run struct {
	method              plan.Definition
	session             session.Session
	first, last, target int
}

// askPrograms returns their answers on the networks from first up to last. After an error it has those so far.
func (c Config) askPrograms(ctx context.Context, first, last int, progress *progressMeter) (answers, error) {
	var runs []run
	programs := c.programs()
	for from := first; from < last && len(programs) > 0; from += runLength {
		for target := range c.TargetsSE {
			for _, method := range programs {
				runs = append(runs, run{method, session.OpenerOf(method.New)(), from, min(from+runLength, last), target})
			}
		}
	}
	// A program is slower than all the built-in methods, so its answers count as most of a network's progress.
	progress.start(first, 0.9/float64(len(programs)*len(c.TargetsSE)))
	given := make([]answers, len(runs))
	work := func(ctx context.Context, i int) (struct{}, error) {
		given[i] = answers{}
		return struct{}{}, c.ask(ctx, runs[i], given[i], progress)
	}
	var err error
	for _, err = range ordered.Map(ctx, 0, len(runs), runtime.GOMAXPROCS(0), work) {
		if err != nil {
			break
		}
	}
	all := answers{}
	for _, some := range given {
		maps.Copy(all, some)
	}
	return all, err
}

func (c Config) ask(ctx context.Context, r run, given answers, progress *progressMeter) error {
	defer r.session.End()
	heard := &listener{Decider: r.session}
	r.method.New = func() plan.Decider { return heard }
	var network channel.Network
	for d := r.first; d < r.last; d++ {
		s, err := c.scenarioOf(d)
		if err != nil {
			return err
		}
		s.TargetSE, heard.last = c.TargetsSE[r.target], answer{}
		if err := network.Update(s); err != nil {
			return err
		}
		result, err := plan.Solve(ctx, &network, plan.Options{Method: r.method.Name, Own: []plan.Definition{r.method}})
		// A program that was stopped has not failed.
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return c.failure(d, s.TargetSE, r.method.Name, err)
		}
		heard.last.outcome = outcomeOf(result)
		given[question{r.method.Name, d, r.target}] = heard.last
		progress.step()
	}
	return nil
}

// progressMeter tells how many networks are done, and never goes back.
type progressMeter struct {
	tell           func(done int)
	mutex          sync.Mutex
	told           int
	share, perStep float64
}

func (m *progressMeter) start(done int, perStep float64) { m.share, m.perStep = float64(done), perStep }

func (m *progressMeter) step() {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.share += m.perStep
	m.reach(int(m.share))
}

func (m *progressMeter) reach(done int) {
	if m.tell != nil && done > m.told {
		m.told = done
		m.tell(done)
	}
}
