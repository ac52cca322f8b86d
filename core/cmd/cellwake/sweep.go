package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/cmd/cellwake/internal/figure"
	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

var sweepCommand = command{
	name: "sweep", arguments: "[FILE] [flags]", ignores: scenario.Daily,
	summary: "Rank methods over many networks, against the target or any other setting.",
	examples: `  cellwake sweep --plot figures
  cellwake sweep --vary users=4:12:2 --plot figures
  cellwake sweep --methods all --keep-going --python homework/*.py
  cellwake sweep --methods all --channel setups.mat --npz labels.npz
  cellwake sweep --drops 10000 --trace > data.jsonl
  cellwake sweep --angular-spread-deg 15 --csv > sweep.csv
  cellwake sweep -K 20 -L 100 --drops 20 --se 1.5 --methods paper,predictive`,
	define: func(flags *pflag.FlagSet) func(*invocation) error {
		flags.String("drops", strconv.Itoa(sweep.DefaultDrops), "the `number` of networks; network d has the scenario's seed plus d")
		flags.String("se", sweep.DefaultTargets, "the `targets`: FROM:TO:STEP, or a list with commas; under l-mmse the default is "+sweep.TargetsFor(scenario.LocalMMSE))
		flags.StringArray("vary", nil, "repeat the sweep for each value of a setting, as `KEY=A,B,C` or KEY=FROM:TO:STEP; without --se the target is the scenario's")
		readContest := defineContest(flags, true, true)
		asCSV := flags.Bool("csv", false, "print CSV")
		asTrace := flags.Bool("trace", false, "print each network and target as a line of JSON, with its scenario and every plan")
		flags.String("npz", "", "write the gains, the places and each method's plans to this `file`, as numpy arrays")
		plotTo := definePlot(flags, "the APs, the power, the gap, the efficiency, the share served and the power's distribution")

		return func(in *invocation) error {
			if *asTrace && (*asCSV || *plotTo != "") {
				return badInput{errors.New("--trace keeps no means, so it does not go with --csv or --plot")}
			}
			c, err := readContest(in)
			if err != nil {
				return err
			}
			e, err := in.experiment(&c)
			if err != nil {
				return badInput{err}
			}
			if err := in.checkPlots(*plotTo, figure.SweepFiles); err != nil {
				return err
			}
			return in.runExperiment(e, c)
		}
	},
}

// runExperiment writes the files before the table, and the table whatever became of the files.
func (in *invocation) runExperiment(e experiment, c contest) (err error) {
	plotTo := in.text("plot")
	stdout, stdoutError := in.stdoutBesideFiles(plotTo != "" || in.given("npz"))
	var takers []func(value int, sample sweep.Sample) error
	var arrays *npzWriter
	if in.given("npz") {
		if arrays, err = in.newNPZWriter(in.text("npz"), e); err != nil {
			return err
		}
		defer arrays.discard()
		takers = append(takers, arrays.add)
	}
	plots := figure.NewSweep(e.key, e.values, c.definitions())
	if plotTo != "" {
		takers = append(takers, plots.Add)
	}
	if in.isOn("trace") {
		takers = append(takers, e.tracer(stdout))
	}
	sweeps, err := in.sweepEach(e, takers)
	if err != nil && in.ctx.Err() != nil {
		return errors.Join(err, in.printPartialSweep(stdout, e, sweeps))
	}
	if err = cmp.Or(err, in.endPrograms()); err != nil {
		return err
	}

	var failures []error
	if arrays != nil {
		failures = append(failures, arrays.finish())
	}
	if plotTo != "" {
		failures = append(failures, plots.Save(in.plotFolder(plotTo), sweeps))
	}
	switch {
	case in.isOn("csv"):
		err = report.SweepBy(stdout, e.keys(), sweeps)
	case !in.isOn("trace"):
		err = printSweep(stdout, e.keys(), sweeps)
	}
	return errors.Join(append(failures, err, stdoutError())...)
}

// printPartialSweep has no ranking, since the methods may not have met the same networks.
func (in *invocation) printPartialSweep(stdout io.Writer, e experiment, sweeps []report.Varied) error {
	if !slices.ContainsFunc(sweeps, func(varied report.Varied) bool { return len(varied.Rows) > 0 }) {
		return nil
	}
	in.notePartial("it has only the networks that were finished")
	switch {
	case in.isOn("trace"):
		return nil
	case in.isOn("csv"):
		return report.SweepBy(stdout, e.keys(), sweeps)
	}
	t := newTable(stdout)
	printSweepRows(t, e.keys(), sweeps)
	fmt.Fprintf(t, "\nPartial: interrupted before all %d networks were done, so the methods are not ranked.\n",
		e.networks())
	return t.Flush()
}

