// Package table turns a file's bytes into rows of text, through archives, workbooks, encodings and
// delimiters. What the rows mean is left to its callers.
package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
)

// Table is rows under titles, from delimited text, a workbook or JSON records.
type Table struct {
	// Titles is empty if the file has no header.
	Titles   []string
	TitlesAt int
	// each visits every row of the body, with its offset in text. An error comes
	// back with its line. The record is valid only during the call.
	each func(visit func(record []string, offset int) error) error
	Text string
	// Sample is the first rows that hold anything, but for comments.
	Sample [][]string
	// Delimiter is 0 where cells cannot have shifted.
	Delimiter rune
	// HashNames is set where most rows start with #, so that it marks no comment.
	HashNames bool
	// HasRemarks lets words stand beside the table, for a reader that would notice shifted cells.
	HasRemarks bool
	// filters are what a row must pass to be seen at all.
	filters []columnFilter
}

// None stands for no column.
const None = -1

// ErrEnough ends a visit of the rows early, and is handed back as it is.
var ErrEnough = errors.New("enough rows")

func (t *Table) At(offset int, err error) error {
	if err == nil || errors.Is(err, ErrEnough) {
		return err
	}
	return fmt.Errorf("line %d: %w", input.Line(t.Text, offset), err)
}

func IsFilled(cell string) bool { return strings.TrimSpace(cell) != "" }

// TakeSample reads up to a number of rows. A fault in one is reported when the rows are read in earnest.
func (t *Table) TakeSample(rows int) {
	const mostCells = 200_000
	var plain, all [][]string
	seen, cells, hashed := 0, 0, 0
	t.HashNames = false
	_ = t.each(func(record []string, offset int) error {
		if !t.passes(record) {
			return nil
		}
		if slices.ContainsFunc(record, IsFilled) && !isSummary(record) {
			record = slices.Clone(record)
			if !t.isComment(offset) {
				plain, all = append(plain, record), append(all, record)
			} else if first := strings.TrimSpace(record[0]); len(first) > 1 && first[0] == '#' && first[1] != ' ' && len(record) > 2 {
				all, hashed = append(all, record), hashed+1
			}
		}
		if seen, cells = seen+1, cells+len(record); len(all) >= rows || seen > 10*rows || cells > mostCells {
			return ErrEnough
		}
		return nil
	})
	if t.Sample = plain; hashed > len(plain) {
		t.Sample, t.HashNames = all, true
	}
}

func (t *Table) isComment(offset int) bool {
	if t.Delimiter == 0 {
		return false
	}
	row := strings.TrimLeft(t.Text[offset:min(offset+16, len(t.Text))], " ")
	return strings.HasPrefix(row, "#") && !startsWithSheetError(row) && !(t.HashNames && !strings.HasPrefix(row, "# ")) ||
		strings.HasPrefix(row, "%") || strings.HasPrefix(row, "//")
}

// isSummary knows the rows that spreadsheets add under a table.
func isSummary(record []string) bool {
	first := slices.IndexFunc(record, IsFilled)
	if first < 0 || len(record[first]) > 20 {
		return false
	}
	switch strings.ToLower(strings.Trim(record[first], " :")) {
	case "total", "totals", "grand total", "subtotal", "sum", "average", "mean":
		return true
	}
	return false
}

// EachRow visits the rows of data, and counts the others that hold anything.
func (t *Table) EachRow(skipped *Skips, visit func(record []string, offset int) error) error {
	return t.each(func(record []string, offset int) error {
		line := t.Line(offset)
		switch {
		case !slices.ContainsFunc(record, IsFilled):
			return nil
		case t.isComment(offset):
			return skipped.Add("row", "commented out", line)
		case isSummary(record):
			return skipped.Add("row", "of totals or averages", line)
		case !t.passes(record):
			return nil
		}
		// Cells beyond the header mean that the others have shifted, unless the row is mere prose.
		if width := t.Width(); len(record) > width && slices.ContainsFunc(record[width:], IsFilled) && slices.ContainsFunc(record, IsNumber) &&
			!(t.HasRemarks && !IsNumber(record[width])) {
			return fmt.Errorf("the row has %d values but the header has %d: put quotation marks around values that hold %q", len(record), width, t.Delimiter)
		}
		return visit(record, offset)
	})
}

