// Package place reads the places in a file: which columns hold them, in what unit, and their names.
package place

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// List gathers the sites of one file, whatever its format.
type List struct {
	table.Source
	Options
	Kind  scenario.Kind
	Limit int
	// Survey is set if the file is one. The sites are then its places.
	Survey RowReader

	Sites []Site
	// LabelTitles go with each site's labels.
	LabelTitles []string
	// The file may be a scenario, or else statistics as JSON, which give no sites.
	Scenario   *scenario.Scenario
	Statistics string
	// InDegrees is how the sites are held. Web Mercator is turned into degrees.
	InDegrees bool
	// Taken are the columns of east and north, from 1.
	Taken [2]int
	// TookColumns is set if the file has the columns named, and LacksColumns if it is a table without them.
	TookColumns  bool
	LacksColumns error

	unit Unit
	// unitIsUntitled is set if the unit holds for other files whose titles give none.
	unitIsUntitled bool
	outside        int
	// What is told of the reading.
	origin, heights string
}

// Options is what a request, and the files before this one, say of how to read it.
type Options struct {
	Around        *Circle
	Columns       []string
	Unit, APsUnit Unit
	ManyFiles     bool
	KeepLabels    bool
}

// RowReader reads what a table holds beside its places.
type RowReader interface {
	// Fit scores a table that has places, from 0 to BestFit, by how much of the rest it has.
	Fit(t *table.Table) int
	BestFit() int
	// Claims returns the columns whose titles are the reader's, though they may look like coordinates.
	Claims(titles []string) []int
	// Begin returns what takes each row that has a place.
	Begin(rows *Rows) (RowTaker, error)
}

// RowTaker receives a row and its place.
type RowTaker func(record []string, s Site) error

// Site is a node as read: until projected, in degrees its X is the longitude.
type Site struct {
	scenario.Node
	// Labels is whatever else the file says of it, if they are kept.
	Labels []string
	text   string
	offset int
}

// Label returns one of the labels, or the name for none.
func (s Site) Label(i int) string {
	if i == table.None {
		return s.Name
	}
	return table.Cell(s.Labels, i)
}

// Line returns where it stands in its file.
func (s Site) Line() int { return input.Line(s.text, s.offset) }

// mostCounted ends the reading of a file that is bound to be refused.
const mostCounted = 200_000

func (l *List) setUnit(u Unit) {
	l.unit, l.InDegrees = u, u.OnEarth()
	l.unitIsUntitled = l.unitIsUntitled || u == metre || u.inDegrees()
}

func (l *List) noteHeight(text string) {
	if height, _ := readMeasure(text); height != 0 {
		l.heights = " of its points"
	}
}

// UnitName returns the unit in which the file was read.
func (l *List) UnitName() string { return l.unit.name }

// SharedUnit returns the unit that holds for other files whose titles give none, if any.
func (l *List) SharedUnit() (u Unit) {
	if l.unitIsUntitled {
		u = l.unit
	}
	return u
}

// TakeScenario makes the list of a scenario's nodes.
func (l *List) TakeScenario(s scenario.Scenario) {
	l.Scenario, l.origin, l.unitIsUntitled = &s, "the scenario", true
	l.setUnit(metre)
	for _, node := range s.Place(l.Kind) {
		l.Sites = append(l.Sites, Site{Node: node})
	}
}

// Add takes a site, unless it lies outside the circle.
func (l *List) Add(s Site) error {
	if l.unit == mercator {
		s.X, s.Y = fromMercator(s.X, s.Y)
	}
	if l.InDegrees {
		if err := checkDegrees(s.Y, s.X); err != nil {
			return err
		}
		if l.Around != nil && l.Around.distance(s) > l.Around.RadiusM {
			l.outside++
			return nil
		}
	} else if !(max(math.Abs(s.X), math.Abs(s.Y)) <= scenario.MaxCoordinateM) {
		return fmt.Errorf("x and y must be within ±%g m, not %g and %g", scenario.MaxCoordinateM, s.X, s.Y)
	}
	if utf8.RuneCountInString(s.Name) > scenario.MaxNameLength {
		return fmt.Errorf("the name is over the limit of %d characters", scenario.MaxNameLength)
	}
	if l.Sites = append(l.Sites, s); len(l.Sites) > mostCounted {
		return table.ErrEnough
	}
	return nil
}

func (l *List) noun() string {
	switch {
	case l.Survey != nil:
		return "surveyed place"
	case l.Kind == scenario.User:
		return "user"
	}
	return "AP"
}

// Report says what was taken, once the sites are in metres, and then all else worth knowing.
func (l *List) Report() []string {
	if l.heights != "" {
		l.Note("ignored the heights%s: users stand on one level, and every AP ap_height_m above it", l.heights)
	}
	places := map[scenario.Point]bool{}
	for _, s := range l.Sites {
		places[scenario.Point{X: s.X, Y: s.Y}] = true
	}
	if len(places) < len(l.Sites) && l.Scenario == nil && l.Survey == nil {
		l.Note("places repeat: the %d %ss stand on %s, and all were kept", len(l.Sites), l.noun(), table.Counted(len(places), "place"))
	}
	area := Extent(l.Nodes())
	return l.Source.Report(fmt.Sprintf("took %s from %s, in %s, spanning %s by %s",
		table.Counted(len(l.Sites), l.noun()), l.origin, l.unit.phrase, Length(area.Width), Length(area.Height)))
}

// Length words a distance.
func Length(metres float64) string {
	if metres >= 9999.5 {
		return fmt.Sprintf("%.1f km", metres/1000)
	}
	return fmt.Sprintf("%.4g m", metres)
}

func (l *List) checkCount() error {
	found := table.Counted(len(l.Sites), "site")
	if len(l.Sites) > mostCounted {
		found = fmt.Sprintf("more than %d sites", mostCounted)
	}
	if l.Around != nil {
		found += fmt.Sprintf(" within %g m of %g,%g", l.Around.RadiusM, l.Around.Lat, l.Around.Lon)
	}
	if len(l.Sites) == 0 {
		if l.outside > 0 {
			return fmt.Errorf("it has %s, of %d in all: give the latitude first, then the longitude", found, l.outside)
		}
		return l.Refuse("it has no sites")
	}
	if len(l.Sites) <= l.Limit {
		return nil
	}
	message := fmt.Sprintf("it has %s, over the limit of %d %ss", found, l.Limit, l.noun())
	if l.InDegrees {
		return l.cropError(message)
	}
	return errors.New(message)
}

// Nodes returns the sites for a scenario.
func (l *List) Nodes() []scenario.Node {
	nodes := make([]scenario.Node, len(l.Sites))
	for i, s := range l.Sites {
		nodes[i] = s.Node
		nodes[i].Name = strings.Clone(s.Name) // or it would keep the whole file alive
	}
	return nodes
}
