package day_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

func ExampleRun() {
	config := day.Config{Scenario: scenario.Default(), Decisions: 96, Methods: []plan.Method{plan.Paper}}
	ledger, err := day.Run(context.Background(), config, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f kWh, against %.1f always on\n", ledger.Methods[plan.Paper].KWh, ledger.AlwaysOnKWh)
	// Output: 0.3 kWh, against 1.8 always on
}
