package service

import (
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/sweep"
)

type meansArguments struct {
	Methods []plan.Method `json:"methods"`
	// Drops has, for each network, an outcome for each method.
	Drops [][]sweep.Outcome `json:"drops"`
}

// means returns the rows that the command's sweep prints for these networks.
func means(c *call, a meansArguments) ([]sweep.Row, error) {
	drops := make([]sweep.Drop, len(a.Drops))
	for i, outcomes := range a.Drops {
		drops[i] = sweep.Drop{outcomes}
	}
	return sweep.Summarise(sweep.Config{Methods: a.Methods, TargetsSE: []float64{c.scenario.TargetSE}}, drops), nil
}
