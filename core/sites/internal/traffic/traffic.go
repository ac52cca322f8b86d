// Package traffic reads any table of times and counts as the 24 hours of a mean day.
package traffic

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// File is a file of traffic.
type File struct {
	table.Source
	// Columns, if set, are the times' and then the counts'.
	Columns []string
	// UTCOffsetH is added to times that are in UTC.
	UTCOffsetH float64
	// Taken are the columns of the times and the counts, from 1; 0 for none.
	Taken [2]int

	log     log
	counter *counter
	// What is told of the reading: where the counts stand, and where their times do, if they have any.
	origin, times string
}

// Read returns each hour's mean as a share of the busiest, and notes on what it took.
func (f *File) Read() (shares []float64, notes []string, err error) {
	f.log.days = map[string]int32{}
	if err := f.readTable(); err != nil {
		return nil, nil, err
	}
	counts := len(f.log.entries)
	if counts < 2 {
		return nil, nil, f.Refuse("a day needs at least two counts")
	}
	f.log.tellDaysApart()
	if f.log.addUp(); len(f.log.entries) < counts {
		f.Note("added up the counts that share a time")
	}
	if f.log.dropClosingCount() {
		f.Note("left out the last count, which is a day after the first")
	}
	anchors := f.log.fold()
	if len(anchors) == 1 && f.log.countDays() > 1 {
		return nil, nil, noHours(f.times)
	} else if len(anchors) == 1 {
		return nil, nil, fmt.Errorf("all its times lie in the hour from %02d:00, and a day needs more hours", anchors[0].hour)
	}
	shares = f.hourly(anchors)
	busiest := slices.Max(shares)
	if busiest == 0 {
		return nil, nil, errors.New("every count is 0")
	}
	for hour := range shares {
		shares[hour] /= busiest
	}
	return shares, f.report(counts), nil
}

func (f *File) report(counts int) []string {
	if assumed := f.counter.style.Assumed; assumed != "" {
		f.Note("%s", assumed)
	}
	if f.log.onlyRises() {
		f.Note("its counts only ever rise; if they are running totals, give their differences")
	}
	hasUTC := slices.Contains(f.log.zones, utc) || slices.Contains(f.log.zones, f.shiftedZone())
	if f.UTCOffsetH != 0 && !hasUTC {
		f.Note("its times are not in UTC, so the offset given was not used")
	}
	when := "over " + table.Counted(f.log.countDays(), "day")
	switch zones := strings.Join(f.log.zones, " and "); {
	case f.times == "":
		when = "which has no times, as one day from midnight at an even step"
	case zones == "":
		when += ", by the clock as written, with no time zone"
	case zones == utc:
		when += ", in UTC; for local hours, give the offset from UTC"
	default:
		when += ", by the clock in " + zones
	}
	return f.Report(fmt.Sprintf("took %s from %s, %s", table.Counted(counts, "count"), f.origin, when))
}

func (f *File) shiftedZone() string { return fmt.Sprintf("UTC%+g", f.UTCOffsetH) }

// local moves a time in UTC round the clock. It stays with its date, which only tells days apart.
func (f *File) local(s stamp) stamp {
	if s.zone == utc && f.UTCOffsetH != 0 {
		s.hours, s.zone = math.Mod(s.hours+f.UTCOffsetH+24, 24), f.shiftedZone()
	}
	return s
}

// Declares reports whether a file has times, and titles that say they go with counts. It adds up no rows.
func Declares(source table.Source) bool {
	t, err := (&File{Source: source}).openTable()
	switch {
	case err != nil:
		return false
	case timesAcross(t.Titles) != nil:
		return true
	case isOneRow(t):
		return false
	}
	l, err := chooseLayout(t, nil)
	if err != nil || l.time == table.None {
		return false
	}
	counted := wordsOf(t, l.counts[0])
	return counted.has(countWords) || counted.has(totalWords) || wordsOf(t, l.time).only(hourTitles)
}

func (f *File) openTable() (*table.Table, error) {
	if err := f.Open(fit, 2); err != nil {
		return nil, err
	}
	t, err := findTable(f.Text, f.Columns)
	if err != nil {
		return nil, err
	}
	t.HasRemarks = true
	if err := f.Take(t); err != nil {
		return nil, err
	}
	if len(t.Sample) == 0 {
		return nil, errNoCounts
	}
	return t, nil
}

func (f *File) readTable() error {
	t, err := f.openTable()
	if err != nil {
		return err
	}
	switch times := timesAcross(t.Titles); {
	case len(f.Columns) > 0:
	case times != nil:
		return f.readAcross(t, times)
	case isOneRow(t):
		return f.readOneRow(t)
	}
	return f.readRows(t)
}

func isOneRow(t *table.Table) bool {
	return len(t.Sample) == 1 && t.Width() > 2 && !slices.ContainsFunc(t.Sample[0], isTime)
}
