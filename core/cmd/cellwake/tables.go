package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites"
)

// defineTableFlags adds the choices of how to read a table that any command with traffic needs.
func defineTableFlags(flags *pflag.FlagSet) {
	flags.String("traffic-columns", "", "the columns `TIME,COUNT` of the --traffic file: titles, or numbers from 1; more counts add up")
	flags.String("utc-offset", "", "the `hours` to add to the --traffic file's times, where they are in UTC")
	flags.StringArray("where", nil, "keep only the rows with `COLUMN=VALUE`, in each table that has the column; may be repeated")
	flags.String("encoding", "", "the text's `encoding`, such as shift_jis, gbk or windows-1251")
}

// tableRequest starts a request from those flags, and reads the traffic's file if there is one.
func (in *invocation) tableRequest(trafficPath string) (r sites.Request, err error) {
	r = sites.Request{Base: scenario.Default(), Sheets: map[*sites.File]string{}}
	r.Encoding, _ = in.flags.GetString("encoding")
	if r.TrafficColumns, err = in.columnsOf("traffic-columns"); err != nil {
		return r, err
	}
	if in.given("utc-offset") {
		if r.UTCOffsetH, err = in.numberOf("utc-offset", "hours"); err != nil {
			return r, err
		}
	}
	filters, _ := in.flags.GetStringArray("where")
	for _, filter := range filters {
		column, value, found := strings.Cut(filter, "=")
		if !found || strings.TrimSpace(column) == "" {
			return r, badInput{fmt.Errorf("--where must be COLUMN=VALUE, such as floor=2, not %s", input.Quote(filter))}
		}
		r.Where = append(r.Where, sites.Filter{Column: column, Value: value})
	}
	r.Traffic, err = in.tableFile(trafficPath, r.Sheets)
	return r, err
}

// refuseWithout refuses flags that were given without the one that they are about.
func (in *invocation) refuseWithout(needed string, flags ...string) error {
	if i := slices.IndexFunc(flags, in.given); i >= 0 {
		return badInput{fmt.Errorf("--%s goes with %s", flags[i], needed)}
	}
	return nil
}

func (in *invocation) columnsOf(flag string) ([]string, error) {
	if !in.given(flag) {
		return nil, nil
	}
	text, _ := in.flags.GetString(flag)
	columns, err := csv.NewReader(strings.NewReader(text)).Read()
	if err != nil {
		return nil, badInput{fmt.Errorf("--%s must be two titles or numbers with a comma, not %s", flag, input.Quote(text))}
	}
	return columns, nil
}

func (in *invocation) numberOf(flag, unit string) (float64, error) {
	text, _ := in.flags.GetString(flag)
	number, err := strconv.ParseFloat(strings.TrimSpace(strings.Replace(text, "−", "-", 1)), 64)
	if err != nil {
		return 0, badInput{fmt.Errorf("--%s must be a number of %s, not %s", flag, unit, input.Quote(text))}
	}
	return number, nil
}

// cutSheet parts FILE#SHEET at the first # that has a file before it, unless the whole is a file's name.
func cutSheet(path string) (file, sheet string, exists bool) {
	isFile := func(path string) bool { _, err := os.Stat(path); return err == nil || path == "-" }
	if isFile(path) {
		return path, "", true
	}
	for at, r := range path {
		if r == '#' && isFile(path[:at]) {
			return path[:at], path[at+1:], true
		}
	}
	return path, "", false
}

// tableFile reads FILE or FILE#SHEET, and puts the sheet among the others.
func (in *invocation) tableFile(path string, sheets map[*sites.File]string) (*sites.File, error) {
	path, sheet, _ := cutSheet(path)
	file, err := in.siteFile(path)
	if sheet != "" {
		file.Name, sheets[file] = file.Name+"#"+sheet, sheet
	}
	return file, err
}
