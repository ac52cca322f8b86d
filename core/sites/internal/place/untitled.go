package place

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

var errNoColumns = errors.New("no recognisable columns")

// layoutByValues takes two neighbouring columns that look like degrees, or else the first two of numbers.
func (t *titled) layoutByValues() (*layout, error) {
	const openCellIDLon = 6
	if len(t.Titles) == 0 && t.Width() > openCellIDLon+1 &&
		t.Share(0, func(cell string) bool { return slices.Contains([]string{"GSM", "UMTS", "LTE", "NR", "CDMA"}, cell) }) == 1 {
		l := t.layoutOf(openCellIDLon, openCellIDLon+1, orderKnown)
		l.east.unit, l.north.unit = degree, degree
		l.note("it has no header, and was read as an OpenCelliD export")
		return l, nil
	}
	var numeric []int
	for c := range t.Width() {
		if r := t.heading(c).role; r >= roleLat && r <= roleY {
			return nil, errNoColumns // half a pair is a mistake, and no ground for a guess
		} else if r == roleNone && !t.heading(c).has("id", "fid", "objectid", "no", "index") && t.Mostly(c, isMeasure) {
			numeric = append(numeric, c)
		}
	}
	if len(numeric) > 2 && t.IsIndex(numeric[0]) {
		numeric = numeric[1:]
	}
	if len(t.Titles) == 0 && len(t.Sample) <= 3 && len(numeric) > 4 && len(numeric) == t.Width() {
		return nil, fmt.Errorf("it has %d rows of %d numbers: give each site a row, or name the columns", len(t.Sample), len(numeric))
	}
	for i := 1; i < len(numeric); i++ {
		l := t.layoutOf(numeric[i-1], numeric[i], orderGuessed)
		if c := t.cloud(l.east, l.north); c.looksLikeDegrees() && c.decimals >= 3 && t.Share(numeric[i-1], isWhole) < 1 && t.Share(numeric[i], isWhole) < 1 || l.east.unit.inDegrees() {
			return l, nil
		}
	}
	if len(numeric) < 2 || len(numeric) > 2 && len(t.Titles) > 0 && !table.IsNumber(table.Cell(t.Titles, numeric[0])) && !strings.HasPrefix(strings.ToLower(table.Cell(t.Titles, numeric[0])), "v") {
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
