package power_test

import (
	"context"
	"fmt"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/power"
)

func ExampleSolver_LeastPower() {
	// One user at SE 1 needs 100ρ = 20ρ + 1.
	rows := []*channel.Row{{B: []float64{10}, V: []float64{20}}}
	solution, _ := power.NewSolver([]float64{1}, 1).LeastPower(context.Background(), rows)
	fmt.Printf("%.4f W\n", solution.TransmitW)
	// Output: 0.0125 W
}
