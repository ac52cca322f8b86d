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
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

var sweepCommand = command{
	name: "sweep", arguments: "[FILE] [flags]", ignores: scenario.Daily,
	summary: "Run the paper's experiment: many networks, by many targets, by all methods.",
	examples: `  cellwake sweep --plot figures
  cellwake sweep --methods all --python mine.py --plot figures
  cellwake sweep --methods all --channel setups.mat --npz labels.npz
  cellwake sweep --drops 10000 --trace > data.jsonl
  cellwake sweep --angular-spread-deg 15 --csv > sweep.csv
  cellwake sweep -K 20 -L 100 --drops 20 --se 1.5 --methods paper,predictive`,
	define: func(flags *pflag.FlagSet) func(*invocation) error {
		drops := flags.String("drops", strconv.Itoa(sweep.DefaultDrops), "the `number` of networks; network d has the scenario's seed plus d")
		targets := flags.String("se", sweep.DefaultTargets, "the `targets`: FROM:TO:STEP, or a list with commas; under l-mmse the default is "+sweep.TargetsFor(scenario.LocalMMSE))
		readContest := defineContest(flags, true, true)
		asCSV := flags.Bool("csv", false, "print CSV")
		asTrace := flags.Bool("trace", false, "print each network and target as a line of JSON, with its scenario and every plan")
		npz := flags.String("npz", "", "write each method's sets, powers and totals to this `file`, as numpy arrays")
		plotTo := definePlot(flags, "the paper's three figures, the gap and the power with waking")

		return func(in *invocation) error {
			if *asTrace && (*asCSV || *plotTo != "") {
				return badInput{errors.New("--trace keeps no means, so it does not go with --csv or --plot")}
			}
			c, err := readContest(in)
			if err != nil {
				return err
			}
			config, err := in.sweepConfig(*drops, *targets, &c)
			if err != nil {
				return badInput{err}
			}
			if err := makePlotDirectory(*plotTo); err != nil { // before the wait, not after it
				return badInput{err}
			}
			rows, err := in.runSweep(config, *asTrace, *npz)
			if err != nil || *asTrace {
				return err
			}
			write := printSweep
			if *asCSV {
				write = report.Sweep
			}
			if err := write(in.stdout, rows); err != nil || *plotTo == "" {
				return err
			}
			return figure.SaveSweep(*plotTo, c.definitions(), rows)
		}
	},
}

func (in *invocation) runSweep(config sweep.Config, asTrace bool, npzPath string) (rows []sweep.Row, err error) {
	var each func(sweep.Sample) error
	var arrays *npzWriter
	if npzPath != "" {
		if arrays, err = newNPZWriter(npzPath, config); err != nil {
			return nil, badInput{err}
		}
		defer arrays.discard()
		each = arrays.add
	}
	status := newStatusLine(in.stderr)
	if lines := json.NewEncoder(in.stdout); asTrace {
		status, each = &statusLine{}, func(sample sweep.Sample) (err error) {
			if arrays != nil {
				err = arrays.add(sample)
			}
			return cmp.Or(err, lines.Encode(sample))
		}
	}
	rows, err = sweep.RunAndTrace(in.ctx, config, func(done int) { status.showBar(done, config.Drops, "networks") }, each)
	status.clear()
	if err = cmp.Or(err, in.endPrograms()); err == nil && arrays != nil {
		err = arrays.finish()
	}
	return rows, err
}

func (in *invocation) sweepConfig(drops, targets string, entered *contest) (c sweep.Config, err error) {
	network, err := in.network()
	if err != nil {
		return c, err
	}
	entered.fitTo(in, network.Scenario())
	c = sweep.Config{Scenario: network.Scenario(), Methods: entered.methods, Own: entered.own, TimeLimit: entered.timeLimit}
	if !in.given("se") {
		targets = sweep.TargetsFor(c.Scenario.Precoder)
	}
	if c.Drops, err = strconv.Atoi(drops); err != nil {
		return c, fmt.Errorf("--drops must be a whole number from 1 to %d, not %s", sweep.MaxDrops, input.Quote(drops))
	}
	if in.given("channel") && c.Scenario.Survey == nil {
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
	if c.Drops > 1 && c.Network == nil && c.Scenario.Idle("seed") != "" {
		in.noteAtEnd("every network is the same: " + c.Scenario.Idle("seed"))
	}
	return c, c.Validate()
}

func printSweep(w io.Writer, rows []sweep.Row) error {
	t := newTable(w)
	fmt.Fprint(t, "Method\tSE\tNetworks\tInfeasible\tUnproven\tAPs measured\tAPs serving\tPower (W)\tEfficiency (Mbit/J)\tWaking (W)\tGap\n")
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
			gap = fmt.Sprintf("%.2f%% ± %.2f", 100**row.Gap, 100*row.GapCI95)
		}
		fmt.Fprintf(t, "\t%s\n", gap)
	}
	fmt.Fprint(t, "\nMeans ± 95% confidence, over the networks that were neither infeasible nor unproven.\n")
	fmt.Fprint(t, "Power leaves waking out. Gap: mean power above the optimum's.\n")
	fmt.Fprint(t, "Failed: networks that could be served and were not; each is billed as serving from every AP.\n")
	fmt.Fprint(t, "\nOver all targets, by power with waking\tAPs measured\tAPs serving\tGap\tPower with waking (W)\tFailed\n")
	for _, s := range standings(rows) {
		fmt.Fprintf(t, "%d. %s\t%.2f\t%.2f\t%s\t%.4g\t%d\n", s.rank, s.method, s.measured/s.targets, s.serving/s.targets, s.meanGap(), s.withWakingW/s.targets, s.failed)
	}
	return t.Flush()
}

// standing is one method's means, summed over the targets.
type standing struct {
	method                                                      plan.Method
	targets, measured, serving, withWakingW, gaps, gap, gapCI95 float64
	failed, rank                                                int
}

// meanGap takes the mean of the targets' intervals, which holds however they are correlated.
func (s standing) meanGap() string {
	if s.gaps == 0 {
		return "–"
	}
	return fmt.Sprintf("%.2f%% ± %.2f", 100*s.gap/s.gaps, 100*s.gapCI95/s.gaps)
}

// standings ranks the methods by their mean power with waking.
func standings(rows []sweep.Row) (all []standing) {
	for _, row := range rows {
		if row.Drops == 0 {
			continue
		}
		if len(all) == 0 || all[len(all)-1].method != row.Method {
			all = append(all, standing{method: row.Method})
		}
		s := &all[len(all)-1]
		s.targets, s.measured, s.serving, s.failed = s.targets+1, s.measured+row.Measured.Mean, s.serving+row.Serving.Mean, s.failed+row.Failed
		s.withWakingW += row.WithWakingW.Mean
		if row.Gap != nil {
			s.gaps, s.gap, s.gapCI95 = s.gaps+1, s.gap+*row.Gap, s.gapCI95+row.GapCI95
		}
	}
	slices.SortStableFunc(all, func(a, b standing) int { return cmp.Compare(a.withWakingW/a.targets, b.withWakingW/b.targets) })
	var scores []float64
	for _, s := range all {
		scores = append(scores, s.withWakingW/s.targets)
	}
	for i, rank := range sweep.Ranks(scores) {
		all[i].rank = rank
	}
	return all
}
