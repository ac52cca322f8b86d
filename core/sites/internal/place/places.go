package place

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// Rows reads a table's rows as places.
type Rows struct {
	*titled
	*layout
	List  *List
	style table.NumberStyle
}

// readTable adds a table's rows to the list, as sites or as a survey's places.
func (l *List) readTable(t *titled) error {
	if err := l.Take(t.Table); err != nil {
		return err
	}
	named, err := l.namedColumns(t)
	if err != nil {
		return t.At(t.TitlesAt, err)
	}
	chosen, err := t.chooseLayout(named)
	if errors.Is(err, errNoColumns) {
		return refuseColumns(t.Text, t.TitlesAt)
	} else if err != nil {
		return t.At(t.TitlesAt, err)
	}
	r := &Rows{titled: t, layout: chosen, List: l}
	l.settleUnit(r)
	l.Taken = [2]int{r.east.column + 1, r.north.column + 1}
	if l.origin = t.Title(r.east.column); r.east.half == 0 {
		l.origin += " (east) and " + t.Title(r.north.column) + " (north)"
	}
	if r.east.minutes != table.None || r.east.hemisphere != table.None || r.north.hemisphere != table.None {
		l.origin += " with " + r.TitlesOf(r.PlaceColumns()[2:])
	}

	read := l.siteReader
	if l.Survey != nil {
		read = l.Survey.Begin
	}
	take, err := read(r)
	if err != nil {
		return t.At(t.TitlesAt, err)
	}
	heights := t.ranked(roleHeight)
	err = t.EachRow(&l.Skipped, func(record []string, offset int) error {
		node, err := r.place(record)
		if err == table.ErrNoNumber {
			return l.Skipped.Add("row", "without a number for each coordinate", t.Line(offset))
		} else if err != nil {
			return err
		}
		for _, c := range heights {
			if height, _ := readMeasure(table.Cell(record, c)); height != 0 && l.heights == "" {
				l.heights = " in " + t.Title(c)
			}
		}
		return take(record, Site{Node: node, text: t.Text, offset: offset})
	})
	if r.style.Assumed != "" {
		r.note("%s", r.style.Assumed)
	}
	if t.HashNames {
		r.note("most rows start with #, so it was taken as part of their names")
	}
	l.Notes = append(l.Notes, r.notes...)
	return err
}

// namedColumns returns the columns that the request names, if this file has them.
func (l *List) namedColumns(t *titled) ([]int, error) {
	named, err := t.FindAll(l.Columns)
	if l.TookColumns, l.LacksColumns = err == nil, err; err == nil {
		return named, nil
	}
	if _, err := t.chooseLayout(nil); err != nil {
		return nil, l.LacksColumns
	}
	return nil, nil // they may be meant for another file
}

