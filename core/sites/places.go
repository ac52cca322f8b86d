package sites

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
)

// placeReader reads a table's rows as places.
type placeReader struct {
	*table
	*layout
	style numberStyle
}

// readTable adds a table's rows to the list, as sites or as a survey's places.
func (l *siteList) readTable(t *table) error {
	t.takeSample(rowsSampled)
	l.preview = previewOf(t)
	named, err := l.namedColumns(t)
	if err != nil {
		return t.at(t.titlesAt, err)
	}
	chosen, err := t.chooseLayout(named)
	if errors.Is(err, errNoColumns) {
		return refuseColumns(t.text, t.titlesAt)
	} else if err != nil {
		return t.at(t.titlesAt, err)
	}
	r := &placeReader{table: t, layout: chosen}
	l.settleUnit(r)
	l.preview.Columns = [2]int{r.east.column + 1, r.north.column + 1}
	if l.source = t.title(r.east.column); r.east.half == 0 {
		l.source += " (east) and " + t.title(r.north.column) + " (north)"
	}
	if r.east.minutes != none || r.east.hemisphere != none || r.north.hemisphere != none {
		l.source += " with " + r.pieces()
	}

	read := l.siteReader
	if l.survey != nil {
		read = l.survey.reader(l)
	}
	take, err := read(r)
	if err != nil {
		return t.at(t.titlesAt, err)
	}
	heights := t.ranked(roleHeight)
	err = t.eachRow(&l.skips, func(record []string, offset int) error {
		node, err := r.place(record)
		if err == errNoNumber {
			return l.skips.add("row", "without a number for each coordinate", func() int { return input.Line(t.text, offset) })
		} else if err != nil {
			return err
		}
		for _, c := range heights {
			if height, _ := readMeasure(cell(record, c)); height != 0 && l.heights == "" {
				l.heights = " in " + t.title(c)
			}
		}
		return take(record, site{Node: node, offset: offset})
	})
	if r.style.assumed != "" {
		r.note("%s", r.style.assumed)
	}
	if t.hashNames {
		r.note("most rows start with #, so it was taken as part of their names")
	}
	l.notes = append(l.notes, r.notes...)
	return err
}

// namedColumns returns the columns that the request names, if this file has them.
func (l *siteList) namedColumns(t *table) ([]int, error) {
	var named []int
	for _, name := range l.options.columns {
		named = append(named, t.find(name))
	}
	missing := slices.Index(named, none)
	if missing < 0 {
		l.tookColumns = true
		return named, nil
	}
	var titles []string
	for c := range t.width() {
		titles = append(titles, t.title(c))
	}
	l.lacksColumns = fmt.Errorf("there is no column %s among %s", input.Quote(l.options.columns[missing]), listed(titles))
	if _, err := t.chooseLayout(nil); err != nil {
		return nil, l.lacksColumns
	}
	return nil, nil // they may be meant for another file
}

// settleUnit goes by the request, else by the titles, else by the APs' file, else by the values.
func (l *siteList) settleUnit(r *placeReader) {
	places := r.cloud(r.east, r.north)
	u := cmp.Or(r.east.unit, r.north.unit)
	if u.inDegrees() && r.heading(r.east.column).role == roleX && places.count > 0 && !places.couldBeDegrees() {
		u, r.east.unit, r.north.unit = unit{}, unit{}, unit{} // "gps_x" and "geo_x" are not always angles
	}
	switch asked := l.options.unit; {
	case asked.name != "" && u.inDegrees() && !asked.inDegrees() && l.options.manyFiles && places.couldBeDegrees():
		r.note("its titles say degrees, so the unit given was left to the other files")
	case asked.name != "":
		u, r.east.unit, r.north.unit = asked, asked, asked
	case u.name != "":
	case places.goesWith(l.apsUnit):
		u = l.options.apsUnit
		r.east.unit, r.north.unit = u, u
	case r.mostly(r.east.column, func(cell string) bool { _, metres := cutUnit(cell, 0); return metres > 0 }):
		u = metre // each cell names its own
	default:
		var doubt string
		if u, doubt = places.guessUnit(); doubt != "" {
			r.note("%s", doubt)
		}
		l.unitIsUntitled = true
		r.east.unit, r.north.unit = u, u
	}
	l.setUnit(u)
	if u.onEarth() {
		r.east.unit, r.north.unit = u, u
	}
	r.east.unit, r.north.unit = cmp.Or(r.east.unit, metre), cmp.Or(r.north.unit, metre)
	if u.inDegrees() && r.order != orderKnown {
		r.settleOrder(places)
	} else if !u.inDegrees() {
		r.learnNumberStyle()
	}
}

