package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/cmd/cellwake/internal/figure"
	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

var sweepCommand = command{
	name: "sweep", arguments: "[FILE] [flags]", unusedKeys: dayKeys,
	summary: "Run the paper's experiment: many drops, by many targets, by all methods.",
	examples: `  cellwake sweep --plot figures
  cellwake sweep --angular-spread-deg 15 --csv > sweep.csv
  cellwake sweep -K 20 -L 100 --drops 20 --se 1.5 --methods paper,predictive`,
	define: func(flags *pflag.FlagSet) func(*invocation) error {
		drops := flags.String("drops", strconv.Itoa(sweep.DefaultDrops), "the `number` of networks; drop d has the scenario's seed plus d")
		targets := flags.String("se", sweep.DefaultTargets, "the `targets`: FROM:TO:STEP, or a list with commas")
		methods := defineMethods(flags)
		timeLimit := defineTimeLimit(flags)
		asCSV := flags.Bool("csv", false, "print CSV")
		plotTo := definePlot(flags, "the paper's three figures, and the power with waking,")

		return func(in *invocation) error {
			config, err := in.sweepConfig(*drops, *targets, methods())
			if err != nil {
				return badInput{err}
			}
			if config.TimeLimit, err = timeLimit(in, config.Methods...); err != nil {
				return err
			}
			if err := makePlotDirectory(*plotTo); err != nil { // before the wait, not after it
				return badInput{err}
			}
			status := newStatusLine(in.stderr)
			rows, err := sweep.Run(in.ctx, config, func(done int) { status.showBar(done, config.Drops, "drops") })
			status.clear()
			if err != nil {
				return err
			}
			write := printSweep
			if *asCSV {
				write = report.Sweep
			}
			if err := write(in.stdout, rows); err != nil || *plotTo == "" {
				return err
			}
			return figure.SaveSweep(*plotTo, rows)
		}
	},
}

func (in *invocation) sweepConfig(drops, targets string, methods []plan.Method) (c sweep.Config, err error) {
	network, err := in.network()
	if err != nil {
		return c, err
	}
	c.Scenario, c.Methods = network.Scenario(), methods
	if c.Drops, err = strconv.Atoi(drops); err != nil {
		return c, fmt.Errorf("--drops must be a whole number from 1 to %d, not %s", sweep.MaxDrops, input.Quote(drops))
	}
	if c.TargetsSE, err = sweep.ParseTargets(targets); err != nil {
		return c, fmt.Errorf("--se: %w", err)
	}
	if in.given("target-se") && in.given("se") {
		in.noteAtEnd("--target-se has no effect beside --se")
	} else if in.given("target-se") {
		c.TargetsSE = []float64{c.Scenario.TargetSE}
	}
	if slices.ContainsFunc(c.Scenario.Users.List, func(user scenario.Node) bool { return user.TargetSE != 0 }) {
		in.noteAtEnd("users with a target of their own keep it throughout the sweep")
	}
	if c.Drops > 1 && c.Scenario.Idle("seed") != "" {
		in.noteAtEnd("every drop is the same: " + c.Scenario.Idle("seed"))
	}
	return c, c.Validate()
}

func printSweep(w io.Writer, rows []sweep.Row) error {
	t := newTable(w)
	fmt.Fprint(t, "Method\tSE\tDrops\tInfeasible\tUnproven\tAPs measured\tAPs serving\tPower (W)\tEfficiency (Mbit/J)\tWaking (W)\tGap\n")
	for _, row := range rows {
		fmt.Fprintf(t, "%s\t%g\t%d\t%d\t%d", row.Method, row.TargetSE, row.Drops, row.Infeasible, row.Unproven)
		for _, e := range []sweep.Estimate{row.Measured, row.Serving, row.TotalPowerW, row.EnergyEfficiency, row.WakingPowerW} {
			switch row.Drops {
			case 0:
				fmt.Fprint(t, "\t–")
			case 1:
				fmt.Fprintf(t, "\t%.4g", e.Mean)
			default:
				fmt.Fprintf(t, "\t%.4g ± %.2g", e.Mean, e.CI95)
			}
		}
		gap := "–"
		if row.Gap != nil {
			gap = fmt.Sprintf("%.2f%%", 100**row.Gap)
		}
		fmt.Fprintf(t, "\t%s\n", gap)
	}
	fmt.Fprint(t, "\nMeans ± 95% confidence, over the drops that were neither infeasible nor unproven.\n")
	fmt.Fprint(t, "Power leaves waking out. Gap: mean power above the optimum's.\n\nOver all targets\tAPs measured\tAPs serving\tGap\tPower with waking (W)\n")
	for _, method := range plan.Methods() {
		printOverall(t, method, rows)
	}
	return t.Flush()
}

func printOverall(t io.Writer, method plan.Method, rows []sweep.Row) {
	var targets, measured, serving, gaps, gap, withWaking float64
	for _, row := range rows {
		if row.Method == method && row.Drops > 0 {
			targets, measured, serving = targets+1, measured+row.Measured.Mean, serving+row.Serving.Mean
			withWaking += row.WithWakingW.Mean
			if row.Gap != nil {
				gaps, gap = gaps+1, gap+*row.Gap
			}
		}
	}
	meanGap := "–"
	if gaps > 0 {
		meanGap = fmt.Sprintf("%.2f%%", 100*gap/gaps)
	}
	if targets > 0 {
		fmt.Fprintf(t, "%s\t%.2f\t%.2f\t%s\t%.4g\n", method, measured/targets, serving/targets, meanGap, withWaking/targets)
	}
}
