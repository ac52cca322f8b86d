package sites

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
)

// axis is where one coordinate stands. An angle may be spread over several columns.
type axis struct {
	column, minutes, seconds, hemisphere int
	// half says which of a cell's two numbers it is, from 1; 0 if the cell holds one.
	half int
	unit unit
	// negated is for a title that names the west or the south.
	negated bool
}

func axisAt(column, half int) axis {
	return axis{column: column, minutes: none, seconds: none, hemisphere: none, half: half}
}

func (a axis) text(record []string) string {
	text := cell(record, a.column)
	if a.half == 0 {
		return text
	}
	first, second, _ := splitPair(text)
	return []string{first, second}[a.half-1]
}

// layout is where a table keeps its places.
type layout struct {
	east, north axis
	// order is how sure it is that east and north are not the other way round.
	order order
	notes []string
}

type order int

const (
	orderKnown   order = iota
	orderXY            // east first, unless the values forbid it
	orderGuessed       // in degrees, latitude first is likelier
)

func (l *layout) note(format string, args ...any) {
	l.notes = append(l.notes, fmt.Sprintf(format, args...))
}

// ranked returns the columns of a role, best first. A title half understood counts only over numbers.
func (t *table) ranked(r role) (columns []int) {
	for c, h := range t.headings {
		isPiece := h.part != partWhole && r != roleTarget || h.has("s") && t.heading(c-1).part == partMinutes
		if h.role == r && !isPiece && (h.rank > rankLoose || r != roleName && t.mostly(c, isMeasure)) {
			columns = append(columns, c)
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return t.headings[b].rank - t.headings[a].rank })
	return columns
}

func (t *table) titlesNameAPlace() bool {
	has := func(r role) bool { return slices.ContainsFunc(t.headings, func(h heading) bool { return h.role == r }) }
	return has(roleLat) && has(roleLon) || has(roleX) && has(roleY)
}

// titledPair returns the candidates for east and north: latitude and longitude if
// there are both, unless x and y are plain and these look like something else.
func (t *table) titledPair() (easts, norths []int, ok bool) {
	lons, lats, xs, ys := t.ranked(roleLon), t.ranked(roleLat), t.ranked(roleX), t.ranked(roleY)
	hasXY := len(xs) > 0 && len(ys) > 0
	if len(lons) > 0 && len(lats) > 0 && (!hasXY || t.arePlain(lons, lats) || !t.arePlain(xs, ys) || t.cloud(axisAt(xs[0], 0), axisAt(ys[0], 0)).spread() > 1e3) {
		return lons, lats, true
	}
	return xs, ys, hasXY
}

func (t *table) arePlain(easts, norths []int) bool {
	return min(t.headings[easts[0]].rank, t.headings[norths[0]].rank) > rankLoose
}

func (t *table) hasPlainPair() bool {
	easts, norths, ok := t.titledPair()
	return ok && t.arePlain(easts, norths)
}

// cloud sums up the sample's places.
func (t *table) cloud(east, north axis) (c cloud) {
	var places []scenario.Node
	for _, record := range t.sample {
		x, xErr := readMeasure(east.text(record))
		y, yErr := readMeasure(north.text(record))
		if xErr == nil && yErr == nil && (x != 0 || y != 0 || len(t.sample) < 3 || !t.othersHuddle(east, north)) {
			places, c.decimals = append(places, scenario.Node{X: x, Y: y}), max(c.decimals, decimals(x), decimals(y))
		}
	}
	if c.count = len(places); c.count > 0 {
		c.Region = bounds(places)
	}
	return c
}

// othersHuddle reports whether the first places other than 0,0 look like degrees,
// among which that is a placeholder.
func (t *table) othersHuddle(east, north axis) bool {
	others := table{sample: slices.DeleteFunc(slices.Clone(t.sample[:min(len(t.sample), rowsGlanced)]), func(record []string) bool {
		x, _ := readMeasure(east.text(record))
		y, _ := readMeasure(north.text(record))
		return x == 0 && y == 0
	})}
	c := others.cloud(east, north)
	return c.looksLikeDegrees() && c.decimals >= 4 && c.spread() < 0.5
}

// chooseLayout goes by the columns that a person named, else by titles, else by values.
func (t *table) chooseLayout(named []int) (*layout, error) {
	easts, norths, isTitled := t.titledPair()
	switch {
	case len(named) == 2 && named[0] != named[1]:
		return t.layoutOf(named[0], named[1], orderKnown), nil
	case len(named) > 0:
		if l := t.pairIn(named[0]); l != nil {
			if len(named) == 2 { // one column named twice is read east first
				l.east.half, l.north.half, l.order = 1, 2, orderKnown
			}
			return l, nil
		}
		return nil, fmt.Errorf("%s does not hold two coordinates in each cell: name two columns, east first", t.title(named[0]))
	case isTitled && t.arePlain(easts, norths):
		return t.layoutByTitles(easts, norths)
	}
	for c := range t.width() {
		if l := t.pairIn(c); l != nil {
			return l, nil
		}
	}
	if isTitled {
		return t.layoutByTitles(easts, norths)
	}
	return t.layoutByValues()
}

