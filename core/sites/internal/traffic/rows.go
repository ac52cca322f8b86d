package traffic

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// readRows adds a table that has a row for each time.
func (f *File) readRows(t *table.Table) error {
	l, err := chooseLayout(t, f.Columns)
	if err != nil {
		return t.At(t.TitlesAt, err)
	}
	f.Taken = [2]int{l.time + 1, l.counts[0] + 1}
	f.origin, f.log.hasLabels = t.TitlesOf(l.counts), l.hasLabels
	if len(l.counts) > 1 {
		f.origin = "the sum of " + f.origin
	}
	if l.time != table.None {
		f.times = t.Title(l.time)
		if f.origin += " at the times in " + t.TitlesOf(slices.Concat(l.dates, []int{l.time, l.minute, l.half})); l.numbersAre != "" {
			f.origin += " (" + l.numbersAre + ")"
		}
	}
	if len(l.unused) > 0 {
		f.Note("did not use %s; to take another, name the traffic's columns", t.TitlesOf(l.unused))
	}
	f.counter = newCounter(t, l.counts)
	var list []float64
	date := ""
	err = t.EachRow(&f.Skipped, func(record []string, offset int) error {
		count, err := f.sumOf(record, l.counts)
		text := table.Cell(record, max(l.time, 0))
		isProse := !slices.ContainsFunc(record, holdsData) && len(table.Cell(record, 0)) > len("#N/A")
		switch {
		case isProse:
			return f.Skipped.Add("row", "of text", t.Line(offset))
		case l.time == table.None && err == table.ErrNoNumber: // the counts after it would shift
			return notACount(table.Cell(record, l.counts[0]))
		case l.time == table.None:
			list = append(list, count)
			return cmp.Or(err, checkRows(len(list)))
		}
		date = cmp.Or(l.dateOf(record), date) // a sheet may give it once for many rows
		s, isRead := l.stampOf(record)
		switch first, _ := utf8.DecodeRuneInString(text); {
		case err == table.ErrNoNumber:
			return f.Skipped.Add("row", "without a count", t.Line(offset))
		case !isRead && !unicode.IsDigit(first):
			return f.Skipped.Add("row", "without a time", t.Line(offset))
		case !isRead:
			return fmt.Errorf("%s is not a time of day", input.Quote(text))
		}
		s.date += date
		return cmp.Or(err, f.log.add(f.local(s), count))
	})
	return cmp.Or(err, f.log.addDay(list))
}

// sumOf returns table.ErrNoNumber if no column has a count.
func (f *File) sumOf(record []string, columns []int) (sum float64, err error) {
	err = table.ErrNoNumber
	for _, c := range columns {
		count, cellErr := f.counter.read(table.Cell(record, c))
		if cellErr == nil {
			sum, err = sum+count, nil
		} else if cellErr != table.ErrNoNumber {
			return 0, cellErr
		}
	}
	return sum, err
}

// stampOf takes a date alone for its midnight, as spreadsheets write it.
func (l *layout) stampOf(record []string) (s stamp, ok bool) {
	text := table.Cell(record, l.time)
	if half := table.Cell(record, l.half); half != "" {
		s, ok = readStamp(text + " " + half)
	} else if n, err := table.Decimal(text); err == nil && l.readNumber != nil {
		s = l.readNumber(n)
		ok = s.hours >= 0 && s.hours <= 24
	} else {
		s, ok = readStamp(text)
	}
	if minute, err := strconv.Atoi(table.Cell(record, l.minute)); err == nil {
		s.hours += float64(minute) / 60
		ok = ok && minute >= 0 && minute < 60
	}
	return s, ok
}

// readOneRow adds a day's counts that stand side by side.
func (f *File) readOneRow(t *table.Table) error {
	f.origin, f.counter = "its one row", newCounter(t, nil)
	var list []float64
	for i, text := range t.Sample[0] {
		count, err := f.counter.read(strings.TrimSpace(text))
		if err == table.ErrNoNumber && (i == 0 || !slices.ContainsFunc(t.Sample[0][i:], table.IsFilled)) { // a name, or the end
			continue
		} else if err != nil {
			return t.At(t.TitlesAt, notACount(text))
		}
		list = append(list, count)
	}
	return f.log.addDay(list)
}
