package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/cmd/cellwake/internal/figure"
	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/report"
)

var dayCommand = command{
	name: "day", arguments: "[FILE] [flags]",
	summary: "Follow a day of walking users and changing traffic, and bill each method in kWh.",
	examples: `  cellwake day
  cellwake day --interval-s 60 --traffic office --plot figures
  cellwake day campus.json --traffic counts.csv --csv > day.csv`,
	define: func(flags *pflag.FlagSet) func(*invocation) error {
		decisions := flags.String("decisions", strconv.Itoa(day.DefaultDecisions), "the `number` of moments, --interval-s of walking apart, that the day is stretched over")
		methods := defineMethods(flags)
		asJSON := flags.Bool("json", false, "print the ledger as JSON")
		asCSV := flags.Bool("csv", false, "print a row for each decision and method")
		asTrace := flags.Bool("trace", false, "print each decision as a line of JSON, with its scenario")
		plotTo := definePlot(flags, "the day's power and bill")

		return func(in *invocation) error {
			if *asJSON && *asCSV || *asTrace && (*asJSON || *asCSV) {
				return badInput{errors.New("give one of --json, --csv and --trace")}
			}
			network, err := in.network()
			if err != nil {
				return err
			}
			config := day.Config{Scenario: network.Scenario(), Methods: methods()}
			if config.Decisions, err = strconv.Atoi(*decisions); err != nil {
				return badInput{fmt.Errorf("--decisions must be a whole number from 1 to %d, not %s", day.MaxDecisions, input.Quote(*decisions))}
			}
			if err := errors.Join(config.Validate(), makePlotDirectory(*plotTo)); err != nil {
				return badInput{err}
			}
			in.note(config.Notes()...)

			out := bufio.NewWriter(in.stdout)
			write, finish := func(day.Moment) error { return nil }, func(day.Ledger) error { return nil }
			switch {
			case *asCSV:
				write = func(m day.Moment) error { return report.Moment(out, m) }
			case *asTrace:
				write = func(m day.Moment) error { return json.NewEncoder(out).Encode(m) }
			case *asJSON:
				finish = func(l day.Ledger) error { return json.NewEncoder(out).Encode(l) }
			default:
				finish = func(l day.Ledger) error { return printLedger(out, config, l) }
			}
			return errors.Join(in.runDay(config, *plotTo, write, finish), out.Flush())
		}
	},
}

func (in *invocation) runDay(config day.Config, plotTo string, write func(day.Moment) error, finish func(day.Ledger) error) error {
	status, curves := newStatusLine(in.stderr), figure.NewDay(config)
	ledger, err := day.Run(in.ctx, config, func(m day.Moment, _ day.Ledger) error {
		status.showBar(m.Decision+1, config.Decisions, "decisions")
		curves.Add(m)
		return write(m)
	})
	status.clear()
	if err == nil {
		err = finish(ledger)
	}
	if err != nil || plotTo == "" {
		return err
	}
	return curves.Save(plotTo, ledger)
}

func makePlotDirectory(path string) error {
	if path == "" {
		return nil
	}
	if err := os.MkdirAll(path, 0o777); err != nil {
		return fmt.Errorf("--plot: %w", err)
	}
	return nil
}

func printLedger(w io.Writer, c day.Config, l day.Ledger) error {
	s, t := c.Scenario, newTable(w)
	fmt.Fprintf(t, "A day of %d decisions, %g s apart, with %d APs and %d users in the busy hour.\n\n", l.Decisions, s.IntervalS, s.APs.Len(), s.Users.Len())
	fmt.Fprint(t, "Method\tEnergy (kWh)\tServing\tWaking\tWake-ups\tAbove the floor\tSaving against always on\n")
	percent := func(part, whole float64) string {
		if whole == 0 {
			return "–"
		}
		return fmt.Sprintf("%.1f%%", 100*part/whole)
	}
	row := func(name string, b day.Bill) {
		fmt.Fprintf(t, "%s\t%.4g\t%.4g\t%.4g\t%d\t%s\t%s\n", name, b.KWh, b.ServingKWh, b.WakingKWh, b.Wakes,
			percent(b.KWh-l.FloorKWh, l.FloorKWh), percent(l.AlwaysOnKWh-b.KWh, l.AlwaysOnKWh))
	}
	row("always on", day.Bill{KWh: l.AlwaysOnKWh, ServingKWh: l.AlwaysOnKWh})
	for _, method := range c.Methods {
		row(string(method), l.Methods[method])
	}
	floor, remarks := "floor", []string{fmt.Sprintf("The floor is the optimum with free waking. Waking an AP is assumed to cost %g s of its fixed power.", s.WakeS)}
	if !l.FloorProven {
		floor = "floor (not proven)"
		remarks = append(remarks, fmt.Sprintf("Not proven: at %d decisions the floor is the best plan found in bounded work.", l.Unproven))
	}
	row(floor, day.Bill{KWh: l.FloorKWh, ServingKWh: l.FloorKWh})
	remarks = append(remarks, fmt.Sprintf("Impossible moments, at which every AP is on and a target is missed: %d of %d.", l.Impossible, l.Decisions))
	fmt.Fprintf(t, "\n%s\n", strings.Join(remarks, "\n"))
	return t.Flush()
}