func (t *table) layoutOf(east, north int, o order) *layout {
	return &layout{east: t.axisOf(east, roleLon, "EW"), north: t.axisOf(north, roleLat, "NS"), order: o}
}

func (t *table) layoutByTitles(easts, norths []int) (*layout, error) {
	easts, norths = t.withoutWholeDegrees(easts), t.withoutWholeDegrees(norths)
	inDegrees := t.headings[easts[0]].role == roleLon
	for _, rivals := range [][]int{easts, norths} {
		if len(rivals) == 1 || t.headings[rivals[0]].rank > t.headings[rivals[1]].rank {
			continue
		}
		if !inDegrees && len(easts) > 1 && len(norths) > 1 {
			return t.betterPair(t.layoutOf(easts[0], norths[0], orderXY), t.layoutOf(easts[1], norths[1], orderXY))
		}
		return nil, fmt.Errorf("the columns %s and %s mean the same: name the columns to use, or remove one", t.title(rivals[0]), t.title(rivals[1]))
	}
	if !inDegrees {
		return t.layoutOf(easts[0], norths[0], orderXY), nil
	}
	l := t.layoutOf(easts[0], norths[0], orderKnown)
	if xs, ys := t.ranked(roleX), t.ranked(roleY); len(xs) > 0 && len(ys) > 0 {
		l.note("used the latitude and longitude in %s and %s, and ignored %s and %s", t.title(norths[0]), t.title(easts[0]), t.title(xs[0]), t.title(ys[0]))
	}
	return l, nil
}

// withoutWholeDegrees prefers a decimal angle to one in pieces, where a file has both.
func (t *table) withoutWholeDegrees(columns []int) []int {
	decimal := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return t.heading(c+1).part == partMinutes && t.share(c, isWhole) == 1 })
	if len(decimal) == 0 {
		return columns
	}
	return decimal
}

// betterPair chooses between two pairs of x and y by what their scales tell of their units.
func (t *table) betterPair(a, b *layout) (*layout, error) {
	names := func(l *layout) string { return t.title(l.east.column) + " and " + t.title(l.north.column) }
	length := func(l *layout, u unit) float64 {
		c := t.cloud(l.east, l.north)
		if u == mercator {
			return math.Hypot(c.Width, c.Height) / math.Cosh(c.Y/equatorialRadiusM)
		}
		return math.Hypot(c.Width, c.Height) * u.metres
	}
	for _, units := range [][2]unit{{metre, metre}, {metre, foot}, {mercator, metre}, {mercator, foot}} {
		for _, pairs := range [][2]*layout{{a, b}, {b, a}} {
			used, other := pairs[0], pairs[1]
			if !(math.Abs(length(used, units[0])/length(other, units[1])-1) < 0.008) {
				continue
			}
			if units[0] == units[1] {
				used.note("used %s, and ignored %s, which have the same scale", names(used), names(other))
			} else {
				used.east.unit, used.north.unit = units[0], units[0]
				used.note("the pair %s and the pair %s differ in scale as %s and %s do, so the first was used", names(used), names(other), units[0].phrase, units[1].phrase)
			}
			return used, nil
		}
	}
	return nil, fmt.Errorf("the pair %s and the pair %s differ in scale: name the columns to use, and their unit", names(a), names(b))
}

// axisOf gathers what belongs to a column: its unit and, for an angle, its other pieces.
func (t *table) axisOf(column int, angle role, hemispheres string) axis {
	h := t.heading(column)
	a := axisAt(column, 0)
	if a.unit = h.unit; h.role == roleLat || h.role == roleLon {
		a.unit, a.negated = degree, h.has(strings.ToLower(hemispheres[1:]), "west", "south")
	} else if !a.unit.onEarth() && t.mostly(column, func(cell string) bool { return strings.ContainsAny(cell, "°º") }) {
		a.unit = degree
	}
	last := column
	piece := func(fits func(c int, h heading) bool) int {
		for c := range t.width() {
			other := t.heading(c)
			if c != column && (other.role == angle || other.role == roleNone) && fits(c, other) {
				last = max(last, c)
				return c
			}
		}
		return none
	}
	isOwn := func(c int, other heading) bool { return other.role == angle || c == last+1 }
	if a.unit.inDegrees() && t.share(column, isWhole) == 1 {
		a.minutes = piece(func(c int, other heading) bool { return other.part == partMinutes && isOwn(c, other) })
	}
	if a.minutes != none {
		a.seconds = piece(func(c int, other heading) bool {
			return (other.part == partSeconds || other.part == partWhole && other.has("s")) && isOwn(c, other)
		})
	}
	// A column of N and S is a hemisphere only by its title or its place: it might tell which way a lamp faces.
	a.hemisphere = piece(func(c int, other heading) bool {
		isTitled := other.role == angle || other.part == partHemisphere && !other.has("dir", "direction", "ref")
		isBeside := c == last+1 && (other.part == partHemisphere || len(other.words) == 0)
		return (isTitled || isBeside) && t.share(c, func(cell string) bool { return hemisphereSign(cell, hemispheres) != 0 }) > 0.9
	})
	if a.hemisphere != none && a.unit.name == "" {
		a.unit = degree
	}
	return a
}

