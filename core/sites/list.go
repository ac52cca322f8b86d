package sites

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
)

// siteList gathers the sites of one file, whatever its format.
type siteList struct {
	kind   scenario.Kind
	limit  int
	file   *File
	around *Circle

	scenario  *scenario.Scenario // if that is what the file is
	inDegrees bool
	sites     []site
	outside   int
	skips     []skip
	notes     []string
}

// site is a node as read: until projected, in degrees its X is the longitude.
type site struct {
	scenario.Node
	offset int // in the file's text
}

type skip struct {
	what, why string
	count     int
	firstLine int
}

// Reading stops at these, in a file that is bound to be refused.
const (
	mostCounted = 200_000
	mostSkipped = 1_000_000
)

var errEnough = errors.New("enough sites to refuse the file")

func (l *siteList) read() error {
	text, guessed, err := input.Text(l.file.Data)
	if err != nil {
		return err
	}
	if guessed {
		l.notes = append(l.notes, "read as Windows-1252, since it is not UTF-8; if names look wrong, save it as UTF-8")
	}
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	if looksLikeJSON(text) {
		err = l.readJSON(text)
	} else {
		err = l.readTable(text)
	}
	if err != nil && !errors.Is(err, errEnough) {
		return err
	}
	if l.around != nil && !l.inDegrees {
		return errors.New("it is in metres, so it cannot be cut down around a latitude and longitude")
	}
	for _, s := range l.skips {
		l.notes = append(l.notes, fmt.Sprintf("skipped %s %s (first at line %d)", counted(s.count, s.what), s.why, s.firstLine))
	}
	if err := l.checkCount(); err != nil {
		return err
	}
	if l.around != nil {
		l.notes = append(l.notes, fmt.Sprintf("kept %s within %g m, and left out %d", counted(len(l.sites), "site"), l.around.RadiusM, l.outside))
	}
	if l.inDegrees && l.around == nil {
		return l.checkSpread(text)
	}
	return nil
}

// looksLikeJSON tells "{…" and "[{…" from a table under a title such as "[draft]".
func looksLikeJSON(text string) bool {
	text = strings.TrimSpace(text)
	if rest, ok := strings.CutPrefix(text, "["); ok {
		return strings.IndexAny(strings.TrimSpace(rest), "[{]") == 0
	}
	return strings.HasPrefix(text, "{")
}

func (l *siteList) readJSON(text string) error {
	root, err := input.JSON(text)
	if err != nil {
		return err
	}
	if !root.IsObject() {
		return errors.New("line 1: a JSON file must be a GeoJSON object or a scenario, not a bare list")
	}
	if root.Get("type").Exists() {
		l.inDegrees = true
		return geoJSON{l, text}.read(root)
	}
	s, err := scenario.Parse(l.file.Data)
	if err != nil {
		return err
	}
	l.scenario = &s
	for _, node := range s.Place(l.kind) {
		l.sites = append(l.sites, site{Node: node})
	}
	return nil
}

func (l *siteList) add(s site) error {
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

// skip counts something left out. Finding a line is slow, so only the first is asked for.
func (l *siteList) skip(what, why string, line func() int) error {
	i := slices.IndexFunc(l.skips, func(s skip) bool { return s.what == what && s.why == why })
	if i < 0 {
		i, l.skips = len(l.skips), append(l.skips, skip{what: what, why: why, firstLine: line()})
	}
	if l.skips[i].count++; l.skips[i].count > mostSkipped {
		return fmt.Errorf("it has more than the limit of %d %ss %s", mostSkipped, what, why)
	}
	return nil
}

func (l *siteList) checkCount() error {
	found, noun := counted(len(l.sites), "site"), "APs"
	if len(l.sites) > mostCounted {
		found = fmt.Sprintf("more than %d sites", mostCounted)
	}
	if l.around != nil {
		found += fmt.Sprintf(" within %g m of %g,%g", l.around.RadiusM, l.around.Lat, l.around.Lon)
	}
	if l.kind == scenario.User {
		noun = "users"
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
	message := fmt.Sprintf("it has %s, over the limit of %d %s", found, l.limit, noun)
	if l.inDegrees {
		return l.cropError(message)
	}
	return errors.New(message)
}

// checkSpread refuses sites too far apart to be one network; often one of them
// is a placeholder at 0,0.
func (l *siteList) checkSpread(text string) error {
	centre := l.centre()
	for _, s := range l.sites {
		if distance := centre.distance(s); distance > farthestM {
			return l.cropError(fmt.Sprintf("line %d: the site at latitude %g, longitude %g is %.0f km from the others, over the limit of %.0f km (are these really degrees?)",
				input.Line(text, s.offset), s.Y, s.X, distance/1000, farthestM/1000))
		}
	}
	return nil
}

// centre returns the place, to about a metre, of the site nearest to the mean of all.
func (l *siteList) centre() Circle {
	mean := meanPoint(l.sites)
	best, least := l.sites[0], math.Inf(1)
	for _, s := range l.sites {
		if distance := earthPoint(s.Y, s.X).distance(mean); distance < least {
			best, least = s, distance
		}
	}
	return Circle{Lat: math.Round(best.Y*1e5) / 1e5, Lon: math.Round(best.X*1e5) / 1e5}
}

func (l *siteList) cropError(message string) error {
	const sampleSize, suggestedCount = 10_000, 100
	e := &CropError{message: message, Suggestion: l.centre()}
	var distances []float64
	for i, s := range l.sites {
		if distance := e.Suggestion.distance(s); distance < farthestM/2 {
			distances = append(distances, distance)
		}
		if i%(1+len(l.sites)/sampleSize) == 0 {
			e.Sample = append(e.Sample, [2]float64{s.Y, s.X})
		}
	}
	slices.Sort(distances)
	e.Suggestion.RadiusM = math.Floor(distances[min(suggestedCount, len(distances))-1] + 1)
	return e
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
