package main

import (
	"encoding/csv"
	"errors"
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

// withFlags turns the reader's advice, which the page shows too, into the command's.
var withFlags = strings.NewReplacer(
	"give the unit", "give the --unit", "give its unit", "give its --unit", "name the columns", "name the --columns",
	"give its encoding", "give its --encoding", "name the traffic's columns", "name the --traffic-columns", "name the sheet", "name the sheet as FILE#SHEET",
	"give the mark for that", "give it as --not-heard", "keep only the rows where ", "keep one with --where ", "give the offset from UTC", "give the --utc-offset",
	"give the gains' unit", "give the --gain-unit", "give the axes", "give the --axes", "choose the array for ", "choose with --array ", " and for v=", " --array v=",
	"import it as the channel", "give it as --channel", "import a file of APs beside it", "use cellwake import with --aps",
)

// importAll reads a request's files, and words what it has to say for the command.
func importAll(request sites.Request) (scenario.Scenario, []string, error) {
	var settings string
	request.OnPreview = func(p sites.Preview) {
		if p.Settings != nil {
			settings = p.Name + ": " + listSettings(p.Settings)
		}
	}
	s, notes, err := sites.Import(request)
	if crop, ok := errors.AsType[*sites.CropError](err); ok {
		c := crop.Suggestion
		err = fmt.Errorf("%w; cut it down, for instance with --around %g,%g --radius %g", err, c.Lat, c.Lon, c.RadiusM)
	}
	if err != nil {
		return s, nil, badInput{errors.New(settingAsFlag(withFlags.Replace(err.Error())))}
	}
	for i := range notes {
		notes[i] = withFlags.Replace(notes[i])
	}
	if settings != "" {
		notes = append(notes, settings)
	}
	return s, notes, nil
}

func flagOf(key string) string { return "--" + strings.ReplaceAll(key, "_", "-") }

func settingAsFlag(advice string) string {
	if start, key, found := strings.Cut(advice, "give the setting "); found {
		return start + "give " + flagOf(key)
	}
	return advice
}

// listSettings gives each a line, with its source.
func listSettings(settings []sites.Setting) string {
	var text strings.Builder
	t := newTable(&text)
	for _, setting := range settings {
		source := "the scenario"
		isUsual := func(p scenario.Parameter) bool { return p.Key == setting.Key && p.Default == setting.Value }
		switch {
		case setting.IsGiven:
			source = "the flag " + flagOf(setting.Key)
		case setting.Variable != "":
			source = "the file's " + setting.Variable
		case slices.ContainsFunc(scenario.Parameters(), isUsual):
			source = "our default"
		}
		fmt.Fprintf(t, "\n  %s\t%.6g\t%s", setting.Key, setting.Value, source)
	}
	t.Flush()
	return "the settings, and where each is from:" + text.String()
}
