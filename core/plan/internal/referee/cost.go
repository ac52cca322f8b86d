package referee

import (
	"slices"

	"github.com/cellwake/cellwake/core/scenario"
)

// DecisionCost is what one decision costs in a network that must stay in service.
type DecisionCost struct {
	// Woken is the APs measured that were not awake already.
	Measured, Serving, Woken  []int
	TotalPowerW, WakingPowerW float64
}

// Bill returns the cost of r when some APs were awake already. That is r's own figures, but that waking
// those is free. While the targets are impossible, every AP is on at its fixed power.
func (r Result) Bill(s scenario.Scenario, awake []int) DecisionCost {
	b := DecisionCost{Measured: r.Measured, Serving: r.Serving, TotalPowerW: r.TotalPowerW}
	if r.Status == Infeasible {
		all := Every(s.APs.Len())
		b = DecisionCost{Measured: all, Serving: all, TotalPowerW: s.PowerModel().TotalW(len(all), 0)}
	}
	b.Woken = slices.DeleteFunc(slices.Clone(b.Measured), func(ap int) bool { return slices.Contains(awake, ap) })
	b.WakingPowerW = float64(len(b.Woken)) * s.WakePriceW()
	return b
}
