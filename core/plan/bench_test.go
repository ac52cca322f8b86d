package plan_test

import (
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
)

// One solve at K=7, L=15, N=4, averaged over 50 drops and SE 0.25 to 2.25,
// without the statistics.
func BenchmarkAtThePapersSize(b *testing.B) {
	for _, method := range everyMethod() {
		var networks []*channel.Network
		for i := range 450 {
			network := testcase.Must(channel.New(testcase.Network(7, 15, 0.25*float64(1+i%9), 1+i/9)))
			testcase.Must(plan.Solve(b.Context(), network, plan.Options{Method: method}))
			networks = append(networks, network)
		}
		b.Run(string(method), func(b *testing.B) {
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				testcase.Must(plan.Solve(b.Context(), networks[i%len(networks)], plan.Options{Method: method}))
			}
		})
	}
}
