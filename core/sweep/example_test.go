package sweep_test

import (
	"context"
	"fmt"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

func ExampleRun() {
	config := sweep.Config{Scenario: scenario.Default(), Drops: 5, TargetsSE: []float64{1}, Methods: []plan.Method{plan.Optimal}}
	rows, _ := sweep.Run(context.Background(), config, nil)
	fmt.Println(rows[0].Serving.Mean, "APs serve, and waking takes", rows[0].WakingPowerW.Mean, "W")
	// Output: 2 APs serve, and waking takes 7.5 W
}
