package main

import (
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
	name: "import", arguments: "--aps FILE [--users FILE] [--around LAT,LON --radius METRES] [flags]",
	summary: "Make a scenario from CSV, TSV or GeoJSON files of real sites.",
	examples: `  cellwake import --aps masts.csv --users desks.csv > campus.json
  cellwake import --aps lights.geojson --around 42.3654,-71.1037 --radius 210 -K 20 | cellwake solve -`,
	define: func(flags *pflag.FlagSet) func(*invocation) error {
		aps := flags.String("aps", "", "the `file` of AP sites")
		users := flags.String("users", "", "the `file` of users; without it they are drawn over the APs' extent")
		around := flags.String("around", "", "keep only the sites near this `LAT,LON`")
		radius := flags.String("radius", "", "how near, in `metres`")

		return func(in *invocation) (err error) {
			if *aps == "" || len(in.files) > 0 {
				return badInput{errors.New("name the files with --aps FILE and, if there is one, --users FILE")}
			}
			request := sites.Request{Base: scenario.Default()}
			if request.Around, err = parseCircle(*around, *radius); err != nil {
				return badInput{err}
			}
			if request.APs, err = in.siteFile(*aps); err != nil {
				return err
			}
			if request.Users, err = in.siteFile(*users); err != nil {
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

func (in *invocation) printImport(request sites.Request) error {
	s, notes, err := sites.Import(request)
	if crop, ok := errors.AsType[*sites.CropError](err); ok {
		c := crop.Suggestion
		err = fmt.Errorf("%w; cut it down, for instance with --around %g,%g --radius %g", err, c.Lat, c.Lon, c.RadiusM)
	}
	if err != nil {
		return badInput{err}
	}
	if s, err = in.overrides.apply(s); err != nil {
		return err
	}
	if s.Region != nil { // other tools cannot draw from the seed
		s.Users.List = s.Place(scenario.User)
	}
	for _, note := range notes {
		fmt.Fprintln(in.stderr, "cellwake:", note)
	}
	encoder := json.NewEncoder(in.stdout)
	encoder.SetIndent("", " ")
	return encoder.Encode(s)
}
