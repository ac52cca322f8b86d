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

// table is a CSV or TSV file whose header has been found.
type table struct {
	*siteList
	header
	text             string
	delimiter        rune
	headerAt, bodyAt int
	style            numberStyle
}

func (l *siteList) readTable(text string) error {
	t := &table{siteList: l, text: text}
	if err := t.findHeader(); err != nil {
		return err
	}
	if err := t.chooseColumns(); err != nil {
		return t.at(t.headerAt, err)
	}
	if !t.inDegrees {
		t.learnNumberStyle()
	}
	rows := newRecords(t.text, t.bodyAt, t.delimiter)
	if err := rows.each(func(record []string) error { return t.readRow(record, rows.start) }); err != nil {
		return t.at(rows.start, err)
	}
	if t.style.assumed != "" {
		t.notes = append(t.notes, t.style.assumed)
	}
	return t.checkNotDegrees()
}

func (t *table) at(offset int, err error) error {
	return fmt.Errorf("line %d: %w", input.Line(t.text, offset), err)
}

// findHeader takes the first line that, with any delimiter, names both coordinates.
func (t *table) findHeader() error {
	const linesSearched, longestHeader = 50, 64 << 10
	offset, searched, first := 0, 0, -1
	for line := range strings.Lines(t.text) {
		if strings.Trim(line, " \t\n,;") != "" {
			if first < 0 {
				first = offset
			}
			for _, delimiter := range ",;\t|" {
				rows := newRecords(t.text[:min(len(t.text), offset+longestHeader)], offset, delimiter)
				titles, err := rows.reader.Read()
				if h := readHeader(titles); err == nil && (h.has(roleLat, roleLon) || h.has(roleX, roleY)) {
					t.header, t.delimiter, t.headerAt, t.bodyAt = h, delimiter, offset, rows.end()
					return nil
				}
			}
			if searched++; searched == linesSearched {
				break
			}
		}
		offset += len(line)
	}
	line, _, _ := strings.Cut(t.text[max(first, 0):], "\n")
	return t.at(first, fmt.Errorf("no recognisable columns in %s: a header must name x and y in metres, or latitude and longitude", input.Quote(line)))
}

func (t *table) chooseColumns() error {
	used := []role{roleX, roleY}
	if t.inDegrees = t.has(roleLat, roleLon); t.inDegrees {
		used = []role{roleLat, roleLon}
		if t.has(roleX, roleY) {
			t.notes = append(t.notes, fmt.Sprintf("used the latitude and longitude in %s and %s, and ignored %s and %s",
				t.title(roleLat), t.title(roleLon), t.title(roleX), t.title(roleY)))
		}
	}
	if t.kind == scenario.User {
		used = append(used, roleTarget)
	}
	return t.checkUnique(used...)
}

func (t *table) learnNumberStyle() {
	t.style.native = '.'
	if t.delimiter == ';' {
		t.style.native = ','
	}
	seen := 0
	// A fault in a row is reported when the rows are read in earnest.
	_ = newRecords(t.text, t.bodyAt, t.delimiter).each(func(record []string) error {
		t.style.learn(t.cell(record, roleX))
		t.style.learn(t.cell(record, roleY))
		if seen++; seen > 4*scenario.MaxAPs {
			return errEnough
		}
		return nil
	})
}

func (t *table) readRow(record []string, offset int) (err error) {
	filled := func(cell string) bool { return strings.TrimSpace(cell) != "" }
	line := func() int { return input.Line(t.text, offset) }
	if first := slices.IndexFunc(record, filled); first < 0 {
		return nil
	} else if isSummary(record[first]) {
		return t.skip("row", "of totals or averages", line)
	}
	var node scenario.Node
	var xErr, yErr error
	if t.inDegrees {
		node.X, xErr = readDegrees(t.cell(record, roleLon), "EW")
		node.Y, yErr = readDegrees(t.cell(record, roleLat), "NS")
	} else {
		node.X, xErr = t.style.readLength(t.cell(record, roleX), t.headings[roleX].metres)
		node.Y, yErr = t.style.readLength(t.cell(record, roleY), t.headings[roleY].metres)
	}
	// Cells beyond the header mean that the others have shifted, unless the row is mere prose.
	if len(record) > len(t.titles) && slices.ContainsFunc(record[len(t.titles):], filled) && slices.ContainsFunc(record, isNumber) {
		return fmt.Errorf("the row has %d values but the header has %d: put quotation marks around values that hold %q", len(record), len(t.titles), t.delimiter)
	}
	if xErr == errNoNumber || yErr == errNoNumber {
		return t.skip("row", "without a number for each coordinate", line)
	}
	if xErr != nil {
		return xErr
	}
	if yErr != nil {
		return yErr
	}
	node.Name = t.cell(record, roleName)
	if t.kind == scenario.User {
		if node.TargetSE, err = readTarget(t.cell(record, roleTarget)); err != nil {
			return err
		}
	}
	return t.add(site{node, offset})
}

// isSummary knows the rows that spreadsheets add under a table.
func isSummary(firstCell string) bool {
	switch strings.ToLower(strings.Trim(firstCell, " :")) {
	case "total", "totals", "grand total", "subtotal", "sum", "average", "mean":
		return true
	}
	return false
}

// checkNotDegrees catches GIS exports that call longitude and latitude X and Y.
func (t *table) checkNotDegrees() error {
	if t.inDegrees || len(t.sites) < 2 {
		return nil
	}
	area := extent(t.nodes())
	spread, offset := max(area.Width, area.Height), max(math.Abs(area.X), math.Abs(area.Y))
	distinct := slices.ContainsFunc(t.sites, func(s site) bool { return s.X != t.sites[0].X || s.Y != t.sites[0].Y })
	if distinct && spread < 0.5 && offset > 1 && offset <= 180 {
		return t.at(t.headerAt, errors.New("x and y span under half a metre, so they look like degrees: name the columns longitude and latitude"))
	}
	return nil
}
