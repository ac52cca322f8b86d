package service

import (
	"strings"
	"time"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/sweep"
)

// experiment is the paper's sweep. The short time limit keeps the figures
// filling in on a network too large for the exact search.
func (c *call) experiment(methods []plan.Method) sweep.Config {
	targets, _ := sweep.ParseTargets(sweep.TargetsFor(c.scenario.Precoder))
	return sweep.Config{Scenario: c.scenario, TargetsSE: targets, Methods: methods, TimeLimit: time.Second}
}

type dropArguments struct {
	Drop    int           `json:"drop"`
	Methods []plan.Method `json:"methods"`
}

func drop(c *call, arguments dropArguments) (sweep.Drop, error) {
	return sweep.RunDrop(c.ctx, c.experiment(arguments.Methods), arguments.Drop)
}

type summariseArguments struct {
	Drops   []sweep.Drop  `json:"drops"`
	Methods []plan.Method `json:"methods"`
}

type summary struct {
	Rows []sweep.Row `json:"rows"`
	CSV  string      `json:"csv"`
}

func summarise(c *call, arguments summariseArguments) (summary, error) {
	rows := sweep.Summarise(c.experiment(arguments.Methods), arguments.Drops)
	var csv strings.Builder
	err := report.Sweep(&csv, rows)
	return summary{rows, csv.String()}, err
}
