package traffic

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// timesAcross returns the time of each title that is one, if there are enough for the hours to run across the table.
func timesAcross(titles []string) map[int]stamp {
	const fewestTimes, fewestNumbers = 4, 8
	times, numbers, different := map[int]stamp{}, map[int]stamp{}, map[float64]bool{}
	last := -1
	for c, title := range titles {
		title = strings.TrimSpace(title)
		if s, ok := readStamp(title); ok && s.hasTime {
			times[c], different[s.hours] = s, true
		}
		// 0, 1, 2 or H00, H01, H02, with no hour left out.
		digits := strings.TrimLeftFunc(title, func(r rune) bool { return !unicode.IsDigit(r) })
		stem := titleWords(strings.TrimSuffix(title, digits))
		if hour, err := strconv.Atoi(digits); err == nil && (len(stem) == 0 || stem.only(hourTitles, table.WordSet("x"))) {
			if hour > 24 || last >= 0 && hour%24 != (last+1)%24 {
				numbers, last = map[int]stamp{}, math.MaxInt
			}
			if last != math.MaxInt {
				numbers[c], last = stamp{hours: float64(hour), hasTime: true}, hour
			}
		}
	}
	switch {
	case len(different) >= fewestTimes:
		return times
	case len(numbers) >= fewestNumbers:
		return numbers
	}
	return nil
}

// readAcross adds a table that has a column for each time, and a row for each day or AP.
func (f *File) readAcross(t *table.Table, times map[int]stamp) error {
	columns := slices.Sorted(maps.Keys(times))
	l := &layout{Table: t, time: table.None, counts: columns}
	l.sortOtherColumns()
	f.counter, f.log.hasLabels, f.times = newCounter(t, columns), l.hasLabels, "the header"
	f.origin = fmt.Sprintf("the columns %s to %s, which are times", t.Title(columns[0]), t.Title(columns[len(columns)-1]))
	date := ""
	return t.EachRow(&f.Skipped, func(record []string, offset int) error {
		date = cmp.Or(l.dateOf(record), date)
		for _, c := range columns {
			s := times[c]
			s.date += date
			count, err := f.counter.read(table.Cell(record, c))
			if err == table.ErrNoNumber {
				err = f.Skipped.Add("cell", "without a count", t.Line(offset))
			} else if err == nil {
				err = f.log.add(f.local(s), count)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}
