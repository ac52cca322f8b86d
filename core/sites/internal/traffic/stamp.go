package traffic

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// stamp is a cell's date, time of day and zone. Days are only told apart, never ordered, so a date
// stays text, and it does not matter whether its day or its month comes first.
type stamp struct {
	date, zone string
	hours      float64 // from 0 to 24
	hasTime    bool
}

// readStamp reads a date, a time or both. A bare number is neither: its column must tell what it counts.
func readStamp(text string) (s stamp, ok bool) {
	if len(text) > 80 || table.IsNumber(text) {
		return s, false
	}
	t := tokenise(text)
	c, hasTime := t.findClock()
	rest := t
	if hasTime {
		if s.hasTime = true; c.half >= 0 && c.hour <= 12 {
			c.hour = c.hour%12 + c.half
		}
		after := t[c.end:]
		s.hours = float64(c.hour) + c.seconds/3600
		s.zone, after = after.cutZone()
		rest = slices.Concat(t[:c.start], after)
	}
	var date []string
	numbers, names, strange := 0, 0, 0
	for _, token := range rest {
		switch r, _ := utf8.DecodeRuneInString(token.text); {
		case token.isNumber:
			numbers, date = numbers+1, append(date, strings.TrimLeft(token.text, "0"))
		case monthNames[token.text] || weekdayNames[token.text]:
			names, date = names+1, append(date, token.text[:3])
		case unicode.IsLetter(r) && !fillerWords[token.text]: // perhaps a month or a weekday in another language
			strange, date = strange+1, append(date, token.text)
		case token.text == ":" && hasTime && !t[:c.start].isDate():
			return s, false
		}
	}
	if s.date = strings.Join(date, " "); hasTime {
		return s, numbers <= 7 && (strange == 0 || numbers > 0 || strange == 1 && !notWeekdays[date[0]])
	}
	hasYear := slices.ContainsFunc(rest, func(t token) bool { return len(t.text) == 4 && (t.text[:2] == "19" || t.text[:2] == "20") })
	isNumeric := numbers == 3 && (strange == 0 || hasYear) || numbers == 2 && hasYear
	return s, !strings.Contains(text, ":") && (isNumeric && !strings.Contains(text, ",") || names > 0 && strange == 0)
}

var notWeekdays = table.WordSet("total sum average mean peak max min per last")

// cutZone takes Z, UTC, +01:00, GMT-5 or CET off the front.
func (t tokens) cutZone() (zone string, rest tokens) {
	if zoneNames[t.text(0)] {
		zone, t = strings.ToUpper(t.text(0)), t[1:]
	}
	if sign := t.text(0); (sign == "+" || sign == "-" || sign == "−") && t.number(1, 1, 4) >= 0 {
		hours, minutes, end := t.number(1, 1, 4), 0, 2
		if len(t.text(1)) > 2 {
			hours, minutes = hours/100, hours%100
		} else if t.text(2) == ":" && t.number(3, 2, 2) >= 0 {
			minutes, end = t.number(3, 2, 2), 4
		}
		if zone, t = fmt.Sprintf("UTC%s%02d:%02d", sign, hours, minutes), t[end:]; hours+minutes == 0 {
			zone = utc
		}
	}
	if zone == "Z" || zone == "GMT" {
		zone = utc
	}
	return zone, t
}

const utc = "UTC"

func isTime(cell string) bool {
	s, ok := readStamp(strings.TrimSpace(cell))
	return ok && s.hasTime
}

func isStamp(cell string) bool {
	_, ok := readStamp(strings.TrimSpace(cell))
	return ok
}
