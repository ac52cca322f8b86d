package place

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// axis is where one coordinate stands. An angle may be spread over several columns.
type axis struct {
	column, minutes, seconds, hemisphere int
	// half says which of a cell's two numbers it is, from 1; 0 if the cell holds one.
	half int
	unit Unit
	// negated is for a title that names the west or the south.
	negated bool
}

func axisAt(column, half int) axis {
	return axis{column: column, minutes: table.None, seconds: table.None, hemisphere: table.None, half: half}
}

func (a axis) text(record []string) string {
	text := table.Cell(record, a.column)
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

func (t *titled) layoutOf(east, north int, o order) *layout {
	return &layout{east: t.axisOf(east, roleLon, "EW"), north: t.axisOf(north, roleLat, "NS"), order: o}
}

// axisOf gathers what belongs to a column: its unit and, for an angle, its other pieces.
func (t *titled) axisOf(column int, angle role, hemispheres string) axis {
	h := t.heading(column)
	a := axisAt(column, 0)
	if a.unit = h.unit; h.role == roleLat || h.role == roleLon {
		a.unit, a.negated = degree, h.has(strings.ToLower(hemispheres[1:]), "west", "south")
	} else if !a.unit.OnEarth() && t.Mostly(column, func(cell string) bool { return strings.ContainsAny(cell, "°º") }) {
		a.unit = degree
	}
	last := column
	piece := func(fits func(c int, h heading) bool) int {
		for c := range t.Width() {
			other := t.heading(c)
			if c != column && (other.role == angle || other.role == roleNone) && fits(c, other) {
				last = max(last, c)
				return c
			}
		}
		return table.None
	}
	isOwn := func(c int, other heading) bool { return other.role == angle || c == last+1 }
	if a.unit.inDegrees() && t.Share(column, isWhole) == 1 {
		a.minutes = piece(func(c int, other heading) bool { return other.part == partMinutes && isOwn(c, other) })
	}
	if a.minutes != table.None {
		a.seconds = piece(func(c int, other heading) bool {
			return (other.part == partSeconds || other.part == partWhole && other.has("s")) && isOwn(c, other)
		})
	}
	// A column of N and S is a hemisphere only by its title or its place: it might tell which way a lamp faces.
	a.hemisphere = piece(func(c int, other heading) bool {
		isTitled := other.role == angle || other.part == partHemisphere && !other.has("dir", "direction", "ref")
		isBeside := c == last+1 && (other.part == partHemisphere || len(other.words) == 0)
		return (isTitled || isBeside) && t.Share(c, func(cell string) bool { return hemisphereSign(cell, hemispheres) != 0 }) > 0.9
	})
	if a.hemisphere != table.None && a.unit.name == "" {
		a.unit = degree
	}
	return a
}

// pairIn returns the layout of a column that holds both coordinates, or nil.
func (t *titled) pairIn(c int) *layout {
	form := noPair
	if !t.Mostly(c, func(cell string) bool {
		_, _, found := splitPair(cell)
		form = max(form, found)
		return found != noPair
	}) {
		return nil
	}
	l := &layout{east: axisAt(c, 1), north: axisAt(c, 2), order: orderXY}
	title, places := strings.ToLower(table.Cell(t.Titles, c)), t.cloud(l.east, l.north)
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

// cloud sums up the sample's places.
func (t *titled) cloud(east, north axis) (c cloud) {
	var places []scenario.Node
	for _, record := range t.Sample {
		x, xErr := readMeasure(east.text(record))
		y, yErr := readMeasure(north.text(record))
		if xErr == nil && yErr == nil && (x != 0 || y != 0 || len(t.Sample) < 3 || !t.othersHuddle(east, north)) {
			places, c.decimals = append(places, scenario.Node{X: x, Y: y}), max(c.decimals, table.Decimals(x), table.Decimals(y))
		}
	}
	if c.count = len(places); c.count > 0 {
		c.Region = Bounds(places)
	}
	return c
}

// othersHuddle reports whether the first places other than 0,0 look like degrees,
// among which that is a placeholder.
func (t *titled) othersHuddle(east, north axis) bool {
	const fewRows = 12
	others := titled{Table: &table.Table{Sample: slices.DeleteFunc(slices.Clone(t.Sample[:min(len(t.Sample), fewRows)]), func(record []string) bool {
		x, _ := readMeasure(east.text(record))
		y, _ := readMeasure(north.text(record))
		return x == 0 && y == 0
	})}}
	c := others.cloud(east, north)
	return c.looksLikeDegrees() && c.decimals >= 4 && c.spread() < 0.5
}
