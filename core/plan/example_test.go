package plan_test

import (
	"context"
	"fmt"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// The three methods on one network. They share its statistics.
func Example() {
	s := scenario.Default()
	s.TargetSE, s.Seed = 2, 3
	network, err := channel.New(s)
	if err != nil {
		panic(err)
	}
	for _, method := range plan.Methods() {
		result, err := plan.Solve(context.Background(), network, plan.Options{Method: method})
		if err != nil {
			panic(err)
		}
		fmt.Printf("%s: %d APs measured, %v serve at %.2f W\n", method, len(result.Measured), result.Serving, result.TotalPowerW)
	}
	// Output:
	// paper: 5 APs measured, [0 1 7 10 14] serve at 25.03 W
	// optimal: 15 APs measured, [0 5 7 8 9] serve at 25.02 W
	// predictive: 5 APs measured, [1 5 7 10 14] serve at 25.05 W
}
