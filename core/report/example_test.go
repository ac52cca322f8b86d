package report_test

import (
	"context"
	"os"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/scenario"
)

func ExampleAPs() {
	s, _ := scenario.Parse([]byte(`{"aps": [{"x": 10, "y": 20, "name": "Hall"}]}`))
	network, _ := channel.New(s)
	result, _ := plan.Serve(context.Background(), network, nil)
	report.APs(os.Stdout, s, result)
	// Output:
	// ap,name,x_m,y_m,state,transmit_power_w,total_power_w
	// 0,Hall,10,20,asleep,0,0
}