func (r *placeReader) settleOrder(places cloud) {
	first := "longitude"
	if places.latitudeFirst(r.order == orderGuessed) || r.mostly(r.east.column, func(cell string) bool { return r.east.half == 0 && strings.ContainsAny(cell, "NS") }) {
		first, r.east, r.north = "latitude", r.north, r.east
		if r.east.half == 0 {
			*r.layout = layout{r.axisOf(r.east.column, roleLon, "EW"), r.axisOf(r.north.column, roleLat, "NS"), r.order, r.notes}
			r.east.unit, r.north.unit = degree, degree
		}
	}
	if r.east.half == 0 {
		r.note("the %s was taken to come first; if not, name the columns, east first", first)
	} else if r.order == orderGuessed {
		r.note(`the %s was taken to come first; if not, title the column "lon lat" or "lat lon", or name it as both columns for east first`, first)
	}
}

func (r *placeReader) learnNumberStyle() {
	r.style.native = '.'
	if r.delimiter == ';' && r.east.half == 0 {
		r.style.native = ','
	}
	for _, record := range r.sample {
		r.style.learn(r.east.text(record))
		r.style.learn(r.north.text(record))
	}
}

// columns lists every column that the place is read from.
func (l *layout) columns() []int {
	return []int{l.east.column, l.north.column, l.east.minutes, l.east.seconds, l.east.hemisphere, l.north.minutes, l.north.seconds, l.north.hemisphere}
}

func (r *placeReader) pieces() string {
	var titles []string
	for _, c := range r.columns()[2:] {
		if c != none {
			titles = append(titles, r.title(c))
		}
	}
	return listed(titles)
}

// unused names the columns that hold something, and are neither the place's nor among the others.
func (r *placeReader) unused(others ...int) (titles []string) {
	used := slices.Concat(r.columns(), others, r.ranked(roleHeight))
	for c := range r.width() {
		if !slices.Contains(used, c) && r.share(c, isFilled) > 0 {
			titles = append(titles, r.title(c))
		}
	}
	return titles
}

func (r *placeReader) place(record []string) (node scenario.Node, err error) {
	var xErr, yErr error
	node.X, xErr = r.coordinate(record, r.east, "EW")
	node.Y, yErr = r.coordinate(record, r.north, "NS")
	if xErr == errNoNumber || yErr == errNoNumber {
		return node, errNoNumber
	}
	return node, cmp.Or(xErr, yErr)
}

func (r *placeReader) coordinate(record []string, a axis, hemispheres string) (float64, error) {
	text := a.text(record)
	if !a.unit.inDegrees() {
		return r.style.readLength(text, a.unit.metres)
	}
	degrees, err := readDegrees(text, hemispheres)
	if err != nil {
		return 0, err
	}
	for i, c := range []int{a.minutes, a.seconds} {
		if piece := cell(record, c); piece != "" {
			value, err := readDecimal(strings.Trim(piece, `'′’"″”`))
			if err != nil || value < 0 || value > 60 {
				return 0, fmt.Errorf("%s must be from 0 to 60, not %s", r.title(c), input.Quote(piece))
			}
			degrees += math.Copysign(value/math.Pow(60, float64(i+1)), degrees) // −0 has a sign too
		}
	}
	letter := cell(record, a.hemisphere)
	switch sign := hemisphereSign(letter, hemispheres); {
	case a.hemisphere != none && !math.Signbit(degrees) && sign == 0, sign == 0 && letter != "", sign > 0 && degrees < 0:
		return 0, fmt.Errorf("%s %s is not a clear number of degrees %c or %c", input.Quote(text), input.Quote(letter), hemispheres[0], hemispheres[1])
	case sign < 0 || a.negated && a.hemisphere == none:
		return -math.Abs(degrees), nil
	}
	return degrees, nil
}

// rowTaker receives each row that has a place.
type rowTaker func(record []string, s site) error

// siteReader finds the columns of names and targets, and returns what adds each row as a site.
func (l *siteList) siteReader(r *placeReader) (rowTaker, error) {
	name, target := none, none
	if names := r.ranked(roleName); len(names) > 0 {
		name = names[0]
	}
	if targets := r.ranked(roleTarget); l.kind == scenario.User && len(targets) > 0 {
		if target = targets[0]; len(targets) > 1 && r.headings[target].rank == r.headings[targets[1]].rank {
			return nil, fmt.Errorf("the columns %s and %s mean the same: remove or rename one", r.title(target), r.title(targets[1]))
		}
		l.source += ", with targets from " + r.title(target)
	}
	if unused := r.unused(name, target); l.kind == scenario.User && len(unused) > 0 {
		if r.note("did not use %s", listed(unused)); target == none {
			r.notes[len(r.notes)-1] += "; no target column was found, which would be titled target_se"
		}
	}
	return func(record []string, s site) (err error) {
		s.Name = cell(record, name)
		if s.TargetSE, err = readTarget(cell(record, target)); err != nil {
			return err
		}
		if l.options.keepLabels && len(l.sites) < l.limit {
			s.labels = slices.Clone(record)
			for _, c := range r.columns() {
				if c >= 0 && c < len(record) {
					s.labels[c] = ""
				}
			}
		}
		return l.add(s)
	}, nil
}
