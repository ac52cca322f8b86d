package service

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/sweep"
)

// experiment is the paper's sweep, or with a target a score. The sweep's low time
// limit keeps the figures filling in on a network too large for the exact search.
type experiment struct {
	Methods  []plan.Method `json:"methods"`
	TargetSE float64       `json:"target_se,omitempty"`
}

func (e experiment) config(c *call) sweep.Config {
	if e.TargetSE > 0 {
		return sweep.Config{Scenario: c.scenario, TargetsSE: []float64{e.TargetSE}, Methods: e.Methods}
	}
	targets, _ := sweep.ParseTargets(sweep.TargetsFor(c.scenario.Precoder))
	return sweep.Config{Scenario: c.scenario, TargetsSE: targets, Methods: e.Methods, TimeLimit: time.Second}
}

type networkArguments struct {
	experiment
	Network int                `json:"network"`
	Script  []recordedDecision `json:"script,omitempty"`
}

func sweepNetwork(c *call, a networkArguments) (sweep.Drop, error) {
	config := a.config(c)
	config.Own = c.ownMethod(a.Script)
	return sweep.RunDrop(c.ctx, config, a.Network)
}

type summariseArguments struct {
	experiment
	Networks []sweep.Drop `json:"networks"`
}

type summary struct {
	Rows []sweep.Row `json:"rows"`
	CSV  string      `json:"csv"`
}

func summarise(c *call, arguments summariseArguments) (summary, error) {
	rows := sweep.Summarise(arguments.config(c), arguments.Networks)
	var csv strings.Builder
	err := report.Sweep(&csv, rows)
	return summary{rows, csv.String()}, err
}

// score is a ranking by power with waking, and the networks on which the visitor's method lost most to the optimum.
type score struct {
	summary
	Losses []loss `json:"losses"`
}

type loss struct {
	Network int     `json:"network"`
	Gap     float64 `json:"gap"`
	Failed  bool    `json:"failed"`
}

func rank(c *call, a summariseArguments) (s score, err error) {
	const mostLosses, leastGap = 5, 1e-4
	s.Rows, s.Losses = sweep.Summarise(a.config(c), a.Networks), []loss{}
	meanW := func(row sweep.Row) float64 { return cmp.Or(row.WithWakingW.Mean, math.Inf(1)) }
	slices.SortStableFunc(s.Rows, func(a, b sweep.Row) int { return cmp.Compare(meanW(a), meanW(b)) })
	if own, optimal := slices.Index(a.Methods, yours), slices.Index(a.Methods, plan.Optimal); own >= 0 && optimal >= 0 {
		for network, outcomes := range a.Networks {
			if got, best := outcomes[0][own], outcomes[0][optimal]; best.TotalPowerW > 0 && got.TotalPowerW > best.TotalPowerW*(1+leastGap) {
				s.Losses = append(s.Losses, loss{network, got.TotalPowerW/best.TotalPowerW - 1, got.Status == plan.Short})
			}
		}
	}
	slices.SortStableFunc(s.Losses, func(a, b loss) int { return cmp.Compare(b.Gap, a.Gap) })
	var csv strings.Builder
	err = report.Ranking(&csv, s.Rows)
	s.Losses, s.CSV = s.Losses[:min(len(s.Losses), mostLosses)], csv.String()
	return s, err
}
