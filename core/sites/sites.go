// Package sites makes a scenario from files of real places: tables as text,
// workbooks or JSON records, GeoJSON, KML, GPX, or another scenario, gzipped or
// not. It says what it took, what it assumed and what it left out. Where no
// reading is the likelier, it refuses.
package sites

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/place"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// ErrLeanBuild reports a file that needs a library which the build tag "lean"
// leaves out: a workbook, an archive, XML, a channel, or text in a legacy encoding.
var ErrLeanBuild = table.ErrLeanBuild

// File is a file's bytes, and the name by which messages call it.
type File struct {
	Name string `json:"name"`
	Data []byte `json:"-"`
}

// Circle is a place in degrees and a radius around it.
type Circle struct {
	Lat     float64 `json:"lat"`
	Lon     float64 `json:"lon"`
	RadiusM float64 `json:"radius_m"`
}

// Request says what to import.
type Request struct {
	// Base gives the keys that the files do not. A scenario file given as APs replaces it.
	Base scenario.Scenario
	// Either file may be nil. Without Users, users are drawn over the APs' extent.
	APs, Users *File
	// Around, if set, keeps only the sites within it.
	Around *Circle
	// Survey, if set, has levels in dBm: a row for each place and a column titled with each AP's name, or a row
	// for each reading. A gain is a level less the transmit power in the APs' file, or else less TxDBm.
	Survey *File
	TxDBm  float64

	// The rest, where set, overrule what the files suggest. Columns holds titles or
	// numbers from 1: east and north, or one column with both. Unit is m, km, ft, deg
	// or mercator, also for a channel's places. Encoding is a name such as shift_jis.
	Columns        []string
	Unit, Encoding string
	// OnPreview, if set, is shown each file as it was read, even if it is then refused.
	OnPreview func(Preview)

	// Traffic, if set, is a table of times and counts. TrafficColumns are the times' and then
	// those of the counts, which add up. UTCOffsetH is added to times that are in UTC.
	Traffic        *File
	TrafficColumns []string
	UTCOffsetH     float64
	// NotHeard are a survey's marks for no level, beside the usual ones.
	NotHeard []string
	// Where keeps only some rows, in each table that has the column.
	Where []Filter
	// Sheets names the sheet to read of a file that is a workbook.
	Sheets map[*File]string

	// Channel, if set, is a MAT-file, .npy, .npz or bare matrix of gains, covariances or a radio map. APs
	// and Users are then its places. OnSetups, if set, is given all of its setups.
	Channel        *File
	ChannelOptions ChannelOptions
	OnSetups       func(*Setups)
}

// Filter keeps the rows that have a value in a column. A column given by
// its number is the survey's, or else the traffic's, or else the APs'.
type Filter struct {
	Column string `json:"column"`
	Value  string `json:"value"`
}

// Preview is the start of a file, and how it was understood.
type Preview struct {
	Name string `json:"name"`
	// Titles and Rows are set for a table. Without a header the titles are blank.
	Titles []string   `json:"titles,omitempty"`
	Rows   [][]string `json:"rows,omitempty"`
	// Columns are east and north, or traffic's times and counts, from 1; 0 if there are none.
	Columns [2]int `json:"columns"`
	Unit    string `json:"unit"`
	// Encoding is "" where the file itself tells it.
	Encoding string `json:"encoding"`
	// Role is aps, users, survey, traffic or channel.
	Role string `json:"role"`
	// Sheets are a workbook's that are not hidden, and Sheet the one that was read.
	Sheets []string `json:"sheets,omitempty"`
	Sheet  string   `json:"sheet,omitempty"`
	// Of a channel: each array's name, and that with its shape. Taken names those read by their roles, and the "unit" and "axes".
	Arrays [][2]string       `json:"arrays,omitempty"`
	Taken  map[string]string `json:"taken,omitempty"`
	Setups int               `json:"setups,omitempty"`
	// Stated lists the scenario's parameters that the file sets. A file that IsScenario sets them all, and lists none.
	Stated     []string `json:"stated,omitempty"`
	IsScenario bool     `json:"is_scenario,omitempty"`
	// Settings are those that a file of gains may state, each as it will be used.
	Settings []Setting `json:"settings,omitempty"`
	// Numbers are a channel's single numbers, each as its name and value. Those that are not Taken were not used.
	Numbers [][2]string `json:"numbers,omitempty"`
}

