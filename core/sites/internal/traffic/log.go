package traffic

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// mostCounts is nearly four years of minutes.
const mostCounts = 2_000_000

func checkRows(counts int) error {
	if counts > mostCounts {
		return fmt.Errorf("it has more counts than the limit of %d", mostCounts)
	}
	return nil
}

// log is the counts of a file, in its order.
type log struct {
	entries []entry
	days    map[string]int32
	zones   table.Values
	// hasLabels is set if rows that share a time are of different things, and so never of different days.
	hasLabels bool
}

// entry has the zone too, since an hour comes twice when the clocks go back.
type entry struct {
	day, zone    int32
	hours, count float64
}

func (l *log) add(s stamp, count float64) error {
	day, known := l.days[s.date]
	if !known {
		day = int32(len(l.days))
		l.days[s.date] = day
	}
	if s.zone != "" && !slices.Contains(l.zones, s.zone) {
		l.zones.Add(s.zone)
	}
	l.entries = append(l.entries, entry{day, int32(slices.Index(l.zones, s.zone)), s.hours, count})
	return checkRows(len(l.entries))
}

// addDay spreads counts that have no times evenly over a day.
func (l *log) addDay(counts []float64) (err error) {
	for i, count := range counts {
		err = l.add(stamp{hours: 24 * float64(i) / float64(len(counts))}, count)
	}
	return err
}

// tellDaysApart starts a new day in a log with no dates whenever a time comes round again. Where all times
// come equally often, adding the rows up gives the same shares whatever they are, and in any order.
func (l *log) tellDaysApart() {
	if len(l.days) > 1 || l.hasLabels {
		return
	}
	rows := map[float64]int{}
	for _, e := range l.entries {
		rows[e.hours]++
	}
	if len(slices.Compact(slices.Sorted(maps.Values(rows)))) == 1 {
		return
	}
	runs := map[float64]int32{}
	for i, e := range l.entries {
		if i == 0 || e.hours != l.entries[i-1].hours {
			runs[e.hours]++
		}
		l.entries[i].day = runs[e.hours] - 1
	}
}

// addUp leaves one entry for each instant, sorted by day and time.
func (l *log) addUp() {
	order := func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.day, b.day), cmp.Compare(a.hours, b.hours), cmp.Compare(a.zone, b.zone))
	}
	slices.SortStableFunc(l.entries, order)
	merged := l.entries[:1]
	for _, e := range l.entries[1:] {
		if last := &merged[len(merged)-1]; order(*last, e) == 0 {
			last.count += e.count
		} else {
			merged = append(merged, e)
		}
	}
	l.entries = merged
}

// dropClosingCount leaves out the last of a log that ends just a day after it began, and reports whether it did.
func (l *log) dropClosingCount() bool {
	n, secondDay := len(l.entries), slices.IndexFunc(l.entries, func(e entry) bool { return e.day > 0 })
	first, last := l.entries[0], l.entries[n-1]
	switch {
	case n < 3 || last.day > 1:
		return false
	case last.day == 0 && first.hours == 0 && last.hours == 24, last.day == 1 && last.hours == first.hours:
		l.entries = l.entries[:n-1]
	case last.day == 1 && l.entries[secondDay-1].hours == l.entries[secondDay].hours: // newest first
		l.entries = slices.Delete(l.entries, secondDay-1, secondDay)
	case last.day == 1 && secondDay == n-1 && slices.ContainsFunc(l.entries[:n-1], func(e entry) bool { return e.hours == last.hours }):
		l.entries = l.entries[:n-1]
	default:
		return false
	}
	return true
}

func (l *log) countDays() (days int) {
	for i, e := range l.entries {
		if i == 0 || e.day != l.entries[i-1].day {
			days++
		}
	}
	return days
}

// onlyRises reports a counter that was never reset, over days.
func (l *log) onlyRises() bool {
	return l.countDays() > 2 && l.entries[0].count < l.entries[len(l.entries)-1].count &&
		slices.IsSortedFunc(l.entries, func(a, b entry) int { return cmp.Compare(a.count, b.count) })
}
