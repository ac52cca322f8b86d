package traffic

import (
	"strconv"
	"strings"
)

// clock is a time as written, and the tokens that it takes.
type clock struct {
	hour       int
	seconds    float64
	half       int // 0 or 12 after am or pm, else −1
	start, end int
	// isMarked is set if it can be nothing but a time.
	isMarked bool
}

// clockAt reads 6, 6:30, 06.30.15, 6h30, 0630 or 6:30 pm.
func (t tokens) clockAt(start int) (c clock, ok bool) {
	c = clock{start: start, end: start + 1, half: -1}
	minute, second := 0, 0
	if hours, isNamed := namedHours[t.text(start)]; isNamed {
		c.hour, c.isMarked = int(hours), true
	} else if n := t.number(start, 6, 6); n >= 0 {
		c.hour, minute, second = n/10000, n/100%100, n%100
	} else if n := t.number(start, 3, 4); n >= 0 && t.text(start+1) != ":" {
		c.hour, minute = n/100, n%100
	} else if c.hour = t.number(start, 1, 2); c.hour < 0 {
		return c, false
	}
	mark := t.text(c.end)
	isLikeItsDate := mark == "-" && t[:start].isDate() && strings.Contains("-_t", t.text(start-1)) // 2025-03-03_06-30
	if (mark == ":" || mark == "." || hourWords[mark] || isLikeItsDate) && t.number(c.end+1, 1, 2) >= 0 {
		minute, c.end, c.isMarked = t.number(c.end+1, 1, 2), c.end+2, mark != "." && mark != "-"
		if next := t.text(c.end); (next == mark || next == "m") && t.number(c.end+1, 1, 2) >= 0 {
			if second, c.end = t.number(c.end+1, 1, 2), c.end+2; (t.text(c.end) == "." || t.text(c.end) == ",") && t.number(c.end+1, 1, 9) >= 0 {
				c.seconds, _ = strconv.ParseFloat("."+t.text(c.end+1), 64)
				c.end += 2
			}
		}
	}
	if hourWords[t.text(c.end)] {
		c.end, c.isMarked = c.end+1, true
	}
	if half, ok := halfOfDay[t.text(c.end)]; ok {
		c.half, c.end, c.isMarked = half, c.end+1, true
	} else if half, ok := halfOfDay[t.text(start-1)]; ok && len(t.text(start-1)) > 1 {
		c.half, c.start, c.isMarked = half, start-1, true
	}
	c.seconds += float64(60*minute + second)
	return c, minute < 60 && second <= 60 && (c.hour < 24 || c.hour == 24 && c.seconds == 0)
}

// spanAt reads a time or a range of times, of which it keeps the start.
func (t tokens) spanAt(start int) (c clock, ok bool) {
	if c, ok = t.clockAt(start); !ok || !rangeMarks[t.text(c.end)] {
		return c, ok
	}
	until, isRange := t.clockAt(c.end + 1)
	if isZone := t.text(c.end) == "-" && start > 0 && c.end-start > 3 && until.half < 0 && until.end == c.end+4; !isRange || isZone || start > 0 && len(t.text(c.end+1)) == 4 {
		return c, true
	}
	if c.half < 0 && until.half >= 0 { // 11–12 PM starts before noon
		if c.half = until.half; c.hour%12 > until.hour%12 {
			c.half = 12 - c.half
		}
	}
	if !c.isMarked && !until.isMarked { // else it may be a day and a month
		const longestHours = 6
		length := (until.hour - c.hour + 24) % 24
		c.isMarked = start == 0 && until.end == len(t) && length <= longestHours && (length > 0 || until.seconds > c.seconds)
	} else {
		c.isMarked = until.isMarked && (start == 0 || c.isMarked || t[:start].isDate())
		if !c.isMarked {
			return t.clockAt(start)
		}
	}
	c.end = until.end
	return c, true
}

// isDate holds for three numbers, two and a month's name, or eight digits.
func (t tokens) isDate() bool {
	parts := 0
	for _, token := range t {
		if len(token.text) == 8 && token.isNumber {
			parts += 3
		} else if token.isNumber || monthNames[token.text] {
			parts++
		}
	}
	return parts >= 3
}

// findClock prefers what is marked as a time, and else takes the numbers that follow a whole date.
func (t tokens) findClock() (clock, bool) {
	for i := range t {
		isInDate := (t.text(i-1) == ":" || t.text(i-1) == ".") && t.number(i-2, 1, 4) >= 0 && !t[:i].isDate() || t.text(i-1) == "+"
		if c, ok := t.spanAt(i); ok && !isInDate && (c.isMarked || t[:i].isDate() && !zoneNames[t.text(i-2)]) {
			return c, true
		}
	}
	return clock{}, false
}
