package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/scenario"
)

var solveCommand = command{
	name: "solve", arguments: "[FILE...] [flags]", ignores: scenario.Daily,
	summary: "Choose the APs and powers that meet every user's target.",
	examples: `  cellwake solve -K 7 -L 15 --target-se 2 --seed 3
  cellwake solve campus.json --method optimal --time-limit 30s
  cellwake solve a.json b.json --method predictive --json
  cellwake solve --python mine.py
  cellwake solve --stats traced.json --method drop
  cellwake solve --serve 1,4,7
  cellwake solve --preset city --curve
  cellwake solve --json --field 100 > result.json
  cellwake solve campus.json --csv=users > users.csv`,
	define: func(flags *pflag.FlagSet) func(*invocation) error {
		readContest := defineContest(flags, false, true)
		serve := flags.String("serve", "", "serve from these APs, and choose nothing: their `numbers` from 0 with commas, or none")
		asJSON := flags.Bool("json", false, "print each result as one line of JSON")
		flags.String("field", "", "with --json, add the power received in dBm on a grid of this `number` of cells each way")
		flags.Bool("curve", false, "add the best plan for each number of APs")
		table := flags.String("csv", "", "print a `table` as CSV: aps or users")
		flags.Lookup("csv").NoOptDefVal = "aps"

		return func(in *invocation) (err error) {
			c, err := readContest(in)
			if err != nil {
				return err
			}
			var chosen []int
			switch method := c.methods[0]; {
			case in.given("serve") && (len(c.own) > 0 || !c.isDefault && method != plan.Manual):
				err = errors.New("serve chooses the APs itself, so it does not go with --method, --python or --program")
			case in.given("serve"):
				c.methods = []plan.Method{plan.Manual}
				chosen, err = parseServe(*serve)
			case method == plan.Manual:
				err = errors.New("method manual needs the APs: give --serve 1,4,7")
			default:
				_, err = plan.Find(method, c.own...)
			}
			if err != nil {
				return badInput{fmt.Errorf("--%w", err)}
			}
			write, err := in.resultWriter(*asJSON, in.csvTable(*table))
			if err != nil {
				return badInput{err}
			}
			return in.solveAll(c, chosen, write)
		}
	},
}

func parseServe(text string) (aps []int, err error) {
	if text == "" || text == "none" {
		return nil, nil
	}
	for field := range strings.SplitSeq(text, ",") {
		l, err := strconv.Atoi(strings.TrimSpace(field))
		if err != nil || l < 0 {
			return nil, fmt.Errorf("serve must be AP numbers from 0 with commas, such as 1,4,7, not %s", input.Quote(text))
		}
		if slices.Contains(aps, l) {
			return nil, fmt.Errorf("serve names AP %d twice", l)
		}
		aps = append(aps, l)
	}
	return aps, nil
}

// csvTable reads "--csv users" as "--csv=users", unless there is a file of that name.
func (in *invocation) csvTable(table string) string {
	for i, name := range in.files {
		if _, err := os.Stat(name); table != "" && (name == "users" || name == "aps") && err != nil {
			in.files = slices.Delete(in.files, i, i+1)
			return name
		}
	}
	return table
}

type resultWriter func(file int, s scenario.Scenario, r plan.Result) error

func (in *invocation) resultWriter(asJSON bool, table string) (resultWriter, error) {
	switch {
	case table != "" && asJSON:
		return nil, errors.New("give --json or --csv, not both")
	case table != "" && len(in.files) > 1:
		return nil, errors.New("--csv takes one file; choose its table with --csv=aps or --csv=users")
	case table != "" && in.isOn("curve"):
		return nil, errors.New("--curve shows in the table and in --json, but not in --csv")
	case asJSON:
		return in.jsonWriter()
	case in.given("field"):
		return nil, errors.New("--field goes with --json")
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
		if err := printResult(in.stdout, s, r); err != nil || !in.isOn("curve") || in.ctx.Err() != nil {
			return err
		}
		return in.printCurve(s, r)
	}, nil
}

// solveOutput is what solve --json prints.
type solveOutput struct {
	plan.Result
	*curveOutput
	Field *fieldOutput `json:"field,omitempty"`
}

func (in *invocation) jsonWriter() (resultWriter, error) {
	cells, err := in.fieldCells()
	return func(_ int, s scenario.Scenario, r plan.Result) (err error) {
		out := solveOutput{Result: r}
		if cells > 0 {
			out.Field, err = in.fieldOf(s, r, cells)
		}
		if err == nil && in.isOn("curve") {
			out.curveOutput, err = in.curveOf(s, r)
		}
		if err != nil && in.ctx.Err() == nil {
			return err
		} else if err != nil {
			in.note("the plan is printed without what was still being worked out")
		}
		return json.NewEncoder(in.stdout).Encode(out)
	}, err
}

func (in *invocation) solveAll(c contest, chosen []int, write resultWriter) error {
	scenarios, err := in.scenarios()
	if err != nil {
		return err
	}
	status, options := newStatusLine(in.stderr), plan.Options{TimeLimit: c.timeLimit, Own: c.own}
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
		var result plan.Result
		fitted := c
		fitted.fitTo(in, s)
		options.Method = fitted.methods[0]
		if err := c.definition(options.Method).Check(s); err != nil {
			return badInput{err}
		}
		if options.Method != plan.Manual {
			result, err = plan.Solve(in.ctx, network, options)
		} else if len(chosen) > 0 && slices.Max(chosen) >= s.APs.Len() {
			err = badInput{fmt.Errorf("--serve: there is no AP %d: they are numbered from 0 to %d", slices.Max(chosen), s.APs.Len()-1)}
		} else {
			result, err = plan.Serve(in.ctx, network, chosen)
		}
		if status.clear(); err == nil && file == len(scenarios)-1 {
			if err := in.endPrograms(); err != nil {
				return err
			}
		}
		if result.Status != "" {
			err = errors.Join(err, write(file, s, result))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
