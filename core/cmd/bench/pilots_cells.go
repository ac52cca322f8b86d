package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/assets"
	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// inCity gives networks the radio and the hardware of the city's preset. Their sizes, targets and seeds stay.
func inCity(scenarios []scenario.Scenario) []scenario.Scenario {
	city := testcase.Must(scenario.Parse([]byte(gjson.Get(assets.Presets, `#(id=="city").scenario`).Raw)))
	for i, s := range scenarios {
		city.Users, city.APs, city.TargetSE, city.Seed = s.Users, s.APs, s.TargetSE, s.Seed
		scenarios[i] = city
	}
	return scenarios
}

func withKeys(keys string, scenarios []scenario.Scenario) []scenario.Scenario {
	for i, s := range scenarios {
		scenarios[i] = testcase.Must(s.Apply([]byte(keys)))
	}
	return scenarios
}

// printPilotsAndCells times shared pilots and small cells. The optimum's times are over the networks that can be served.
func printPilotsAndCells() {
	fmt.Print("\n| network | paper, mean | optimum, proven: median; worst | predictive, mean | its gap |\n| --- | --- | --- | --- | --- |\n")
	printMethods("paper size, 3 pilots, SE 0.25–2.25", withKeys(`{"pilots": 3}`, networks(7, 15, 30, papersTargets...)))
	printMethods("paper size, small cells, SE 0.25–1.75", withKeys(`{"small_cells": true}`, networks(7, 15, 30, papersTargets[:7]...)))
	printMethods("the city, 3 pilots, SE 1", withKeys(`{"pilots": 3}`, inCity(networks(7, 20, 60, 1))))
	printMethods("the city, small cells, SE 0.5–1.5", withKeys(`{"small_cells": true}`, inCity(networks(7, 20, 60, 0.5, 1, 1.5))))

	fmt.Print("\n| the paper's method with statistics: K=40, L=100, SE 0.25–2.25 | median | worst |\n| --- | --- | --- |\n")
	large := func() []scenario.Scenario { return networks(40, 100, 10, papersTargets...) }
	printPapersTimes("10 pilots, `mr-mean`", withKeys(`{"pilots": 10, "precoder": "mr-mean"}`, large()))
	printPapersTimes("the same, with the city's radio", withKeys(`{"pilots": 10, "precoder": "mr-mean"}`, inCity(large())))
	printPapersTimes("the same, with caps of 0.2 W", withKeys(`{"pilots": 10, "precoder": "mr-mean", "p_max_w": 0.2}`, inCity(large())))
	printPapersTimes("small cells, with the city's radio", withKeys(`{"small_cells": true}`, inCity(large())))
}

func printPapersTimes(title string, scenarios []scenario.Scenario) {
	var seconds []float64
	for _, s := range scenarios {
		start := time.Now()
		solve(testcase.Must(channel.New(s)), plan.Paper)
		seconds = append(seconds, time.Since(start).Seconds())
	}
	fmt.Printf("| %s | %s | %s |\n", title, format(median(seconds)), format(slices.Max(seconds)))
}

func printMethods(title string, scenarios []scenario.Scenario) {
	var exact, predictive []float64
	var optimalW, predictiveW float64
	for _, s := range scenarios {
		best, seconds := timeSolve(s, plan.Optimal)
		if best.Status == plan.TimeLimit || best.ChoiceUnproven {
			fmt.Printf("| %s, seed %d, SE %g | | not proven | | |\n", title, s.Seed, s.TargetSE)
		} else if best.Status == plan.OK {
			ours, ourSeconds := timeSolve(s, plan.Predictive)
			exact, predictive = append(exact, seconds), append(predictive, ourSeconds)
			optimalW, predictiveW = optimalW+best.TotalPowerW, predictiveW+ours.TotalPowerW
		}
	}
	fmt.Printf("| %s | %s | %s; %s | %s | %.1f%% |\n", title, format(mean(times(plan.Paper, scenarios))),
		format(median(exact)), format(slices.Max(exact)), format(mean(predictive)), 100*(predictiveW/optimalW-1))
}
