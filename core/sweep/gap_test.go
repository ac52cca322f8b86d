package sweep

import (
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
)

func TestTheGapsIntervalIsThatOfItsResiduals(t *testing.T) {
	var networks []Drop
	for _, watts := range [][2]float64{{12, 10}, {20, 20}, {40, 30}} {
		networks = append(networks, Drop{{{Status: plan.OK, TotalPowerW: watts[0]}, {Status: plan.OK, TotalPowerW: watts[1]}}})
	}
	// The gap is 0.2, which leaves the residuals 0, −4 and 4: 4.3027 × 4/√3 over a mean optimum of 20.
	row := Summarise(Config{TargetsSE: []float64{1}, Methods: []plan.Method{plan.Paper, plan.Optimal}}, networks)[0]
	if !testcase.Near(*row.Gap, 0.2, 1e-12) || !testcase.Near(row.GapCI95, 0.496828, 1e-5) {
		t.Errorf("got %g ± %g", *row.Gap, row.GapCI95)
	}
}

func TestPowerWithWakingIsAveragedNetworkByNetwork(t *testing.T) {
	networks := []Drop{{{{Status: plan.OK, TotalPowerW: 10, WakingPowerW: 5}}}, {{{Status: plan.OK, TotalPowerW: 14, WakingPowerW: 1}}}}
	if got := Summarise(Config{TargetsSE: []float64{1}, Methods: []plan.Method{plan.Paper}}, networks)[0].WithWakingW; got != (Estimate{Mean: 15}) {
		t.Errorf("got %+v", got)
	}
}
