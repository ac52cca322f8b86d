package day

import (
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/cellwake/cellwake/core/plan"
)

// MarginsDB lists the margins at which methods are compared.
func MarginsDB() []float64 { return []float64{0, 0.02, 0.05, 0.1, 0.25, 0.5} }

// TradeOff returns each method's bill at each of [MarginsDB], in place of the
// scenario's margin: the energy that it pays for less outage.
func TradeOff(ctx context.Context, c Config) (map[plan.Method][]Bill, error) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	curves := map[plan.Method][]Bill{}
	for _, method := range c.Methods {
		curve, alone := make([]Bill, len(MarginsDB())), c
		curves[method], alone.Methods = curve, []plan.Method{method}
		group.Go(func() error { // one day of a method at a time, since a program keeps its state in its process
			for i, marginDB := range MarginsDB() {
				alone.Scenario.MarginDB = marginDB
				builder := newLedgerBuilder(c)
				for moment, err := range alone.Moments(ctx, Part{To: c.Decisions}) {
					if err != nil {
						return err
					}
					builder.enter(&moment)
				}
				curve[i] = builder.sums().Methods[method]
			}
			return nil
		})
	}
	return curves, group.Wait()
}