// Setting is the value of a scenario's key. It comes from the request's ChannelOptions if it IsGiven,
// or else from a Variable of the file, or else from the request's Base.
type Setting struct {
	Key      string  `json:"key"`
	Value    float64 `json:"value"`
	Variable string  `json:"variable,omitempty"`
	IsGiven  bool    `json:"is_given,omitempty"`
	// Word is the value of a key that takes no number.
	Word string `json:"word,omitempty"`
}

// CropError reports sites in degrees that are too many, or too far apart, for one
// scenario. A [Request] with Around can cut them down.
type CropError struct {
	message string
	// Sample holds some of the sites, each as latitude and longitude.
	Sample [][2]float64
	// Suggestion is a circle that holds a workable number of them.
	Suggestion Circle
}

func (e *CropError) Error() string { return e.message }

// Import returns the scenario, and notes: for each file what was taken, and then
// everything skipped or assumed.
func Import(r Request) (s scenario.Scenario, notes []string, err error) {
	if err := r.validate(); err != nil {
		return s, nil, err
	}
	im := &importer{Request: r, scenario: r.Base.Complete()}
	if im.unit, err = place.ParseUnit(r.Unit); err == nil && cmp.Or(r.APs, r.Users, r.Survey) != nil {
		err = im.takePlaces()
	} else if len(r.Columns) > 0 || r.Around != nil {
		im.notes = []string{"there is no file of sites, so the columns or the circle given were not used"}
	}
	if err == nil && r.Channel != nil {
		err = im.takeChannel()
	}
	if err == nil && r.Traffic != nil {
		err = im.takeTraffic()
	}
	if err == nil {
		err = im.checkFilters()
	}
	if err != nil {
		return s, nil, err
	}
	return im.scenario, im.notes, im.scenario.Validate()
}

// ReadTraffic reads a table of times and counts, or a bare list of one day's. It returns each hour's
// mean over the days as a share of the busiest, and notes on what it took. The encoding may be "".
func ReadTraffic(file File, encoding string) (traffic scenario.Traffic, notes []string, err error) {
	s, notes, err := Import(Request{Base: scenario.Default(), Traffic: &file, Encoding: encoding})
	return s.Traffic, notes, err
}

func (r Request) validate() error {
	switch {
	case r.APs == nil && r.Users == nil && r.Survey == nil && r.Traffic == nil && r.Channel == nil:
		return errors.New("there is no file to import")
	case r.Channel != nil && r.Survey != nil:
		return fmt.Errorf("%s and %s both give the gains: import one of them", r.Channel.Name, r.Survey.Name)
	case r.APs == nil && r.Survey != nil && r.Base.APs.List == nil:
		return fmt.Errorf("%s needs the file of its APs beside it", r.Survey.Name)
	case len(r.Columns) > 2:
		return fmt.Errorf("the columns must be two, east first, or one that holds both, not %d", len(r.Columns))
	case !(math.Abs(r.TxDBm) <= 100):
		return fmt.Errorf("the transmit power must be from -100 to 100 dBm, not %g", r.TxDBm)
	case len(r.TrafficColumns) == 1:
		return errors.New("the traffic's columns must be two, the times first and then the counts")
	case !(math.Abs(r.UTCOffsetH) <= 14):
		return fmt.Errorf("the offset from UTC must be from -14 to 14 hours, not %g", r.UTCOffsetH)
	}
	return (*place.Circle)(r.Around).Validate()
}