// Scan looks over the rows of data. A fault in one is reported when the rows are read in earnest.
func (t *Table) Scan(visit func(record []string)) {
	_ = t.EachRow(new(Skips), func(record []string, _ int) error {
		visit(record)
		return nil
	})
}

func (t *Table) Width() int {
	if len(t.Titles) > 0 || len(t.Sample) == 0 {
		return len(t.Titles)
	}
	return len(t.Sample[0])
}

// Title names a column in a message.
func (t *Table) Title(c int) string {
	if c < len(t.Titles) && IsFilled(t.Titles[c]) {
		return input.Quote(strings.TrimSpace(t.Titles[c]))
	}
	return "column " + strconv.Itoa(c+1)
}

// TitlesOf names columns in a message, passing over [None].
func (t *Table) TitlesOf(columns []int) string {
	var titles []string
	for _, c := range columns {
		if c != None {
			titles = append(titles, t.Title(c))
		}
	}
	return Listed(titles)
}

func Cell(record []string, c int) string {
	if c < 0 || c >= len(record) {
		return ""
	}
	return strings.TrimSpace(record[c])
}

// Share returns the share of a column's filled cells in the sample that pass; 0 if there are none.
func (t *Table) Share(c int, passes func(cell string) bool) float64 {
	const enough = 100
	filled, passed := 0, 0
	for _, record := range t.Sample[:min(len(t.Sample), enough)] {
		if text := Cell(record, c); text != "" {
			if filled++; passes(text) {
				passed++
			}
		}
	}
	return float64(passed) / float64(max(filled, 1))
}

func (t *Table) Mostly(c int, passes func(cell string) bool) bool { return t.Share(c, passes) > 0.5 }

// IsIndex reports whether a column merely counts the rows.
func (t *Table) IsIndex(c int) bool {
	start := 0
	for i, record := range t.Sample {
		n, err := strconv.Atoi(Cell(record, c))
		if i == 0 {
			start = n
		}
		if err != nil || n != start+i {
			return false
		}
	}
	return len(t.Sample) > 1
}

// Find returns the column that a person names by its title or its number from 1.
func (t *Table) Find(name string) int {
	name = strings.TrimSpace(name)
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		if c := slices.IndexFunc(t.Titles, func(title string) bool { return same(strings.TrimSpace(title), name) }); c >= 0 && !IsNumber(name) {
			return c
		}
	}
	if n, err := strconv.Atoi(name); err == nil && n >= 1 && n <= t.Width() {
		return n - 1
	}
	return None
}

// FindAll is [Table.Find] for several names, all of which must be there.
func (t *Table) FindAll(names []string) (columns []int, err error) {
	for _, name := range names {
		c := t.Find(name)
		if c == None {
			titles := make([]string, t.Width())
			for c := range titles {
				titles[c] = t.Title(c)
			}
			return nil, fmt.Errorf("there is no column %s among %s", input.Quote(name), Listed(titles))
		}
		columns = append(columns, c)
	}
	return columns, nil
}

// head returns the titles and the first rows, each as wide as the table and cut short for showing.
func (t *Table) head() (titles []string, rows [][]string) {
	const mostRows = 4
	clipped := func(record []string) []string {
		cells := make([]string, t.Width())
		for c := range cells {
			cells[c] = input.Clip(Cell(record, c))
		}
		return cells
	}
	for _, record := range t.Sample[:min(mostRows, len(t.Sample))] {
		rows = append(rows, clipped(record))
	}
	return clipped(t.Titles), rows
}

// Line returns what finds the line of an offset, since few rows need theirs counted.
func (t *Table) Line(offset int) func() int { return func() int { return input.Line(t.Text, offset) } }

func startsWithSheetError(text string) bool {
	return slices.ContainsFunc([]string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"}, func(mark string) bool { return strings.HasPrefix(text, mark) })
}