// pairIn returns the layout of a column that holds both coordinates, or nil.
func (t *table) pairIn(c int) *layout {
	form := noPair
	if !t.mostly(c, func(cell string) bool {
		_, _, found := splitPair(cell)
		form = max(form, found)
		return found != noPair
	}) {
		return nil
	}
	l := &layout{east: axisAt(c, 1), north: axisAt(c, 2), order: orderXY}
	title, places := strings.ToLower(cell(t.titles, c)), t.cloud(l.east, l.north)
	lat, lon := strings.Index(title, "lat"), max(strings.Index(title, "lon"), strings.Index(title, "lng"))
	u := t.heading(c).unit
	switch {
	case form == complexPair:
		l.order = orderKnown
		if u.name == "" && places.looksLikeDegrees() {
			u = metre
		}
	case lat >= 0 && lon >= 0:
		if u, l.order = degree, orderKnown; lat < lon && form == barePair {
			l.east, l.north = l.north, l.east
		}
	case form == barePair && !strings.Contains(title, "xy"):
		l.order = orderGuessed
	case form == orderedPair && places.spread() == 0 && places.couldBeDegrees() && places.decimals >= 3:
		u = degree
	}
	l.east.unit, l.north.unit = u, u
	return l
}

var errNoColumns = errors.New("no recognisable columns")

// layoutByValues takes two neighbouring columns that look like degrees, or else the first two of numbers.
func (t *table) layoutByValues() (*layout, error) {
	const openCellIDLon = 6
	if len(t.titles) == 0 && t.width() > openCellIDLon+1 &&
		t.share(0, func(cell string) bool { return slices.Contains([]string{"GSM", "UMTS", "LTE", "NR", "CDMA"}, cell) }) == 1 {
		l := t.layoutOf(openCellIDLon, openCellIDLon+1, orderKnown)
		l.east.unit, l.north.unit = degree, degree
		l.note("it has no header, and was read as an OpenCelliD export")
		return l, nil
	}
	var numeric []int
	for c := range t.width() {
		if r := t.heading(c).role; r >= roleLat && r <= roleY {
			return nil, errNoColumns // half a pair is a mistake, and no ground for a guess
		} else if r == roleNone && !t.heading(c).has("id", "fid", "objectid", "no", "index") && t.mostly(c, isMeasure) {
			numeric = append(numeric, c)
		}
	}
	if len(numeric) > 2 && t.isIndex(numeric[0]) {
		numeric = numeric[1:]
	}
	if len(t.titles) == 0 && len(t.sample) <= 3 && len(numeric) > 4 && len(numeric) == t.width() {
		return nil, fmt.Errorf("it has %d rows of %d numbers: give each site a row, or name the columns", len(t.sample), len(numeric))
	}
	for i := 1; i < len(numeric); i++ {
		l := t.layoutOf(numeric[i-1], numeric[i], orderGuessed)
		if c := t.cloud(l.east, l.north); c.looksLikeDegrees() && c.decimals >= 3 && t.share(numeric[i-1], isWhole) < 1 && t.share(numeric[i], isWhole) < 1 || l.east.unit.inDegrees() {
			return l, nil
		}
	}
	if len(numeric) < 2 || len(numeric) > 2 && len(t.titles) > 0 && !isNumber(cell(t.titles, numeric[0])) && !strings.HasPrefix(strings.ToLower(cell(t.titles, numeric[0])), "v") {
		return nil, errNoColumns
	}
	l := t.layoutOf(numeric[0], numeric[1], orderGuessed)
	l.note("no title names the coordinates, so the first two columns of numbers were taken as x and y; name the columns if not")
	return l, nil
}

// refuseColumns words errNoColumns for the line at an offset.
func refuseColumns(text string, offset int) error {
	line, _, _ := strings.Cut(text[offset:], "\n")
	return fmt.Errorf("line %d: %w in %s: title them x and y, or latitude and longitude, or name the columns to use",
		input.Line(text, offset), errNoColumns, input.Quote(line))
}
