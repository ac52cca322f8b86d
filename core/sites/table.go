package sites

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
)

// table is rows under titles, from delimited text, a workbook or JSON records.
type table struct {
	// titles is empty if the file has no header.
	titles   []string
	headings []heading
	titlesAt int
	// each visits every row of the body, with its offset in text. An error comes
	// back with its line. The record is valid only during the call.
	each func(visit func(record []string, offset int) error) error
	text string
	// sample is the first rows that hold anything, but for comments.
	sample [][]string
	// delimiter is 0 where cells cannot have shifted.
	delimiter rune
	// hashNames is set where most rows start with #, so that it marks no comment.
	hashNames bool
}

const none = -1

func (t *table) at(offset int, err error) error {
	if err == nil || errors.Is(err, errEnough) {
		return err
	}
	return fmt.Errorf("line %d: %w", input.Line(t.text, offset), err)
}

func isFilled(cell string) bool { return strings.TrimSpace(cell) != "" }

// takeSample reads up to a number of rows. A fault in one is reported when the rows are read in earnest.
func (t *table) takeSample(rows int) {
	const mostCells = 200_000
	var plain, all [][]string
	seen, cells, hashed := 0, 0, 0
	t.hashNames = false
	_ = t.each(func(record []string, offset int) error {
		if slices.ContainsFunc(record, isFilled) && !isSummary(record) {
			record = slices.Clone(record)
			if !t.isComment(offset) {
				plain, all = append(plain, record), append(all, record)
			} else if first := strings.TrimSpace(record[0]); len(first) > 1 && first[0] == '#' && first[1] != ' ' && len(record) > 2 {
				all, hashed = append(all, record), hashed+1
			}
		}
		if seen, cells = seen+1, cells+len(record); len(all) >= rows || seen > 10*rows || cells > mostCells {
			return errEnough
		}
		return nil
	})
	if t.sample = plain; hashed > len(plain) {
		t.sample, t.hashNames = all, true
	}
}

func (t *table) isComment(offset int) bool {
	if t.delimiter == 0 {
		return false
	}
	row := strings.TrimLeft(t.text[offset:min(offset+16, len(t.text))], " ")
	return strings.HasPrefix(row, "#") && !strings.HasPrefix(row, "#N/A") && !(t.hashNames && !strings.HasPrefix(row, "# ")) ||
		strings.HasPrefix(row, "%") || strings.HasPrefix(row, "//")
}

// isSummary knows the rows that spreadsheets add under a table.
func isSummary(record []string) bool {
	first := slices.IndexFunc(record, isFilled)
	if first < 0 || len(record[first]) > 20 {
		return false
	}
	switch strings.ToLower(strings.Trim(record[first], " :")) {
	case "total", "totals", "grand total", "subtotal", "sum", "average", "mean":
		return true
	}
	return false
}

// eachRow visits the rows of data, and counts the others that hold anything.
func (t *table) eachRow(skipped *skips, visit func(record []string, offset int) error) error {
	return t.each(func(record []string, offset int) error {
		line := func() int { return input.Line(t.text, offset) }
		switch {
		case !slices.ContainsFunc(record, isFilled):
			return nil
		case t.isComment(offset):
			return skipped.add("row", "commented out", line)
		case isSummary(record):
			return skipped.add("row", "of totals or averages", line)
		}
		// Cells beyond the header mean that the others have shifted, unless the row is mere prose.
		if width := t.width(); len(record) > width && slices.ContainsFunc(record[width:], isFilled) && slices.ContainsFunc(record, isNumber) {
			return fmt.Errorf("the row has %d values but the header has %d: put quotation marks around values that hold %q", len(record), width, t.delimiter)
		}
		return visit(record, offset)
	})
}

func (t *table) setTitles(titles []string) {
	t.titles, t.headings = titles, make([]heading, len(titles))
	for c, title := range titles {
		t.headings[c] = readHeading(title)
	}
}

func (t *table) width() int {
	if len(t.titles) > 0 || len(t.sample) == 0 {
		return len(t.titles)
	}
	return len(t.sample[0])
}

func (t *table) heading(c int) heading {
	if c < 0 || c >= len(t.headings) {
		return heading{}
	}
	return t.headings[c]
}

// title names a column in a message.
func (t *table) title(c int) string {
	if c < len(t.titles) && isFilled(t.titles[c]) {
		return input.Quote(strings.TrimSpace(t.titles[c]))
	}
	return "column " + strconv.Itoa(c+1)
}

func cell(record []string, c int) string {
	if c < 0 || c >= len(record) {
		return ""
	}
	return strings.TrimSpace(record[c])
}

// share returns the share of a column's filled cells in the sample that pass; 0 if there are none.
func (t *table) share(c int, passes func(cell string) bool) float64 {
	const enough = 100
	filled, passed := 0, 0
	for _, record := range t.sample[:min(len(t.sample), enough)] {
		if text := cell(record, c); text != "" {
			if filled++; passes(text) {
				passed++
			}
		}
	}
	return float64(passed) / float64(max(filled, 1))
}

func (t *table) mostly(c int, passes func(cell string) bool) bool { return t.share(c, passes) > 0.5 }

// isIndex reports whether a column merely counts the rows.
func (t *table) isIndex(c int) bool {
	start := 0
	for i, record := range t.sample {
		n, err := strconv.Atoi(cell(record, c))
		if i == 0 {
			start = n
		}
		if err != nil || n != start+i {
			return false
		}
	}
	return len(t.sample) > 1
}

// find returns the column that a person names by its title or its number from 1.
func (t *table) find(name string) int {
	name = strings.TrimSpace(name)
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		if c := slices.IndexFunc(t.titles, func(title string) bool { return same(strings.TrimSpace(title), name) }); c >= 0 && !isNumber(name) {
			return c
		}
	}
	if n, err := strconv.Atoi(name); err == nil && n >= 1 && n <= t.width() {
		return n - 1
	}
	return none
}

// listed joins the first few names of many.
func listed(names []string) string {
	const most = 8
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