// sweepEach returns what was finished, even beside an error.
func (in *invocation) sweepEach(e experiment, takers []func(int, sweep.Sample) error) (sweeps []report.Varied, err error) {
	status := newStatusLine(in.stderr)
	if in.isOn("trace") && isTerminal(in.stdout) {
		status = &statusLine{}
	}
	defer status.clear()
	before, total := 0, e.networks()
	for i, config := range e.configs {
		var each func(sweep.Sample) error
		if takers != nil {
			each = func(sample sweep.Sample) (err error) {
				for _, take := range takers {
					err = cmp.Or(err, take(i, sample))
				}
				return err
			}
		}
		varied, noun := report.Varied{}, "networks"
		if e.key != "" {
			varied.Values, noun = e.values[i:i+1], fmt.Sprintf("networks, at %s=%s", e.key, input.Clip(e.values[i]))
		}
		status.showBar(before, total, noun)
		progress := func(done int) { status.showBar(before+done, total, noun) }
		varied.Rows, err = sweep.RunAndTrace(in.ctx, config, progress, each)
		if sweeps, before = append(sweeps, varied), before+config.Drops; err != nil {
			return sweeps, e.at(i, err)
		}
	}
	return sweeps, nil
}

func (e experiment) tracer(w io.Writer) func(int, sweep.Sample) error {
	lines := json.NewEncoder(w)
	return func(value int, sample sweep.Sample) error {
		line := struct {
			sweep.Sample
			Vary map[string]string `json:"vary,omitempty"`
		}{Sample: sample}
		if e.key != "" {
			line.Vary = map[string]string{e.key: e.values[value]}
		}
		return lines.Encode(line)
	}
}

// sweepConfig takes a scenario that is under the flags already.
func (in *invocation) sweepConfig(s scenario.Scenario, entered *contest) (c sweep.Config, err error) {
	if err := s.Validate(); err != nil {
		return c, err
	}
	entered.fitTo(in, s)
	c = sweep.Config{Scenario: s.Complete(), Methods: entered.methods, Own: entered.own, TimeLimit: entered.timeLimit}
	if c.Drops, err = strconv.Atoi(in.text("drops")); err != nil {
		return c, fmt.Errorf("--drops must be a whole number from 1 to %d, not %s", sweep.MaxDrops, input.Quote(in.text("drops")))
	}
	if in.given("channel") && c.Scenario.Survey == nil {
		in.takeSetups(&c)
	}
	switch {
	case in.given("se"):
		c.TargetsSE, err = sweep.ParseTargets(in.text("se"))
	case in.given("target-se") || in.given("vary"):
		c.TargetsSE = []float64{s.TargetSE}
	default:
		c.TargetsSE, err = sweep.ParseTargets(sweep.TargetsFor(s.Precoder))
	}
	if err != nil {
		return c, fmt.Errorf("--se: %w", err)
	}
	if in.given("target-se") && in.given("se") {
		in.noteAtEnd("--target-se has no effect beside --se")
	}
	if slices.ContainsFunc(s.Users.List, hasOwnTarget) {
		in.noteAtEnd("users with a target of their own keep it throughout the sweep")
	}
	if c.Drops > 1 && c.Network == nil && s.Idle("seed") != "" {
		in.noteAtEnd("every network is the same: " + s.Idle("seed"))
	}
	return c, c.Validate()
}

func hasOwnTarget(user scenario.Node) bool { return user.TargetSE != 0 }

// takeSetups makes each setup of --channel a network.
func (in *invocation) takeSetups(c *sweep.Config) {
	count := 1
	if !in.given("setup") && in.setups.Count > 1 {
		count, c.Network = in.setups.Count, in.setupOf(c.Scenario)
		limitGarbage()
	}
	if in.given("drops") && c.Drops > count {
		in.noteAtEnd(fmt.Sprintf("--drops is %d, but only %d of the file's setups can be taken", c.Drops, count))
	}
	if !in.given("drops") || c.Drops > count {
		c.Drops = count
	}
}