// settleUnit goes by the request, else by the titles, else by the APs' file, else by the values.
func (l *List) settleUnit(r *Rows) {
	places := r.cloud(r.east, r.north)
	u := cmp.Or(r.east.unit, r.north.unit)
	if u.inDegrees() && r.heading(r.east.column).role == roleX && places.count > 0 && !places.couldBeDegrees() {
		u, r.east.unit, r.north.unit = Unit{}, Unit{}, Unit{} // "gps_x" and "geo_x" are not always angles
	}
	switch asked := l.Unit; {
	case asked.name != "" && u.inDegrees() && !asked.inDegrees() && l.ManyFiles && places.couldBeDegrees():
		r.note("its titles say degrees, so the unit given was left to the other files")
	case asked.name != "":
		u, r.east.unit, r.north.unit = asked, asked, asked
	case u.name != "":
	case places.goesWith(l.APsUnit):
		u = l.APsUnit
		r.east.unit, r.north.unit = u, u
	case r.Mostly(r.east.column, func(cell string) bool { _, metres := cutUnit(cell, 0); return metres > 0 }):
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
	if u.OnEarth() {
		r.east.unit, r.north.unit = u, u
	}
	r.east.unit, r.north.unit = cmp.Or(r.east.unit, metre), cmp.Or(r.north.unit, metre)
	if u.inDegrees() && r.order != orderKnown {
		r.settleOrder(places)
	} else if !u.inDegrees() {
		r.learnNumberStyle()
	}
}

func (r *Rows) settleOrder(places cloud) {
	first := "longitude"
	if places.latitudeFirst(r.order == orderGuessed) || r.Mostly(r.east.column, func(cell string) bool { return r.east.half == 0 && strings.ContainsAny(cell, "NS") }) {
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

func (r *Rows) learnNumberStyle() {
	r.style.Native = '.'
	if r.Delimiter == ';' && r.east.half == 0 {
		r.style.Native = ','
	}
	for _, record := range r.Sample {
		for _, a := range []axis{r.east, r.north} {
			number, _ := cutUnit(a.text(record), 1)
			r.style.Learn(number)
		}
	}
}

// PlaceColumns lists every column that the place is read from.
func (l *layout) PlaceColumns() []int {
	return []int{l.east.column, l.north.column, l.east.minutes, l.east.seconds, l.east.hemisphere, l.north.minutes, l.north.seconds, l.north.hemisphere}
}

// WithoutPlace returns a copy of a row, or of the titles, with the place's cells blank.
func (r *Rows) WithoutPlace(record []string) []string {
	record = slices.Clone(record)
	for _, c := range r.PlaceColumns() {
		if c >= 0 && c < len(record) {
			record[c] = ""
		}
	}
	return record
}

// Heights lists the columns titled as heights or floors.
func (r *Rows) Heights() []int { return r.ranked(roleHeight) }

// Unused names the columns that hold something, and are neither the place's nor among the others.
func (r *Rows) Unused(others ...int) (titles []string) {
	used := slices.Concat(r.PlaceColumns(), others, r.ranked(roleHeight))
	for c := range r.Width() {
		if !slices.Contains(used, c) && r.Share(c, table.IsFilled) > 0 {
			titles = append(titles, r.Title(c))
		}
	}
	return titles
}

func (r *Rows) place(record []string) (node scenario.Node, err error) {
	var xErr, yErr error
	node.X, xErr = r.coordinate(record, r.east, "EW")
	node.Y, yErr = r.coordinate(record, r.north, "NS")
	if xErr == table.ErrNoNumber || yErr == table.ErrNoNumber {
		return node, table.ErrNoNumber
	}
	return node, cmp.Or(xErr, yErr)
}

func (r *Rows) coordinate(record []string, a axis, hemispheres string) (float64, error) {
	text := a.text(record)
	if !a.unit.inDegrees() {
		return readLength(&r.style, text, a.unit.metres)
	}
	if strings.Count(text, ":") == 2 { // degrees, minutes and seconds, as a spreadsheet keeps them
		text = strings.Replace(strings.Replace(text, ":", "°", 1), ":", "'", 1)
	}
	degrees, err := readDegrees(text, hemispheres)
	if err != nil {
		return 0, err
	}
	for i, c := range []int{a.minutes, a.seconds} {
		if piece := table.Cell(record, c); piece != "" {
			value, err := table.Decimal(strings.Trim(piece, `'′’"″”`))
			if err != nil || value < 0 || value > 60 {
				return 0, fmt.Errorf("%s must be from 0 to 60, not %s", r.Title(c), input.Quote(piece))
			}
			degrees += math.Copysign(value/math.Pow(60, float64(i+1)), degrees) // −0 has a sign too
		}
	}
	letter := table.Cell(record, a.hemisphere)
	switch sign := hemisphereSign(letter, hemispheres); {
	case a.hemisphere != table.None && !math.Signbit(degrees) && sign == 0, sign == 0 && letter != "", sign > 0 && degrees < 0:
		return 0, fmt.Errorf("%s %s is not a clear number of degrees %c or %c", input.Quote(text), input.Quote(letter), hemispheres[0], hemispheres[1])
	case sign < 0 || a.negated && a.hemisphere == table.None:
		return -math.Abs(degrees), nil
	}
	return degrees, nil
}

// siteReader finds the columns of names and targets, and returns what adds each row as a site.
func (l *List) siteReader(r *Rows) (RowTaker, error) {
	name, target := table.None, table.None
	if names := r.ranked(roleName); len(names) > 0 {
		name = names[0]
	}
	if targets := r.ranked(roleTarget); l.Kind == scenario.User && len(targets) > 0 {
		if target = targets[0]; len(targets) > 1 && r.headings[target].rank == r.headings[targets[1]].rank {
			return nil, fmt.Errorf("the columns %s and %s mean the same: remove or rename one", r.Title(target), r.Title(targets[1]))
		}
		l.origin += ", with targets from " + r.Title(target)
	}
	if unused := r.Unused(name, target); !l.KeepLabels && len(unused) > 0 { // a survey may yet use the labels
		if r.note("did not use %s", table.Listed(unused)); l.Kind == scenario.User && target == table.None {
			r.notes[len(r.notes)-1] += "; no target column was found, which would be titled target_se"
		}
	}
	l.LabelTitles = r.Titles
	return func(record []string, s Site) (err error) {
		s.Name = table.Cell(record, name)
		if s.TargetSE, err = readTarget(table.Cell(record, target)); err != nil {
			return err
		}
		if l.KeepLabels && len(l.Sites) < l.Limit {
			s.Labels = r.WithoutPlace(record)
		}
		return l.Add(s)
	}, nil
}
