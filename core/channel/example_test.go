package channel_test

import (
	"fmt"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/scenario"
)

func ExampleNetwork_Measure() {
	network, _ := channel.New(scenario.Default())
	row := network.Measure(0)
	fmt.Println(len(row.B), "gains and", len(row.V), "leaks")
	// Output: 7 gains and 49 leaks
}
