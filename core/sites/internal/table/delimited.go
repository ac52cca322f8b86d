package table

import (
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const (
	linesSearched = 50
	longestHeader = 64 << 10
	// A few rows tell a table's shape; its numbers' style takes more.
	rowsGlanced, rowsSampled = 12, 4096
)

// delimited returns text from an offset on as a table.
func delimited(text string, bodyAt int, delimiter rune) *Table {
	t := &Table{Text: text, Delimiter: delimiter, TitlesAt: bodyAt}
	t.each = func(visit func([]string, int) error) error {
		rows := newRecords(text, bodyAt, delimiter)
		err := rows.each(func(record []string) error { return visit(record, rows.start) })
		return t.At(rows.start, err)
	}
	return t
}

// firstLines returns the offsets of the first lines that hold anything.
func firstLines(text string) (offsets []int) {
	offset := 0
	for line := range strings.Lines(text) {
		if strings.Trim(line, " \t\n,;") != "" {
			if offsets = append(offsets, offset); len(offsets) == linesSearched {
				break
			}
		}
		offset += len(line)
	}
	return offsets
}

// FirstLine returns the offset of the first line that holds anything.
func FirstLine(text string) int { return append(firstLines(text), 0)[0] }

// recordAt returns the row at an offset, and where the next begins.
func recordAt(text string, offset int, delimiter rune) (record []string, end int) {
	rows := newRecords(text[:min(len(text), offset+longestHeader)], offset, delimiter)
	record, _ = rows.reader.Read()
	for delimiter == ' ' && len(record) > 0 && record[len(record)-1] == "" {
		record = record[:len(record)-1]
	}
	return record, rows.end()
}

// titledAt returns the table whose header is the line at an offset.
func titledAt(text string, offset int, delimiter rune) *Table {
	titles, end := recordAt(text, offset, delimiter)
	t := delimited(text, end, delimiter)
	t.TitlesAt = offset
	t.TakeSample(rowsGlanced)
	if delimiter == ' ' && len(titles) > 1 && strings.Trim(titles[0], "#%/") == "" && len(t.Sample) > 0 && Cell(t.Sample[0], len(titles)-1) == "" {
		titles = titles[1:] // NumPy's comment mark
	}
	if t.hasRowNames(len(titles), strings.HasPrefix(text[end:], `"`)) {
		titles = slices.Insert(titles, 0, "")
	}
	t.Titles = titles
	return t
}

// hasRowNames reports whether every row starts with a name that has no title, as R writes them.
func (t *Table) hasRowNames(titles int, quoted bool) bool {
	for _, record := range t.Sample {
		if Cell(record, titles) == "" || Cell(record, titles+1) != "" {
			return false
		}
	}
	return len(t.Sample) > 0 && (quoted && t.Share(titles, IsNumber) > 0 || t.IsIndex(0) || t.Delimiter != ' ' && t.Share(0, IsNumber) == 0 && titles == 2)
}

// Header is a line that may hold a table's titles, cut by one delimiter.
type Header struct {
	Titles    []string
	Delimiter rune
	text      string
	offset    int
}

// Table returns the table under the header, with a glance at its rows.
func (h Header) Table() *Table { return titledAt(h.text, h.offset, h.Delimiter) }

// TableUnderUnits is [Header.Table] for a header that may go on in rows of units, as loggers write.
// It adds them to the titles.
func (h Header) TableUnderUnits(isUnits func(record []string) bool) *Table {
	const mostRows = 2
	titles, bodyAt := recordAt(h.text, h.offset, h.Delimiter)
	plain, rows := Table{Text: h.text, Delimiter: h.Delimiter}, 0
	for ; rows < mostRows; rows++ {
		units, end := recordAt(h.text, bodyAt, h.Delimiter)
		if len(units) == 0 || len(units) > len(titles) || plain.isComment(bodyAt) || !isUnits(units) {
			break
		}
		for c := range units {
			if unit := strings.Trim(units[c], " ()[]"); strings.ContainsFunc(unit, unicode.IsLetter) {
				titles[c] += " (" + unit + ")"
			}
		}
		bodyAt = end
	}
	if rows == 0 {
		return h.Table()
	}
	t := delimited(h.text, bodyAt, h.Delimiter)
	t.Titles, t.TitlesAt = titles, h.offset
	t.TakeSample(rowsGlanced)
	return t
}

// Headers yields the first lines under every delimiter. Spaces come last, since they cut prose too.
func Headers(text string) iter.Seq[Header] {
	return func(yield func(Header) bool) {
		lines := firstLines(text)
		for _, delimiters := range []string{",;\t|", " "} {
			for _, offset := range lines {
				for _, delimiter := range delimiters {
					if titles, _ := recordAt(text, offset, delimiter); !yield(Header{titles, delimiter, text, offset}) {
						return
					}
				}
			}
		}
	}
}

// FindNamed returns the table under the first line that has all the titles, or nil.
func FindNamed(text string, names []string) *Table {
	if !slices.ContainsFunc(names, func(name string) bool { return !IsNumber(name) }) {
		return nil
	}
	for header := range Headers(text) {
		if _, err := (&Table{Titles: header.Titles}).FindAll(names); err == nil {
			return header.Table()
		}
	}
	return nil
}

// FindByShape returns the table that starts where the numbers do, cut by the
// delimiter that makes numbers of most cells, or nil if there are none.
func FindByShape(text string, holdsNumbers func(cell string) bool) (best *Table) {
	lines, bestScore := firstLines(text), 0.0
	for _, delimiter := range "\t;|, " {
		body := firstDataLine(text, lines, delimiter, holdsNumbers)
		if body == None {
			continue
		}
		t := delimited(text, lines[body], delimiter)
		t.TakeSample(rowsGlanced)
		if body > 0 {
			// Rows may leave their last cells out, but a line of prose has any number of spaces.
			titled := titledAt(text, lines[body-1], delimiter)
			if titles := len(titled.Titles); titles == t.Width() || titles > t.Width() && t.Width() > 1 && delimiter != ' ' && !t.isComment(lines[body-1]) && !slices.ContainsFunc(titled.Titles, holdsNumbers) {
				t = titled
			}
		}
		score := 0.0
		for c := range t.Width() {
			score += t.Share(c, holdsNumbers) / float64(t.Width())
		}
		// Any text is one column under a delimiter that it lacks. A header that fits is a good sign.
		if t.Width() == 1 {
			score *= 0.45
		}
		if len(t.Titles) > 1 || len(t.Titles) == 1 && !strings.ContainsAny(t.Titles[0], ",;\t|") {
			score *= 2.5
		}
		if score > bestScore {
			best, bestScore = t, score
		}
	}
	return best
}

func firstDataLine(text string, lines []int, delimiter rune, holdsNumbers func(string) bool) int {
	plain := Table{Text: text, Delimiter: delimiter}
	for i, offset := range lines {
		record, _ := recordAt(text, offset, delimiter)
		if plain.isComment(offset) || !slices.ContainsFunc(record, holdsNumbers) {
			continue
		}
		if i+1 < len(lines) {
			// A title may hold a number too, but is not as wide as the table; pandas numbers its columns.
			next, _ := recordAt(text, lines[i+1], delimiter)
			isProse := slices.ContainsFunc(record, func(cell string) bool { return IsFilled(cell) && !holdsNumbers(cell) })
			if isProse && (len(next) > len(record) || !slices.ContainsFunc(next, holdsNumbers) && !plain.isComment(lines[i+1])) ||
				countsColumns(record) && strings.Contains(strings.Join(next, ""), ".") {
				continue
			}
		}
		return i
	}
	return None
}

// UnderNumberedTitles returns a matrix whose first row numbers its columns from 0 or 1, perhaps after a label, with that row as its titles.
func (t *Table) UnderNumberedTitles() *Table {
	if t.Titles != nil || len(t.Sample) < 2 {
		return t
	}
	cells := t.Sample[0]
	if !IsNumber(cells[0]) {
		cells = cells[1:]
	}
	for len(cells) > 0 && !IsFilled(cells[len(cells)-1]) {
		cells = cells[:len(cells)-1]
	}
	countsFrom := func(first int) bool {
		for i, cell := range cells {
			if number, err := Decimal(strings.TrimSpace(cell)); err != nil || number != float64(first+i) {
				return false
			}
		}
		return len(cells) > 1
	}
	if !countsFrom(0) && !countsFrom(1) {
		return t
	}
	return titledAt(t.Text, t.TitlesAt, t.Delimiter)
}

func countsColumns(record []string) bool {
	if record[0] == "" {
		record = record[1:]
	}
	for i, cell := range record {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return len(record) > 1
}
