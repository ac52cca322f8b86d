package main

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

func solveWithin(s scenario.Scenario, method plan.Method, limit time.Duration) plan.Result {
	return testcase.Must(plan.Solve(context.Background(), testcase.Must(channel.New(s)), plan.Options{Method: method, TimeLimit: limit}))
}

func openGap(r plan.Result) float64 { return 100 * (r.TotalPowerW/r.LowerBoundW - 1) }

// printFarEnd is about searches that are cut short, and targets that are impossible.
func printFarEnd() {
	fmt.Print("\n| at the far end | measured |\n| --- | --- |\n")
	for _, target := range []float64{1, 2} {
		var gaps []float64
		for _, s := range networks(40, 128, 3, target) {
			gaps = append(gaps, openGap(solveWithin(s, plan.Optimal, plan.DefaultTimeLimit)))
		}
		fmt.Printf("| open gap after 10 s, K=40, L=128, SE %g, worst of 3 networks | %.0f%% |\n", target, slices.Max(gaps))
	}
	for _, fixedW := range []float64{1e-7, 1e-6} {
		s := testcase.Network(20, 100, 1.5, 1)
		s.FixedPowerW = fixedW
		r := solveWithin(s, plan.Optimal, plan.DefaultTimeLimit)
		fmt.Printf("| optimal, P_BB = %g, K=20, L=100, SE 1.5 | %s after %s, open gap %.0f%% |\n", fixedW, r.Status, format(r.Seconds.Solve), openGap(r))
	}
	for _, method := range plan.Methods() {
		r := solveWithin(testcase.Network(128, 1024, 1, 1), method, 3*time.Second)
		start := time.Now()
		impossible := solveWithin(testcase.Network(128, 1024, 6, 1), method, 0)
		fmt.Printf("| %s, K=128, L=1,024: at SE 1 with a limit of 3 s; at SE 6 | %.1f W in %s; %s in %s |\n",
			method, r.TotalPowerW, format(r.Seconds.Solve+r.Seconds.Statistics), impossible.Status, format(time.Since(start).Seconds()))
	}
}

func printDay() {
	fmt.Print("\n| the default day | time | most memory in use |\n| --- | --- | --- |\n")
	for _, decisions := range []int{day.DefaultDecisions, 10 * day.DefaultDecisions} {
		var most uint64
		start := time.Now()
		testcase.Must(day.Run(context.Background(), day.Config{Scenario: scenario.Default(), Decisions: decisions, Methods: plan.Methods()}, func(m day.Moment, _ day.Ledger) error {
			if m.Decision%(decisions/10) == 0 {
				var memory runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&memory)
				most = max(most, memory.HeapAlloc)
			}
			return nil
		}))
		fmt.Printf("| %d decisions | %s | %.1f MB |\n", decisions, format(time.Since(start).Seconds()), float64(most)/1e6)
	}
}
