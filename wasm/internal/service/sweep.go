package service

import (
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
