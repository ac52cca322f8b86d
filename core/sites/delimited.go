package sites

import (
	"slices"
	"strconv"
	"strings"
)

const (
	linesSearched = 50
	longestHeader = 64 << 10
	// A few rows tell a table's shape; its numbers' style takes more.
	rowsGlanced, rowsSampled = 12, 4096
)

// delimited returns text from an offset on as a table.
func delimited(text string, bodyAt int, delimiter rune) *table {
	t := &table{text: text, delimiter: delimiter, titlesAt: bodyAt}
	t.each = func(visit func([]string, int) error) error {
		rows := newRecords(text, bodyAt, delimiter)
		err := rows.each(func(record []string) error { return visit(record, rows.start) })
		return t.at(rows.start, err)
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
func titledAt(text string, offset int, delimiter rune) *table {
	titles, end := recordAt(text, offset, delimiter)
	t := delimited(text, end, delimiter)
	t.titlesAt = offset
	t.takeSample(rowsGlanced)
	if delimiter == ' ' && len(titles) > 1 && strings.Trim(titles[0], "#%/") == "" && len(t.sample) > 0 && cell(t.sample[0], len(titles)-1) == "" {
		titles = titles[1:] // NumPy's comment mark
	}
	if t.hasRowNames(len(titles), strings.HasPrefix(text[end:], `"`)) {
		titles = slices.Insert(titles, 0, "")
	}
	t.setTitles(titles)
	return t
}

// hasRowNames reports whether every row starts with a name that has no title, as R writes them.
func (t *table) hasRowNames(titles int, quoted bool) bool {
	for _, record := range t.sample {
		if cell(record, titles) == "" || cell(record, titles+1) != "" {
			return false
		}
	}
	return len(t.sample) > 0 && (quoted && t.share(titles, isNumber) > 0 || t.isIndex(0) || t.delimiter != ' ' && t.share(0, isNumber) == 0 && titles == 2)
}

// findTitled returns the table under the first line whose titles name both
// coordinates, or nil. Plain titles anywhere go before those half understood.
func findTitled(text string, mask func(*table)) *table {
	lines := firstLines(text)
	var loose *table
	for _, delimiters := range []string{",;\t|", " "} {
		for _, offset := range lines {
			for _, delimiter := range delimiters {
				header := new(table)
				titles, _ := recordAt(text, offset, delimiter)
				header.setTitles(titles)
				if !header.titlesNameAPlace() {
					continue
				}
				t := titledAt(text, offset, delimiter)
				mask(t)
				if t.hasPlainPair() && delimiter != ' ' {
					return t
				}
				if _, _, ok := t.titledPair(); ok && loose == nil && len(t.sample) > 0 {
					loose = t
				}
			}
		}
	}
	return loose
}

func holdsNumbers(cell string) bool {
	_, _, form := splitPair(strings.TrimSpace(cell))
	return form != noPair || isMeasure(cell) || isClock(cell)
}

// findByShape returns the table that starts where the numbers do, cut by the
// delimiter that makes numbers of most cells, or nil if there are none.
func findByShape(text string) (best *table) {
	lines, bestScore := firstLines(text), 0.0
	for _, delimiter := range "\t;|, " {
		body := firstDataLine(text, lines, delimiter)
		if body == none {
			continue
		}
		t := delimited(text, lines[body], delimiter)
		t.takeSample(rowsGlanced)
		if body > 0 {
			if titled := titledAt(text, lines[body-1], delimiter); len(titled.titles) == t.width() {
				t = titled
			}
		}
		score := 0.0
		for c := range t.width() {
			score += t.share(c, holdsNumbers) / float64(t.width())
		}
		// Any text is one column under a delimiter that it lacks. A header that fits is a good sign.
		if t.width() == 1 {
			score *= 0.45
		}
		if len(t.titles) > 1 || len(t.titles) == 1 && !strings.ContainsAny(t.titles[0], ",;\t|") {
			score *= 2.5
		}
		if score > bestScore {
			best, bestScore = t, score
		}
	}
	return best
}

func firstDataLine(text string, lines []int, delimiter rune) int {
	plain := table{text: text, delimiter: delimiter}
	for i, offset := range lines {
		record, _ := recordAt(text, offset, delimiter)
		if plain.isComment(offset) || !slices.ContainsFunc(record, holdsNumbers) {
			continue
		}
		if i+1 < len(lines) {
			// A title may hold a number too, but is not as wide as the table; pandas numbers its columns.
			next, _ := recordAt(text, lines[i+1], delimiter)
			isProse := slices.ContainsFunc(record, func(cell string) bool { return isFilled(cell) && !holdsNumbers(cell) })
			if isProse && (len(next) > len(record) || !slices.ContainsFunc(next, holdsNumbers) && !plain.isComment(lines[i+1])) ||
				countsColumns(record) && strings.Contains(strings.Join(next, ""), ".") {
				continue
			}
		}
		return i
	}
	return none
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
