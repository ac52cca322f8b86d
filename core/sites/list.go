package sites

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
)

// siteList gathers the sites of one file, whatever its format.
type siteList struct {
	kind  scenario.Kind
	limit int
	file  *File
	options
	// survey is set if the file is one. The sites are then its places.
	survey *surveyReader

	scenario *scenario.Scenario // if that is what the file is
	unit     unit
	// unitIsUntitled is set if the unit holds for other files whose titles give none.
	unitIsUntitled bool
	inDegrees      bool // as the sites are held; Web Mercator is turned into degrees
	sites          []site
	outside        int

	// What is told of the reading.
	source, heights string
	skips           skips
	notes           []string
	preview         Preview
	tookColumns     bool
	lacksColumns    error
}

// options is what a request, and the files before this one, say of how to read it.
type options struct {
	around        *Circle
	columns       []string
	encoding      string
	unit, apsUnit unit
	manyFiles     bool
	keepLabels    bool
}

// site is a node as read: until projected, in degrees its X is the longitude.
type site struct {
	scenario.Node
	offset int // in the file's text
	// labels is whatever else might name it in a survey.
	labels []string
}

// label returns one of the labels, or the name for none.
func (s site) label(i int) string {
	if i == none {
		return s.Name
	}
	return cell(s.labels, i)
}

// mostCounted ends the reading of a file that is bound to be refused.
const mostCounted = 200_000

var errEnough = errors.New("enough sites to refuse the file")

func (l *siteList) setUnit(u unit) {
	l.unit, l.inDegrees = u, u.onEarth()
	l.unitIsUntitled = l.unitIsUntitled || u == metre || u.inDegrees()
}

func (l *siteList) noteHeight(text string) {
	if height, _ := readMeasure(text); height != 0 {
		l.heights = " of its points"
	}
}

func (l *siteList) read() error {
	d, err := openFile(l.file.Data, l.encoding)
	if err != nil {
		return err
	}
	l.notes = d.notes
	err = l.readText(d.text)
	l.preview.Unit, l.preview.Encoding = l.unit.name, d.encoding
	if err != nil && !errors.Is(err, errEnough) {
		return err
	}
	if l.survey != nil && l.survey.columns == nil {
		return errors.New("a survey must be a table: a row for each place, and a column of levels for each AP")
	}
	if asked := l.options.unit; asked.name != "" && l.preview.Titles == nil && asked != l.unit {
		l.notes = append(l.notes, "its format sets the unit, so the one given was not used")
	}
	if l.around != nil && !l.inDegrees {
		return errors.New("it is in metres, so it cannot be cut down around a latitude and longitude")
	}
	l.notes = append(l.notes, l.skips.notes()...)
	if err := l.checkCount(); err != nil {
		return err
	}
	if l.around != nil {
		l.notes = append(l.notes, fmt.Sprintf("kept %s within %g m, and left out %d", counted(len(l.sites), "site"), l.around.RadiusM, l.outside))
	}
	if l.inDegrees && l.around == nil {
		return l.checkSpread(d.text)
	}
	return nil
}

func (l *siteList) readText(text string) error {
	if looksLikeXML(text) {
		return l.readXML(text)
	}
	if looksLikeJSON(text) {
		return l.readJSON(text)
	}
	t := findTitled(text, l.mask)
	if t == nil {
		if t = findByShape(text); t == nil {
			return refuseColumns(text, append(firstLines(text), 0)[0])
		}
		l.mask(t)
	}
	return l.readTable(t)
}

func (l *siteList) mask(t *table) {
	if l.survey != nil {
		l.survey.mask(t)
	}
}

func (l *siteList) readJSON(text string) error {
	if lines := strings.TrimSpace(text); strings.Contains(lines, "}\n{") && !gjson.Valid(text) { // a record a line
		text = "[" + strings.ReplaceAll(lines, "}\n{", "},\n{") + "]"
	}
	root, err := input.JSON(text)
	if err != nil {
		return err
	}
	if root.Get("type").Exists() || root.Get("0.type").Str == "Feature" {
		return geoJSON{l, text}.read(root)
	}
	if records, ok := recordsIn(root); ok {
		t := jsonTable(text, records, root.Get("columns"))
		l.mask(t)
		return l.readTable(t)
	}
	s, err := scenario.Parse([]byte(text))
	if err == nil {
		l.takeScenario(s)
	}
	return err
}

