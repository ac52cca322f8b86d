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

	"github.com/cellwake/cellwake/core/internal/input"

	"github.com/cellwake/cellwake/core/scenario"
)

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
	// Survey, if set, has a row for each place and a column of levels in dBm titled
	// with each AP's name. A gain is a level less TxDBm.
	Survey *File
	TxDBm  float64

	// The rest, where set, overrule what the files suggest. Columns holds titles or
	// numbers from 1: east and north, or one column with both. Unit is m, km, ft, deg
	// or mercator. Encoding is a name such as shift_jis.
	Columns        []string
	Unit, Encoding string
	// OnPreview, if set, is shown each file as it was read, even if it is then refused.
	OnPreview func(Preview)
}

// Preview is the start of a file, and how it was understood.
type Preview struct {
	Name string `json:"name"`
	// Titles and Rows are set for a table. Without a header the titles are blank.
	Titles []string   `json:"titles,omitempty"`
	Rows   [][]string `json:"rows,omitempty"`
	// Columns are east and north, from 1; 0 if there are none.
	Columns [2]int `json:"columns"`
	Unit    string `json:"unit"`
	// Encoding is "" where the file itself tells it.
	Encoding string `json:"encoding"`
}

func previewOf(t *table) (p Preview) {
	const rows = 4
	clipped := func(record []string) []string {
		cells := make([]string, t.width())
		for c := range cells {
			cells[c] = input.Clip(cell(record, c))
		}
		return cells
	}
	p.Titles = clipped(t.titles)
	for _, record := range t.sample[:min(rows, len(t.sample))] {
		p.Rows = append(p.Rows, clipped(record))
	}
	return p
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
	lists, err := r.readAll()
	if err != nil {
		return s, nil, err
	}
	first := lists[0]
	for _, other := range lists[1:] {
		if first.inDegrees != other.inDegrees {
			return s, nil, fmt.Errorf("%s and %s must both be in degrees or both in metres", first.file.Name, other.file.Name)
		}
	}
	if first.inDegrees && r.APs == nil {
		return s, nil, fmt.Errorf("%s is in degrees, so it needs a file of APs in degrees beside it", first.file.Name)
	} else if first.inDegrees {
		if err := project(lists); err != nil {
			return s, nil, err
		}
	}
	s = r.Base.Complete()
	for _, list := range lists {
		if s, err = list.addTo(s); err != nil {
			return s, nil, fmt.Errorf("%s: %w", list.file.Name, err)
		}
		notes = append(notes, list.report()...)
	}
	return s, notes, s.Validate()
}

func (r Request) options() (o options, err error) {
	o = options{around: r.Around, columns: r.Columns, encoding: r.Encoding, keepLabels: r.Survey != nil}
	o.manyFiles = r.APs != nil && (r.Users != nil || r.Survey != nil)
	switch {
	case r.APs == nil && r.Users == nil && r.Survey == nil:
		return o, errors.New("there is no file to import")
	case r.APs == nil && r.Survey != nil && r.Base.APs.List == nil:
		return o, fmt.Errorf("%s needs the file of its APs beside it", r.Survey.Name)
	case len(r.Columns) > 2:
		return o, fmt.Errorf("the columns must be two, east first, or one that holds both, not %d", len(r.Columns))
	case !(math.Abs(r.TxDBm) <= 100):
		return o, fmt.Errorf("the transmit power must be from -100 to 100 dBm, not %g", r.TxDBm)
	}
	if o.unit, err = parseUnit(r.Unit); err != nil {
		return o, err
	}
	return o, r.Around.validate()
}

// readAll returns the lists that there are, of APs, surveyed places and users.
func (r Request) readAll() (lists []*siteList, err error) {
	o, err := r.options()
	if err != nil {
		return nil, err
	}
	aps := &siteList{kind: scenario.AP, limit: scenario.MaxAPs, file: r.APs}
	if r.APs == nil && r.Survey != nil {
		aps.file = &File{Name: "the scene"}
		aps.takeScenario(r.Base)
		lists = append(lists, aps)
	}
	var lacksColumns error
	tookColumns := len(r.Columns) == 0
	for _, list := range []*siteList{
		aps,
		{limit: scenario.MaxSurveyPlaces, file: r.Survey, survey: &surveyReader{aps: aps, txDBm: r.TxDBm}},
		{kind: scenario.User, limit: scenario.MaxUsers, file: r.Users},
	} {
		if list.file == nil || list.scenario != nil {
			continue
		}
		list.options = o
		err := list.read()
		if list.preview.Name = list.file.Name; r.OnPreview != nil {
			r.OnPreview(list.preview)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", list.file.Name, err)
		}
		if tookColumns = tookColumns || list.tookColumns; lacksColumns == nil {
			lacksColumns = fmt.Errorf("%s: %w", list.file.Name, cmp.Or(list.lacksColumns, errors.New("it is not a table, so it has no columns to name")))
		}
		if o.keepLabels = false; list == aps && aps.unitIsUntitled {
			o.apsUnit = aps.unit
		}
		lists = append(lists, list)
	}
	if !tookColumns {
		return nil, lacksColumns
	}
	return lists, nil
}

func (c *Circle) validate() error {
	if c == nil {
		return nil
	}
	if err := checkDegrees(c.Lat, c.Lon); err != nil {
		return fmt.Errorf("around: %w", err)
	}
	if !(c.RadiusM > 0 && c.RadiusM <= farthestM) {
		return fmt.Errorf("radius must be a number of metres above 0, up to %.0f, not %g", farthestM, c.RadiusM)
	}
	return nil
}

func (l *siteList) addTo(s scenario.Scenario) (_ scenario.Scenario, err error) {
	switch {
	case l.survey != nil:
		s.APs, s.Region, s.ShadowingDB = scenario.Nodes{List: l.survey.aps.nodes()}, nil, nil
		s.Survey, err = l.survey.finish(l)
	case l.kind == scenario.User:
		s.Users, s.ShadowingDB = scenario.Nodes{List: l.nodes()}, nil
	case l.scenario != nil:
		s = *l.scenario
	default:
		s.APs, s.Users, s.ShadowingDB, s.Survey = scenario.Nodes{List: l.nodes()}, scenario.Nodes{Count: s.Users.Len()}, nil, nil
		region := extent(s.APs.List)
		if region.Width < 1 && region.Height < 1 && !l.keepLabels {
			const side = 100
			region = scenario.Region{X: region.X - side/2, Y: region.Y - side/2, Width: side, Height: side}
			l.notes = append(l.notes, fmt.Sprintf("the APs are all on one spot, so new nodes are drawn in a square of %d m around it", side))
		}
		s.Region, s.AreaM = &region, max(1, math.Ceil(max(region.Width, region.Height)))
	}
	return s, err
}

func bounds(nodes []scenario.Node) scenario.Region {
	low, high := nodes[0], nodes[0]
	for _, n := range nodes {
		low.X, low.Y, high.X, high.Y = min(low.X, n.X), min(low.Y, n.Y), max(high.X, n.X), max(high.Y, n.Y)
	}
	return scenario.Region{X: low.X, Y: low.Y, Width: high.X - low.X, Height: high.Y - low.Y}
}

// extent is bounds, with its sides in whole millimetres.
func extent(nodes []scenario.Node) scenario.Region {
	r := bounds(nodes)
	r.Width, r.Height = millimetres(r.Width), millimetres(r.Height)
	return r
}

func millimetres(metres float64) float64 { return math.Round(metres*1000) / 1000 }
