package main

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/cmd/cellwake/internal/figure"
	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/sweep"
)

var sweepCommand = command{
	name: "sweep", arguments: "[FILE] [flags]",
	summary: "Run the paper's experiment: many drops, by many targets, by all methods.",
	examples: `  cellwake sweep --plot figures
  cellwake sweep --angular-spread-deg 15 --csv > sweep.csv
  cellwake sweep -K 20 -L 100 --drops 20 --se 1.5 --methods paper,predictive`,
	define: func(flags *pflag.FlagSet) func(*invocation) error {
		drops := flags.String("drops", strconv.Itoa(sweep.DefaultDrops), "the `number` of networks; drop d has the scenario's seed plus d")
		targets := flags.String("se", sweep.DefaultTargets, "the `targets`: FROM:TO:STEP, or a list with commas")
		methods := flags.String("methods", "paper,optimal,predictive", "the `names`, with commas")
		timeLimit := defineTimeLimit(flags)
		asCSV := flags.Bool("csv", false, "print CSV")
		plotTo := flags.String("plot", "", "write the three figures into this `directory`, as SVG, PDF and PNG")

		return func(in *invocation) error {
			config, err := in.sweepConfig(*drops, *targets, *methods)
			if err != nil {
				return badInput{err}
			}
			if config.TimeLimit, err = timeLimit(); err != nil {
				return err
			}
			if *plotTo != "" { // before the wait, not after it
				if err := os.MkdirAll(*plotTo, 0o777); err != nil {
					return badInput{fmt.Errorf("--plot: %w", err)}
				}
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
			return figure.Save(*plotTo, rows)
		}
	},
}

func (in *invocation) sweepConfig(drops, targets, methods string) (c sweep.Config, err error) {
	network, err := in.network()
	if err != nil {
		return c, err
	}
	c.Scenario = network.Scenario()
	if c.Drops, err = strconv.Atoi(drops); err != nil {
		return c, fmt.Errorf("--drops must be a whole number from 1 to %d, not %s", sweep.MaxDrops, input.Quote(drops))
	}
	if c.TargetsSE, err = sweep.ParseTargets(targets); err != nil {
		return c, fmt.Errorf("--se: %w", err)
	}
	for name := range strings.SplitSeq(methods, ",") {
		if method := plan.Method(strings.TrimSpace(name)); !slices.Contains(c.Methods, method) {
			c.Methods = append(c.Methods, method)
		}
	}
	return c, c.Validate()
}

func printSweep(w io.Writer, rows []sweep.Row) error {
	t := newTable(w)
	fmt.Fprint(t, "Method\tSE\tDrops\tInfeasible\tUnproven\tAPs measured\tAPs serving\tPower (W)\tEfficiency (Mbit/J)\tGap\n")
	for _, row := range rows {
		fmt.Fprintf(t, "%s\t%g\t%d\t%d\t%d", row.Method, row.TargetSE, row.Drops, row.Infeasible, row.Unproven)
		for _, e := range []sweep.Estimate{row.Measured, row.Serving, row.TotalPowerW, row.EnergyEfficiency} {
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
	fmt.Fprint(t, "Gap: mean power above the optimum's.\n\nOver all targets\tAPs measured\tAPs serving\tGap\n")
	for _, method := range plan.Methods() {
		printOverall(t, method, rows)
	}
	return t.Flush()
}

func printOverall(t io.Writer, method plan.Method, rows []sweep.Row) {
	var targets, measured, serving, gaps, gap float64
	for _, row := range rows {
		if row.Method == method && row.Drops > 0 {
			targets, measured, serving = targets+1, measured+row.Measured.Mean, serving+row.Serving.Mean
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
		fmt.Fprintf(t, "%s\t%.2f\t%.2f\t%s\n", method, measured/targets, serving/targets, meanGap)
	}
}