func (l *siteList) takeScenario(s scenario.Scenario) {
	l.scenario, l.source, l.unitIsUntitled = &s, "the scenario", true
	l.setUnit(metre)
	for _, node := range s.Place(l.kind) {
		l.sites = append(l.sites, site{Node: node})
	}
}

func (l *siteList) add(s site) error {
	if l.unit == mercator {
		s.X, s.Y = fromMercator(s.X, s.Y)
	}
	if l.inDegrees {
		if err := checkDegrees(s.Y, s.X); err != nil {
			return err
		}
		if l.around != nil && l.around.distance(s) > l.around.RadiusM {
			l.outside++
			return nil
		}
	} else if !(max(math.Abs(s.X), math.Abs(s.Y)) <= scenario.MaxCoordinateM) {
		return fmt.Errorf("x and y must be within ±%g m, not %g and %g", scenario.MaxCoordinateM, s.X, s.Y)
	}
	if utf8.RuneCountInString(s.Name) > scenario.MaxNameLength {
		return fmt.Errorf("the name is over the limit of %d characters", scenario.MaxNameLength)
	}
	if l.sites = append(l.sites, s); len(l.sites) > mostCounted {
		return errEnough
	}
	return nil
}

func (l *siteList) noun() string {
	switch {
	case l.survey != nil:
		return "surveyed place"
	case l.kind == scenario.User:
		return "user"
	}
	return "AP"
}

// report says what was taken, once the sites are in metres, and then all else worth knowing.
func (l *siteList) report() []string {
	area := extent(l.nodes())
	notes := append([]string{fmt.Sprintf("took %s from %s, in %s, spanning %s by %s",
		counted(len(l.sites), l.noun()), l.source, l.unit.phrase, length(area.Width), length(area.Height))}, l.notes...)
	if l.heights != "" {
		notes = append(notes, "ignored the heights"+l.heights+": users stand on one level, and every AP ap_height_m above it")
	}
	places := map[scenario.Point]bool{}
	for _, s := range l.sites {
		places[scenario.Point{X: s.X, Y: s.Y}] = true
	}
	if len(places) < len(l.sites) && l.scenario == nil && l.survey == nil {
		notes = append(notes, fmt.Sprintf("places repeat: the %d %ss stand on %s, and all were kept", len(l.sites), l.noun(), counted(len(places), "place")))
	}
	for i := range notes {
		notes[i] = l.file.Name + ": " + notes[i]
	}
	return notes
}

func length(metres float64) string {
	if metres >= 9999.5 {
		return fmt.Sprintf("%.1f km", metres/1000)
	}
	return fmt.Sprintf("%.4g m", metres)
}

func (l *siteList) checkCount() error {
	found := counted(len(l.sites), "site")
	if len(l.sites) > mostCounted {
		found = fmt.Sprintf("more than %d sites", mostCounted)
	}
	if l.around != nil {
		found += fmt.Sprintf(" within %g m of %g,%g", l.around.RadiusM, l.around.Lat, l.around.Lon)
	}
	if len(l.sites) == 0 {
		if l.outside > 0 {
			return fmt.Errorf("it has %s, of %d in all: give the latitude first, then the longitude", found, l.outside)
		}
		return errors.New(strings.Join(append([]string{"it has no sites"}, l.notes...), "; "))
	}
	if len(l.sites) <= l.limit {
		return nil
	}
	message := fmt.Sprintf("it has %s, over the limit of %d %ss", found, l.limit, l.noun())
	if l.inDegrees {
		return l.cropError(message)
	}
	return errors.New(message)
}

func (l *siteList) nodes() []scenario.Node {
	nodes := make([]scenario.Node, len(l.sites))
	for i, s := range l.sites {
		nodes[i] = s.Node
		nodes[i].Name = strings.Clone(s.Name) // or it would keep the whole file alive
	}
	return nodes
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
