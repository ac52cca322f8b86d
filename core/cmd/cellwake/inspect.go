package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"math"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/stats"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

const beyondRate = scenario.Demand | scenario.Price | scenario.Belief | scenario.Daily

var maxMinCommand = command{
	name: "maxmin", arguments: "[FILE] [flags]", ignores: beyondRate,
	summary:  "Find the highest target that all users can share, with every AP on.",
	examples: "  cellwake maxmin -K 20 -L 100\n  cellwake maxmin campus.json --json",
	define: func(flags *pflag.FlagSet) func(*invocation) error {
		asJSON := flags.Bool("json", false, `print {"max_min_se": …}`)
		return func(in *invocation) error {
			network, err := in.network()
			if err != nil {
				return err
			}
			se, err := plan.MaxMinSE(in.ctx, network)
			if err != nil {
				return err
			}
			if *asJSON {
				return json.NewEncoder(in.stdout).Encode(map[string]float64{"max_min_se": se})
			}
			if se > 0.01 {
				se = math.Floor(se*1e4) / 1e4 // so that the figure shown can be met
			}
			_, err = fmt.Fprintf(in.stdout, "With every AP on, all users can have %.6g bit/s/Hz.\n", se)
			return err
		}
	},
}

var statsCommand = command{
	name: "stats", arguments: "[FILE] [flags]", ignores: beyondRate | scenario.Limits,
	summary:  "Print the channel statistics: a table on a terminal, else b (L×K), v and any c (L×K×K) as JSON.",
	examples: "  cellwake stats -K 3 -L 2\n  cellwake stats campus.json > stats.json\n  cellwake stats --table",
	define: func(flags *pflag.FlagSet) func(*invocation) error {
		asTable := flags.Bool("table", false, "print the table, wherever the output goes")
		asJSON := flags.Bool("json", false, "print JSON, even on a terminal")
		return func(in *invocation) error {
			if *asJSON && *asTable {
				in.noteAtEnd("--table has no effect beside --json")
			}
			if !*asJSON && (*asTable || isTerminal(in.stdout)) {
				return in.printStatsTable()
			}
			return in.printStats()
		}
	},
}

// printStats writes v an AP at a time, since all of it can be hundreds of megabytes.
func (in *invocation) printStats() error {
	network, err := in.network()
	if err != nil {
		return err
	}
	aps := network.Scenario().APs.Len()
	w := bufio.NewWriter(in.stdout)
	writeList := func(prefix string, element func(*channel.Row) any) error {
		for l := range aps {
			row, err := network.MeasureContext(in.ctx, l)
			if err != nil {
				return err
			}
			text, err := json.Marshal(element(row))
			if err = cmp.Or(err, in.ctx.Err()); err != nil {
				return err
			}
			w.WriteString(prefix)
			w.Write(text)
			prefix = ","
		}
		return nil
	}
	if err := writeList(`{"b":[`, func(row *channel.Row) any { return row.B }); err != nil {
		return err
	}
	if err := writeList(`],"v":[`, func(row *channel.Row) any { return row.Variances() }); err != nil {
		return err
	}
	if network.Measure(0).Shared != nil {
		err := cmp.Or(
			writeList(`],"c":{"re":[`, func(row *channel.Row) any { re, _ := row.Means(); return re }),
			writeList(`],"im":[`, func(row *channel.Row) any { _, im := row.Means(); return im }),
		)
		if err != nil {
			return err
		}
		w.WriteString("]}}\n")
	} else {
		w.WriteString("]}\n")
	}
	return w.Flush()
}

func (in *invocation) printStatsTable() error {
	network, err := in.network()
	if err != nil {
		return err
	}
	t := newTable(in.stdout)
	fmt.Fprint(t, "AP l\tUser k\tDistance (m)\tb[l,k]\tv[l,k,k]\tMean of v[l,k,i], i ≠ k")
	isShared := network.Measure(0).Shared != nil
	if isShared {
		fmt.Fprint(t, "\tSum of |c[l,k,i]|²")
	}
	fmt.Fprintln(t)
	for l := range network.Scenario().APs.Len() {
		if err := in.ctx.Err(); err != nil {
			return err
		}
		row := network.Measure(l)
		for k, b := range row.B {
			others := 0.0
			for i := range row.B {
				if i != k {
					others += row.Leak(i)[k] / float64(len(row.B)-1)
				}
			}
			distance := "–"
			if network.Scenario().HasPlaces() {
				distance = fmt.Sprintf("%.1f", network.Distance(l, k))
			}
			fmt.Fprintf(t, "%d\t%d\t%s\t%.5g\t%.5g\t%.5g", l, k, distance, b, row.Leak(k)[k], others)
			if coherent := 0.0; isShared {
				for j, pair := range row.Shared {
					if pair.User == k {
						coherent += stats.Power(row.C[j])
					}
				}
				fmt.Fprintf(t, "\t%.5g", coherent)
			}
			fmt.Fprintln(t)
		}
	}
	return t.Flush()
}
