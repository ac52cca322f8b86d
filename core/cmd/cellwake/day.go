package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/pflag"
	"golang.org/x/sync/errgroup"

	"github.com/cellwake/cellwake/core/cmd/cellwake/internal/figure"
	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/report"
)

var dayCommand = command{
	name: "day", arguments: "[FILE] [flags]",
	summary: "Follow a day of walking users and changing traffic, and bill each method in kWh.",
	examples: `  cellwake day --warm-start
  cellwake day --warm-start --methods all --margins --plot figures
  cellwake day --warm-start --interval-s 60 --margin-db 0.2 --traffic office
  cellwake day campus.json --traffic counts.csv --csv > day.csv`,
	define: func(flags *pflag.FlagSet) func(*invocation) error {
		decisions := flags.String("decisions", strconv.Itoa(day.DefaultDecisions), "the `number` of moments, --interval-s of walking apart, that the day is stretched over")
		readContest := defineContest(flags, true, false)
		margins := flags.Bool("margins", false, "also run the day at six margins, and set each method's energy against its outage")
		asJSON := flags.Bool("json", false, "print the ledger as JSON")
		asCSV := flags.Bool("csv", false, "print a row for each decision and method")
		asTrace := flags.Bool("trace", false, "print each decision as a line of JSON, with its scenario")
		plotTo := definePlot(flags, "the day's power and bill")
		defineTableFlags(flags)

		return func(in *invocation) error {
			if *asJSON && *asCSV || *asTrace && (*asJSON || *asCSV) {
				return badInput{errors.New("give one of --json, --csv and --trace")}
			}
			if *margins && (*asCSV || *asTrace) && *plotTo == "" {
				return badInput{errors.New("--margins shows in the table, in --json and in --plot, but not in --csv or --trace")}
			}
			if err := in.refuseWithout("--traffic FILE", "traffic-columns", "utc-offset", "where", "encoding"); err != nil && in.trafficPath() == "" {
				return err
			}
			c, err := readContest(in)
			if err != nil {
				return err
			}
			network, err := in.network()
			if err != nil {
				return err
			}
			config := day.Config{Scenario: network.Scenario(), Methods: c.methods, Own: c.own}
			if config.Decisions, err = strconv.Atoi(*decisions); err != nil {
				return badInput{fmt.Errorf("--decisions must be a whole number from 1 to %d, not %s", day.MaxDecisions, input.Quote(*decisions))}
			}
			if err := config.Validate(); err != nil {
				return badInput{err}
			}
			if err := in.checkPlots(*plotTo, figure.DayFiles); err != nil {
				return err
			}
			in.note(config.Notes()...)

			stdout, stdoutError := in.stdoutBesideFiles(*plotTo != "")
			out := bufio.NewWriter(stdout)
			write, finish := func(day.Moment) error { return nil }, func(dayResult) error { return nil }
			switch {
			case *asCSV:
				write = func(m day.Moment) error { return report.Moment(out, m) }
			case *asTrace:
				write = func(m day.Moment) error { return json.NewEncoder(out).Encode(m) }
			case *asJSON:
				finish = func(l dayResult) error { return json.NewEncoder(out).Encode(l) }
			default:
				finish = func(l dayResult) error { return printLedger(out, config, c.definitions(), l) }
			}
			err = in.runDay(config, figure.NewDay(config, c.definitions()), *margins, *plotTo, write, finish)
			return errors.Join(err, out.Flush(), stdoutError())
		}
	},
}

func (in *invocation) runDay(config day.Config, curves *figure.Day, margins bool, plotTo string, write func(day.Moment) error, finish func(dayResult) error) error {
	status := newStatusLine(in.stderr)
	ctx, cancel := context.WithCancel(in.ctx)
	defer cancel()
	var result dayResult
	var search errgroup.Group
	if showsBill := plotTo != "" || !in.isOn("csv") && !in.isOn("trace"); showsBill {
		search.Go(func() (err error) {
			result.Fixed, err = day.BestFixedSet(ctx, config, nil)
			return err
		})
	}
	ledger, err := day.Run(in.ctx, config, func(m day.Moment, _ day.Ledger) error {
		status.showBar(m.Decision+1, config.Decisions, "decisions")
		curves.Add(m)
		return write(m)
	})
	if result.Ledger = ledger; err != nil {
		cancel()
	}
	if err = cmp.Or(err, search.Wait()); err == nil && margins {
		status.show("running the day at each margin")
		result.MarginsDB = day.MarginsDB()
		result.TradeOff, err = day.TradeOff(in.ctx, config)
	}
	status.clear()
	if err != nil && in.ctx.Err() != nil && ledger.Decisions > 0 {
		result.cutShort(config)
		in.notePartial(result.whatIsMissing(config))
		return errors.Join(err, finish(result))
	}
	if err = cmp.Or(err, in.endPrograms()); err == nil {
		err = finish(result)
	}
	if err != nil || plotTo == "" {
		return err
	}
	return curves.Save(in.plotFolder(plotTo), ledger, result.Fixed, result.TradeOff)
}
