package service

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/sweep"
)

type summariseArguments struct {
	Axis    axis          `json:"axis"`
	Methods []plan.Method `json:"methods"`
	// Outcomes are by point, and then by network. A method is missing wherever it has not run.
	Outcomes [][]outcomes `json:"outcomes"`
}

type figure struct {
	Points []figurePoint `json:"points"`
	CSV    string        `json:"csv"`
}

type figurePoint struct {
	axisPoint
	Rows []sweep.Row `json:"rows"`
	// Typical is the network of median power, among those that can be served.
	Typical int `json:"typical"`
	// WithoutOptimum tells that it is unproven on some network. Those are the hard ones, so a mean over
	// the rest would flatter this point beside the others. It then has no row, and no method has a gap.
	WithoutOptimum bool `json:"without_optimum,omitempty"`
}

func summarise(c *call, a summariseArguments) (f figure, err error) {
	var sweeps []report.Varied
	for i, at := range a.Axis.Points {
		s, err := at.Set.applyTo(c.scenario)
		if err != nil {
			return f, err
		}
		networks := a.Outcomes[i]
		isUnproven := slices.ContainsFunc(networks, func(o outcomes) bool { return o[plan.Optimal].Status == plan.TimeLimit })
		if isUnproven {
			for _, found := range networks {
				delete(found, plan.Optimal)
			}
		}
		point := figurePoint{at, rowsOf(a.Methods, s.TargetSE, networks), typicalOf(a.Methods[0], networks), isUnproven}
		f.Points = append(f.Points, point)

		var values []string
		for _, key := range a.Axis.Columns {
			values = append(values, at.Set[key])
		}
		same := slices.IndexFunc(sweeps, func(other report.Varied) bool { return slices.Equal(other.Values, values) })
		if same < 0 {
			same, sweeps = len(sweeps), append(sweeps, report.Varied{Values: values})
		}
		sweeps[same].Rows = append(sweeps[same].Rows, point.Rows...)
	}
	for _, varied := range sweeps { // in the command's order
		slices.SortStableFunc(varied.Rows, func(x, y sweep.Row) int { return slices.Index(a.Methods, x.Method) - slices.Index(a.Methods, y.Method) })
	}
	var csv strings.Builder
	err = report.SweepBy(&csv, a.Axis.Columns, sweeps)
	f.CSV = csv.String()
	return f, err
}

// rowsOf sums up each method over the networks on which it has run, beside the optimum for its gap.
func rowsOf(methods []plan.Method, targetSE float64, networks []outcomes) []sweep.Row {
	rows := []sweep.Row{}
	for _, method := range methods {
		var drops []sweep.Drop
		for _, found := range networks {
			if own, hasRun := found[method]; hasRun {
				drops = append(drops, sweep.Drop{{own, found[plan.Optimal]}})
			}
		}
		if drops != nil {
			config := sweep.Config{Methods: []plan.Method{method, plan.Optimal}, TargetsSE: []float64{targetSE}}
			rows = append(rows, sweep.Summarise(config, drops)[0])
		}
	}
	return rows
}

func typicalOf(method plan.Method, networks []outcomes) int {
	var served []int
	for network, found := range networks {
		if own, hasRun := found[method]; hasRun && own.Status != plan.Infeasible {
			served = append(served, network)
		}
	}
	if served == nil {
		return 0
	}
	slices.SortStableFunc(served, func(a, b int) int {
		return cmp.Compare(networks[a][method].TotalPowerW, networks[b][method].TotalPowerW)
	})
	return served[len(served)/2]
}
