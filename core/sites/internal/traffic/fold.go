package traffic

import (
	"fmt"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// mean is a running one.
type mean struct{ sum, terms float64 }

func (m *mean) add(x float64)  { m.sum, m.terms = m.sum+x, m.terms+1 }
func (m *mean) value() float64 { return m.sum / m.terms }

// anchor is an hour of the day that has counts: their mean, and the mean of their times.
type anchor struct {
	hour         int
	hours, count float64
}

// fold averages within each hour of each day, and then over the days, so that a day logged more densely weighs no more.
func (l *log) fold() (anchors []anchor) {
	var counts, times [24]mean
	hourOf := func(e entry) int { return int(e.hours + 1e-9) }
	var within mean
	for i, e := range l.entries {
		within.add(e.count)
		times[hourOf(e)%24].add(e.hours - float64(hourOf(e)))
		if i+1 == len(l.entries) || l.entries[i+1].day != e.day || hourOf(l.entries[i+1]) != hourOf(e) {
			counts[hourOf(e)%24].add(within.value())
			within = mean{}
		}
	}
	for hour := range counts {
		if counts[hour].terms > 0 {
			anchors = append(anchors, anchor{hour, float64(hour) + times[hour].value(), counts[hour].value()})
		}
	}
	return anchors
}

// closedAfter returns the anchor after which the place is closed, or −1: the longest gap, if it is far
// longer than the usual step, and takes in the small hours or a third of the day.
func closedAfter(anchors []anchor, gaps []float64) int {
	const fewestHours, smallHour, thirdOfDay = 4, 3, 8
	sorted := slices.Sorted(slices.Values(gaps))
	longest, usual := sorted[len(sorted)-1], sorted[(len(sorted)-2)/2]
	at := slices.Index(gaps, longest)
	if isNight := math.Mod(smallHour-anchors[at].hours+24, 24) < longest; longest >= fewestHours && longest > 2*usual && (isNight || longest > thirdOfDay) {
		return at
	}
	return -1
}

// hourly returns each hour's count. Those with none are closed, or lie on a line between their neighbours.
func (f *File) hourly(anchors []anchor) []float64 {
	var gaps []float64 // in hours, from each anchor to the next, round the clock
	for i, from := range anchors {
		gaps = append(gaps, math.Mod(anchors[(i+1)%len(anchors)].hours-from.hours+24, 24))
	}
	closed := closedAfter(anchors, gaps)
	// Counts at an even step of more than an hour are instants, not their hours' means.
	areInstants := len(anchors) < 24 && slices.Max(gaps) < 1.1*slices.Min(gaps)
	counts := make([]float64, 24)
	var between []string
	for i, from := range anchors {
		to := anchors[(i+1)%len(anchors)]
		start, span := float64(from.hour), float64((to.hour-from.hour+24)%24)
		if areInstants {
			start, span = from.hours, gaps[i]
		}
		for hour := int(math.Ceil(start - 1e-9)); float64(hour) < start+span-1e-9; hour++ {
			if part := max(0, float64(hour)-start) / span; i != closed || hour == from.hour {
				if counts[hour%24] = (1-part)*from.count + part*to.count; hour != from.hour && !areInstants {
					between = append(between, fmt.Sprintf("%02d:00", hour%24))
				}
			}
		}
	}
	if closed >= 0 {
		f.Note("it has no counts for the hours from %02d:00 to %02d:00, so they were taken as 0", (anchors[closed].hour+1)%24, anchors[(closed+1)%len(anchors)].hour)
	}
	if areInstants {
		f.Note("its counts are %.3g hours apart, so they were joined by straight lines", gaps[0])
	} else if len(between) > 0 {
		f.Note("it has no counts for the hours from %s, so they were filled in from their neighbours", table.Listed(between))
	}
	return counts
}
