package main

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/scenario"
)

var solveCommand = command{
	name: "solve", arguments: "[FILE...] [flags]",
	summary: "Choose the APs and powers that meet every user's target.",
	examples: `  cellwake solve -K 7 -L 15 --target-se 2 --seed 3
  cellwake solve campus.json --method optimal --time-limit 30s
  cellwake solve a.json b.json --method predictive --json
  cellwake solve campus.json --csv=users > users.csv`,
	define: func(flags *pflag.FlagSet) func(*invocation) error {
		method := flags.String("method", string(plan.Paper), "the `name`: paper, optimal or predictive")
		timeLimit := defineTimeLimit(flags)
		asJSON := flags.Bool("json", false, "print each result as one line of JSON")
		table := flags.String("csv", "", "print a `table` as CSV: aps or users")
		flags.Lookup("csv").NoOptDefVal = "aps"

		return func(in *invocation) (err error) {
			var options plan.Options
			if options.Method, err = plan.ParseMethod(*method); err != nil {
				return badInput{fmt.Errorf("--%w", err)}
			}
			if options.TimeLimit, err = timeLimit(); err != nil {
				return err
			}
			write, err := in.resultWriter(*asJSON, *table)
			if err != nil {
				return badInput{err}
			}
			return in.solveAll(options, write)
		}
	},
}

type resultWriter func(file int, s scenario.Scenario, r plan.Result) error

func (in *invocation) resultWriter(asJSON bool, table string) (resultWriter, error) {
	switch {
	case table != "" && asJSON:
		return nil, errors.New("give --json or --csv, not both")
	case table != "" && len(in.files) > 1:
		return nil, errors.New("--csv takes one file; choose its table with --csv=aps or --csv=users")
	case asJSON:
		return func(_ int, _ scenario.Scenario, r plan.Result) error { return json.NewEncoder(in.stdout).Encode(r) }, nil
	case table == "aps":
		return func(_ int, s scenario.Scenario, r plan.Result) error { return report.APs(in.stdout, s, r) }, nil
	case table == "users":
		return func(_ int, s scenario.Scenario, r plan.Result) error { return report.Users(in.stdout, s, r) }, nil
	case table != "":
		return nil, fmt.Errorf("--csv must be aps or users, not %s", input.Quote(table))
	}
	return func(file int, s scenario.Scenario, r plan.Result) error {
		if len(in.files) > 1 {
			fmt.Fprintf(in.stdout, "== %s\n", displayName(in.files[file]))
		}
		return printResult(in.stdout, s, r)
	}, nil
}

func (in *invocation) solveAll(options plan.Options, write resultWriter) error {
	scenarios, err := in.scenarios()
	if err != nil {
		return err
	}
	status := newStatusLine(in.stderr)
	options.Progress = func(p plan.Progress) {
		if p.Best == nil {
			status.show("%d APs measured", p.Measured)
		} else {
			status.show("best %s, bound %s (Ctrl-C keeps the best)", watts(p.Best.TotalPowerW), watts(p.Best.LowerBoundW))
		}
	}
	for file, s := range scenarios {
		network, err := channel.New(s)
		if err != nil {
			return err
		}
		result, err := plan.Solve(in.ctx, network, options)
		status.clear()
		if result.Status != "" {
			err = errors.Join(err, write(file, s, result))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
