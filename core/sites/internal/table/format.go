//go:build !lean

package table

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// format is what a cell's number format adds to the meaning of its number.
type format struct {
	kind           formatKind
	prefix, suffix string
	digits         int // to which a name is padded
}

type formatKind int

const (
	plainFormat   formatKind = iota
	dateFormat               // days since the workbook's first
	clockFormat              // days, shown as a time of day
	elapsedFormat            // days, shown as hours that go on past 24
	angleFormat              // the same with a degree sign, so the number is a 24th of the angle
	nameFormat               // a whole number after letters or zeros, as in AP-007
)

func builtInFormat(id int) format {
	switch {
	case id == 46:
		return format{kind: elapsedFormat}
	case id >= 18 && id <= 21, id == 32, id == 33:
		return format{kind: clockFormat}
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return format{kind: dateFormat}
	}
	return format{}
}

var unitsInFormats = WordSet("km cm mm ft mw w µw uw nw pw °n °s °e °w")

func formatOfCode(code string) format {
	var symbols, before, after strings.Builder
	literal := func(text string) {
		if symbols.Len() == 0 {
			before.WriteString(text)
		} else {
			after.WriteString(text)
		}
	}
	isElapsed, rest := false, []rune(code)
	until := func(end string) string {
		inside, others, _ := strings.Cut(string(rest), end)
		rest = []rune(others)
		return inside
	}
	for len(rest) > 0 && rest[0] != ';' && len(code) < 256 {
		r := rest[0]
		switch rest = rest[1:]; {
		case r == '"':
			literal(until(`"`))
		case r == '[': // else a colour, a locale or a condition
			inside := strings.ToLower(until("]"))
			isElapsed = isElapsed || inside == "h" || inside == "hh"
		case strings.ContainsRune(`\_*`, r) && len(rest) > 0:
			if r == '\\' {
				literal(string(rest[0]))
			}
			rest = rest[1:]
		case strings.ContainsRune("°º- ", r):
			literal(string(r))
		default:
			symbols.WriteRune(r)
		}
	}
	pattern, unit := strings.ReplaceAll(strings.ToLower(symbols.String()), "general", "#"), strings.ReplaceAll(after.String(), " ", "")
	switch {
	case isElapsed && strings.ContainsAny(code, "°º"):
		return format{kind: angleFormat}
	case isElapsed:
		return format{kind: elapsedFormat}
	case strings.ContainsAny(pattern, "yd") || strings.Contains(pattern, "mmm"):
		return format{kind: dateFormat}
	case strings.Contains(pattern, "h"):
		return format{kind: clockFormat}
	case len(rest) > 0: // negative numbers are shown otherwise, and keep their sign
		return format{}
	case unitsInFormats[strings.ToLower(unit)] || strings.HasSuffix(unit, "/s") || strings.HasSuffix(unit, "bps"):
		return format{suffix: " " + unit}
	case pattern != "" && strings.Trim(pattern, "0") == "" && unit == "":
		return format{kind: nameFormat, prefix: before.String(), digits: len(pattern)}
	}
	return format{}
}

// apply returns a stored number as text that says what it means.
func (f format) apply(stored string, from1904 bool) string {
	const secondsPerDay, lastDay, firstLikelyDay = 86400, 2958465, 3000
	number, err := strconv.ParseFloat(stored, 64)
	if err != nil || f == (format{}) {
		return stored
	}
	seconds := int64(math.Round(number * secondsPerDay))
	switch {
	case f.kind == plainFormat:
		return stored + f.suffix
	case f.kind == angleFormat:
		return strconv.FormatFloat(24*number, 'f', 10, 64) + "°"
	case !(number >= 0 && number <= lastDay):
		return stored
	case f.kind == nameFormat && number == math.Trunc(number):
		return fmt.Sprintf("%s%0*d", f.prefix, f.digits, int(number))
	case f.kind == nameFormat:
		return stored
	case f.kind == elapsedFormat || number < 1 || f.kind == clockFormat && number < firstLikelyDay:
		exact := math.Round(number*secondsPerDay*1000) / 1000 // an angle needs the fractions
		whole := int64(exact)
		return strings.TrimSuffix(fmt.Sprintf("%02d:%02d:%06.3f", whole/3600, whole/60%60, exact-float64(whole-whole%60)), ".000")
	}
	firstDay := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		firstDay = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Unix(firstDay.Unix()+seconds, 0).UTC().Format(time.DateTime)
}
