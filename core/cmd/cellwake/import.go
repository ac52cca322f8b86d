package main

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites"
)

var importCommand = command{
	name: "import", arguments: "--aps FILE [--users FILE] [--survey FILE --tx-dbm N] [flags]",
	summary: "Make a scenario from files of real sites, or from a site survey.",
	examples: `  cellwake import --aps masts.csv --users desks.xlsx > campus.json
  cellwake import --aps aps.csv --survey levels.csv --tx-dbm 20 > floor.json
  cellwake import --aps poles.csv --columns POINT_X,POINT_Y --unit ft
  cellwake import --aps lights.geojson --around 42.3654,-71.1037 --radius 210 -K 20 | cellwake solve -`,
	define: func(flags *pflag.FlagSet) func(*invocation) error {
		request := sites.Request{Base: scenario.Default()}
		aps := flags.String("aps", "", "the `file` of AP sites: a table (CSV, text, .xlsx, JSON records), GeoJSON, KML, KMZ or GPX, gzipped or not")
		users := flags.String("users", "", "the `file` of users; without it they are drawn over the APs' extent, or from the survey's places")
		survey := flags.String("survey", "", "the `file` of measured levels: a row for each place, and a column of dBm titled with each AP's name")
		txDBm := flags.String("tx-dbm", "0", "the `dBm` at which the survey was transmitted; a gain is a level less this")
		columns := flags.String("columns", "", "the columns `X,Y` of the coordinates, east first: titles, or numbers from 1")
		flags.StringVar(&request.Unit, "unit", "", "the coordinates' `unit`: m, km, ft, deg or mercator")
		flags.StringVar(&request.Encoding, "encoding", "", "the text's `encoding`, such as shift_jis, gbk or windows-1251")
		around := flags.String("around", "", "keep only the sites near this `LAT,LON`")
		radius := flags.String("radius", "", "how near, in `metres`")

		return func(in *invocation) (err error) {
			if len(in.files) > 0 {
				return badInput{fmt.Errorf("%s belongs to no flag: name one file each with --aps FILE, --users FILE and --survey FILE", input.Quote(in.files[0]))}
			} else if *aps == "" {
				return badInput{errors.New("name the files with --aps FILE and, if there is one, --users FILE")}
			}
			if request.TxDBm, err = strconv.ParseFloat(strings.TrimSpace(strings.Replace(*txDBm, "−", "-", 1)), 64); err != nil {
				return badInput{fmt.Errorf("--tx-dbm must be a number of dBm, not %s", input.Quote(*txDBm))}
			}
			if in.given("tx-dbm") && *survey == "" {
				return badInput{errors.New("--tx-dbm goes with --survey FILE")}
			} else if !in.given("tx-dbm") && *survey != "" {
				in.noteAtEnd("the survey's transmit power was assumed to be 0 dBm: give --tx-dbm if it was not")
			}
			if in.given("columns") {
				if request.Columns, err = csv.NewReader(strings.NewReader(*columns)).Read(); err != nil {
					return badInput{fmt.Errorf("--columns must be two titles or numbers with a comma, not %s", input.Quote(*columns))}
				}
			}
			if request.Around, err = parseCircle(*around, *radius); err != nil {
				return badInput{err}
			}
			if request.APs, err = in.siteFile(*aps); err != nil {
				return err
			}
			if request.Users, err = in.siteFile(*users); err != nil {
				return err
			}
			if request.Survey, err = in.siteFile(*survey); err != nil {
				return err
			}
			return in.printImport(request)
		}
	},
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

// withFlags turns the reader's advice, which the page shows too, into the command's.
var withFlags = strings.NewReplacer(
	"give the unit", "give the --unit", "give its unit", "give its --unit", "name the columns", "name the --columns",
	"give its encoding", "give its --encoding",
)

func (in *invocation) printImport(request sites.Request) error {
	s, notes, err := sites.Import(request)
	if crop, ok := errors.AsType[*sites.CropError](err); ok {
		c := crop.Suggestion
		err = fmt.Errorf("%w; cut it down, for instance with --around %g,%g --radius %g", err, c.Lat, c.Lon, c.RadiusM)
	}
	if err != nil {
		return badInput{errors.New(withFlags.Replace(err.Error()))}
	}
	if s, err = in.override(s); err != nil {
		return err
	}
	if s.Region != nil && s.Survey == nil { // other tools cannot draw from the seed
		s.Users.List = s.Place(scenario.User)
	}
	for _, note := range notes {
		in.note(withFlags.Replace(note))
	}
	encoder := json.NewEncoder(in.stdout)
	if s.Survey == nil { // a line for each of its values would be most of the file
		encoder.SetIndent("", " ")
	}
	return encoder.Encode(s)
}
