package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites"
)

var importCommand = command{
	name: "import", arguments: "[--aps FILE] [--users FILE] [--survey FILE --tx-dbm N | --channel FILE] [--traffic FILE] [flags]",
	summary: "Make a scenario from files of real sites, a site survey, a channel or a traffic log. FILE#SHEET names a sheet.",
	examples: `  cellwake import --aps masts.csv --users desks.xlsx > campus.json
  cellwake import --aps aps.csv --survey levels.csv --tx-dbm 20 > floor.json
  cellwake import --aps site.xlsx#APs --survey site.xlsx#Levels --where floor=2 --not-heard=-105
  cellwake import --aps aps.csv --traffic log.csv --traffic-columns Time,Clients
  cellwake import --aps poles.csv --columns POINT_X,POINT_Y --unit ft
  cellwake import --aps lights.geojson --around 42.3654,-71.1037 --radius 210 -K 20 | cellwake solve -`,
	define: func(flags *pflag.FlagSet) func(*invocation) error {
		flags.String("aps", "", "the `file` of AP sites: a table (CSV, text, .xlsx, JSON records), GeoJSON, KML, KMZ or GPX, gzipped or not")
		flags.String("users", "", "the `file` of users; without it they are drawn over the APs' extent, or from the survey's places")
		flags.String("survey", "", "the `file` of levels in dBm: a row for each place and a column for each AP, or a row for each reading")
		flags.String("tx-dbm", "0", "the `dBm` at which the survey was transmitted, for APs whose file gives none; a gain is a level less this")
		flags.StringArray("not-heard", nil, "a `value` that the survey has for \"not heard\", beside the usual ones; may be repeated")
		flags.String("columns", "", "the columns `X,Y` of the coordinates, east first: titles, or numbers from 1")
		flags.String("unit", "", "the coordinates' `unit`: m, km, ft, deg or mercator")
		flags.String("around", "", "keep only the sites near this `LAT,LON`")
		flags.String("radius", "", "how near, in `metres`")
		defineTableFlags(flags)

		return func(in *invocation) error {
			if err := in.checkImportFlags(); err != nil {
				return err
			}
			request, err := in.importRequest()
			if err != nil {
				return err
			}
			return in.printImport(request)
		}
	},
}

func (in *invocation) checkImportFlags() (err error) {
	if len(in.files) > 0 {
		return badInput{fmt.Errorf("%s belongs to no flag: name one file each with --aps FILE, --users FILE and --survey FILE", input.Quote(in.files[0]))}
	}
	if !in.given("aps") && !in.given("channel") && (in.trafficPath() == "" || slices.ContainsFunc([]string{"users", "survey", "columns", "unit", "around", "radius"}, in.given)) {
		return badInput{errors.New("name the files with --aps FILE and, if there is one, --users FILE")}
	}
	if !in.given("survey") {
		err = in.refuseWithout("--survey FILE", "tx-dbm", "not-heard")
	}
	if err == nil && in.trafficPath() == "" {
		err = in.refuseWithout("--traffic FILE", "traffic-columns", "utc-offset")
	}
	return err
}

func (in *invocation) importRequest() (r sites.Request, err error) {
	text := in.text
	if r, err = in.tableRequest(in.trafficPath()); err != nil {
		return r, err
	}
	if r.Base, err = in.start(); err != nil {
		return r, err
	}
	r.Unit = text("unit")
	r.NotHeard, _ = in.flags.GetStringArray("not-heard")
	if r.TxDBm, err = in.numberOf("tx-dbm", "dBm"); err != nil {
		return r, err
	}
	if r.Columns, err = in.columnsOf("columns"); err != nil {
		return r, err
	}
	if r.Around, err = parseCircle(text("around"), text("radius")); err != nil {
		return r, badInput{err}
	}
	if r.APs, err = in.tableFile(text("aps"), r.Sheets); err != nil {
		return r, err
	}
	if r.Users, err = in.tableFile(text("users"), r.Sheets); err != nil {
		return r, err
	}
	if r.Base = in.withNoise(r.Base); in.given("channel") {
		if err := in.addChannel(&r, text("channel")); err != nil {
			return r, err
		}
	}
	r.Survey, err = in.tableFile(text("survey"), r.Sheets)
	return r, err
}

func (in *invocation) siteFile(path string) (*sites.File, error) {
	if path == "" {
		return nil, nil
	}
	data, err := in.read(path)
	return &sites.File{Name: displayName(path), Data: data}, err
}

func parseCircle(around, radius string) (*sites.Circle, error) {
	if around == "" && radius == "" {
		return nil, nil
	}
	if around == "" || radius == "" {
		return nil, errors.New("--around LAT,LON and --radius METRES go together")
	}
	number := func(text string) (float64, error) { return strconv.ParseFloat(strings.TrimSpace(text), 64) }
	latText, lonText, _ := strings.Cut(around, ",")
	lat, latErr := number(latText)
	lon, lonErr := number(lonText)
	if latErr != nil || lonErr != nil {
		return nil, fmt.Errorf("--around must be LAT,LON in degrees, such as 42.3654,-71.1037, not %s", input.Quote(around))
	}
	metres, err := number(radius)
	if err != nil {
		return nil, fmt.Errorf("--radius must be a number of metres above 0, not %s", input.Quote(radius))
	}
	return &sites.Circle{Lat: lat, Lon: lon, RadiusM: metres}, nil
}

func (in *invocation) printImport(request sites.Request) error {
	isScenario := false
	request.OnPreview = func(p sites.Preview) { isScenario = isScenario || p.IsScenario }
	s, notes, err := importAll(request)
	if err != nil {
		return err
	}
	if request.Traffic != nil {
		in.traffic = s.Traffic
	}
	if !in.given("tx-dbm") && slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, "a transmit power of 0 dBm") }) {
		in.noteAtEnd("the survey's transmit power was assumed to be 0 dBm: give --tx-dbm if it was not")
	}
	usesTx := slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, "a transmit power of") })
	if in.given("tx-dbm") && !usesTx {
		in.noteAtEnd("--tx-dbm has no effect: every AP has its own transmit power")
	}
	if in.given("preset") && isScenario {
		in.noteAtEnd("--preset has no effect: the scenario in --aps has its own settings")
	}
	if s, err = in.override(s); err != nil {
		return err
	}
	if s.Region != nil && s.Survey == nil { // other tools cannot draw from the seed
		s.Users.List = s.Place(scenario.User)
	}
	in.note(append(notes, in.setupNote()...)...)
	text, err := json.Marshal(s)
	if s.Survey == nil && s.Fixed() == "" { // a line for each of their values would be most of the file
		text, err = json.MarshalIndent(s, "", " ")
	}
	if len(text) > input.MaxBytes {
		in.noteAtEnd(fmt.Sprintf("this scenario is over the limit of %d MB, so it will not open again: give --channel to the command itself", input.MaxBytes>>20))
	}
	if err == nil {
		_, err = in.stdout.Write(append(text, '\n'))
	}
	return err
}
