package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

var (
	papersTargets = testcase.Must(sweep.ParseTargets(sweep.DefaultTargets))
	// notes holds each time-out and disagreement, for printing under the table.
	notes []string
)

func main() {
	tables := flag.String("tables", "peer,radio,native,wider,far,day,growth", "which tables to print")
	flag.Parse()
	printers := map[string]func(){"peer": printPeer, "radio": printRadio, "native": printNative, "wider": printPilotsAndCells, "far": printFarEnd, "day": printDay, "growth": printGrowth}
	for name := range strings.SplitSeq(*tables, ",") {
		if printers[name] == nil {
			log.Fatalf("there is no table %q", name)
		}
		printers[name]()
	}
}

func printPeer() {
	fmt.Print("| work | cellwake | ECOS | ratio (middle half; range) | with the statistics on both sides | answers agree |\n| --- | --- | --- | --- | --- | --- |\n")
	compare("paper method, K=7, L=15, SE 0.25–2.25", plan.Paper, networks(7, 15, 20, papersTargets...))
	compare("paper method, K=20, L=100, SE 1.5", plan.Paper, networks(20, 100, 20, 1.5))
	compare("paper method, K=7, L=15, 3 pilots, SE 0.25–2.25", plan.Paper, withKeys(`{"pilots": 3}`, networks(7, 15, 20, papersTargets...)))
	compare("exact optimum, K=7, L=15, SE 0.5–1.25", plan.Optimal, networks(7, 15, 20, 0.5, 0.75, 1, 1.25))
	for _, note := range notes {
		fmt.Println("\n" + note)
	}
}

func row(title string, seconds float64) { fmt.Printf("| %s | %s |\n", title, format(seconds)) }

func printNative() {
	fmt.Print("\n| native | time |\n| --- | --- |\n")
	row("statistics for every AP, paper size", repeat(func() { testcase.Rows(scenario.Default()) }))
	for _, definition := range plan.Builtin() {
		method := definition.Name
		row(fmt.Sprintf("%s, paper size, mean over SE 0.25–2.25", method), mean(times(method, networks(7, 15, 50, papersTargets...))))
	}
	for _, size := range [][3]float64{{7, 50, 2}, {10, 30, 2}, {16, 36, 1}, {10, 50, 2}, {12, 40, 2}, {15, 60, 1.5}} {
		row(fmt.Sprintf("optimal, proven, (K, L, SE) = (%g, %g, %g), median of 10", size[0], size[1], size[2]), median(times(plan.Optimal, networks(int(size[0]), int(size[1]), 10, size[2]))))
	}
	row("predictive, K=20, L=100, SE 1.5, mean of 20", mean(times(plan.Predictive, networks(20, 100, 20, 1.5))))

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := time.Now()
	solve(testcase.Must(channel.New(testcase.Network(128, 1024, 1, 1))), plan.Paper)
	runtime.ReadMemStats(&after)
	row(fmt.Sprintf("paper, K=128, L=1,024, SE 1, with statistics (%d MB allocated in all)", (after.TotalAlloc-before.TotalAlloc)>>20), time.Since(start).Seconds())

	start = time.Now()
	testcase.Must(sweep.Run(context.Background(), sweep.Config{Scenario: scenario.Default(), Drops: sweep.DefaultDrops, TargetsSE: papersTargets, Methods: plan.Methods()}, nil))
	row(fmt.Sprintf("the sweep of 200 networks, on %d cores", runtime.GOMAXPROCS(0)), time.Since(start).Seconds())
}

func printGrowth() {
	fmt.Print("\n| K | L | N | statistics, every AP | paper | predictive |\n| --- | --- | --- | --- | --- | --- |\n")
	for _, size := range [][3]int{{10, 128, 4}, {20, 128, 4}, {40, 128, 4}, {80, 128, 4}, {20, 32, 4}, {20, 512, 4}, {20, 128, 1}, {20, 128, 16}, {20, 128, 64}} {
		scenarios := networks(size[0], size[1], 3, 1)
		for i := range scenarios {
			scenarios[i].Antennas = size[2]
		}
		fmt.Printf("| %d | %d | %d | %s | %s | %s |\n", size[0], size[1], size[2],
			format(repeat(func() { testcase.Rows(scenarios[0]) })), format(mean(times(plan.Paper, scenarios))), format(mean(times(plan.Predictive, scenarios))))
	}
}

// networks returns seeds 1 to count at each target.
func networks(users, aps, count int, targets ...float64) (scenarios []scenario.Scenario) {
	for _, target := range targets {
		for seed := 1; seed <= count; seed++ {
			scenarios = append(scenarios, testcase.Network(users, aps, target, seed))
		}
	}
	return scenarios
}

func solve(network *channel.Network, method plan.Method) plan.Result {
	return testcase.Must(plan.Solve(context.Background(), network, plan.Options{Method: method, TimeLimit: time.Hour}))
}

// timeSolve leaves the statistics out, as the peer is handed them. Each repeat
// is a cold solve: nothing but the statistics is kept.
func timeSolve(s scenario.Scenario, method plan.Method) (result plan.Result, seconds float64) {
	network := testcase.Must(channel.New(s))
	if result = solve(network, method); result.Seconds.Solve > 0.02 {
		return result, result.Seconds.Solve
	}
	return result, repeat(func() { solve(network, method) })
}

func times(method plan.Method, scenarios []scenario.Scenario) (all []float64) {
	for _, s := range scenarios {
		_, seconds := timeSolve(s, method)
		all = append(all, seconds)
	}
	return all
}

// repeat returns the mean seconds of f over at least 10 ms.
func repeat(f func()) float64 {
	start, runs := time.Now(), 0.0
	for ; time.Since(start) < 10*time.Millisecond; runs++ {
		f()
	}
	return time.Since(start).Seconds() / runs
}

func mean(values []float64) float64 { return kernel.Sum(values) / float64(len(values)) }

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

func format(seconds float64) string {
	switch {
	case seconds < 1e-3:
		return fmt.Sprintf("%.0f µs", seconds*1e6)
	case seconds < 1:
		return fmt.Sprintf("%.3g ms", seconds*1e3)
	}
	return fmt.Sprintf("%.3g s", seconds)
}
