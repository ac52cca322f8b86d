package sweep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"github.com/cellwake/cellwake/core/plan"
)

// Row sums up one method at one target. The estimates are over Drops networks:
// those that were Infeasible or Unproven are counted, and left out.
type Row struct {
	Method     plan.Method `json:"method"`
	TargetSE   float64     `json:"target_se"`
	Drops      int         `json:"drops"`
	Infeasible int         `json:"infeasible"`
	Unproven   int         `json:"unproven"`
	// Failed counts those of the Drops on which the method had no plan, and is billed as serving from every AP.
	Failed int `json:"failed"`

	Measured         Estimate `json:"measured_aps"`
	Serving          Estimate `json:"serving_aps"`
	TotalPowerW      Estimate `json:"total_power_w"`
	EnergyEfficiency Estimate `json:"energy_efficiency_mbit_per_j"`
	WakingPowerW     Estimate `json:"waking_power_w"`
	// WithWakingW is the total power and that of waking together.
	WithWakingW Estimate `json:"with_waking_w"`
	// Gap is mean power over mean optimal power, less 1, on the networks whose
	// optimum is proven. It is nil if there are none.
	Gap *float64 `json:"gap,omitempty"`
}

// Estimate is a mean, and the half-width of its 95% confidence interval by
// Student's t. The mean takes one network and the interval two; short of that each is 0.
type Estimate struct {
	Mean float64 `json:"mean"`
	CI95 float64 `json:"ci95"`
}

// Summarise returns a row for each method and target, from networks that [RunDrop]
// returned for the same configuration.
func Summarise(c Config, networks []Drop) []Row {
	var rows []Row
	optimal := slices.Index(c.Methods, plan.Optimal)
	for m, method := range c.Methods {
		for t, target := range c.TargetsSE {
			row := Row{Method: method, TargetSE: target}
			var measured, serving, power, efficiency, waking, withWaking []float64
			var pairedW, optimalW float64
			for _, solved := range networks {
				switch outcome := solved[t][m]; {
				case outcome.Status == plan.Infeasible:
					row.Infeasible++
				// Any other method could have its worst networks left out by calling them unproven.
				case outcome.Status == plan.TimeLimit && m == optimal:
					row.Unproven++
				default:
					if row.Drops++; outcome.Status == plan.Short {
						row.Failed++
					}
					measured, serving = append(measured, float64(outcome.Measured)), append(serving, float64(outcome.Serving))
					power, efficiency = append(power, outcome.TotalPowerW), append(efficiency, outcome.EnergyEfficiency)
					waking, withWaking = append(waking, outcome.WakingPowerW), append(withWaking, outcome.TotalPowerW+outcome.WakingPowerW)
					if optimal >= 0 && solved[t][optimal].Status == plan.OK {
						pairedW += outcome.TotalPowerW
						optimalW += solved[t][optimal].TotalPowerW
					}
				}
			}
			row.Measured, row.Serving = estimate(measured), estimate(serving)
			row.TotalPowerW, row.EnergyEfficiency = estimate(power), estimate(efficiency)
			row.WakingPowerW, row.WithWakingW = estimate(waking), estimate(withWaking)
			if optimalW > 0 {
				row.Gap = new(pairedW/optimalW - 1)
			}
			rows = append(rows, row)
		}
	}
	return rows
}

func estimate(samples []float64) Estimate {
	switch len(samples) {
	case 0:
		return Estimate{}
	case 1:
		return Estimate{Mean: samples[0]}
	}
	n := float64(len(samples))
	mean := floats.Sum(samples) / n
	floats.AddConst(-mean, samples)
	// Student's quantile by the incomplete beta function: gonum's stat packages
	// would bring all of mat into the page's download.
	x := mathext.InvRegIncBeta((n-1)/2, 0.5, 0.05)
	t := math.Sqrt((n - 1) * (1 - x) / x)
	return Estimate{mean, t * floats.Norm(samples, 2) / math.Sqrt(n*(n-1))}
}
