//go:build !lean

package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/nfp"
)

// format is what a cell's number format adds to the meaning of its number.
type format struct {
	kind   formatKind
	prefix string
	digits int // to which a name is padded
	// A number is shown by the first of the sections that takes it.
	sections []section
}

// section is one part of a format between semicolons.
type section struct {
	takes func(float64) bool
	// unit is one that a reader knows, or "". A comma after the digits shows a number in thousands of what is stored.
	unit      string
	thousands int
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

var unitsInFormats = WordSet("m km cm mm ft mw w µw uw nw pw °n °s °e °w")

func formatOfCode(code string) (f format) {
	if len(code) > 255 { // which is the most that a spreadsheet writes
		return f
	}
	parser := nfp.NumberFormatParser()
	parts := slices.DeleteFunc(parser.Parse(code), func(s nfp.Section) bool { return s.Type == nfp.TokenSectionText })
	for i, part := range parts {
		p := patternOf(part.Items)
		unit := strings.Trim(strings.ReplaceAll(p.after, " ", ""), ")")
		switch {
		case i > 0:
		case p.isElapsed && strings.ContainsAny(code, "°º"):
			return format{kind: angleFormat}
		case p.isElapsed:
			return format{kind: elapsedFormat}
		case strings.ContainsAny(p.dates, "yd") || strings.Contains(p.dates, "mmm"):
			return format{kind: dateFormat}
		case strings.Contains(p.dates, "h"):
			return format{kind: clockFormat}
		case len(parts) == 1 && p.digits != "" && strings.Trim(p.digits, "0") == "" && unit == "":
			return format{kind: nameFormat, prefix: p.before, digits: len(p.digits)}
		}
		s := section{takes: p.condition, thousands: p.thousands}
		if unitsInFormats[strings.ToLower(unit)] || strings.HasSuffix(unit, "/s") || strings.HasSuffix(unit, "bps") {
			s.unit = unit
		}
		if s.takes == nil && i == 0 && len(parts) > 1 {
			s.takes = func(number float64) bool { return number >= 0 }
		}
		f.sections = append(f.sections, s)
	}
	return f
}

// pattern is a section's tokens, by what they do.
type pattern struct {
	before, digits, after string
	dates                 string
	isElapsed             bool
	thousands             int
	condition             func(float64) bool
}

func patternOf(tokens []nfp.Token) (p pattern) {
	for _, token := range tokens {
		switch text := token.TValue; token.TType {
		case nfp.TokenTypeZeroPlaceHolder, nfp.TokenTypeHashPlaceHolder, nfp.TokenTypeDigitalPlaceHolder, nfp.TokenTypeGeneral:
			if !strings.Contains(p.digits, ".") { // commas between digits only group them
				p.thousands = 0
			}
			p.digits += text
		case nfp.TokenTypeDecimalPoint, nfp.TokenTypeExponential, nfp.TokenTypePercent, nfp.TokenTypeFraction:
			p.digits += text
		case nfp.TokenTypeThousandsSeparator, nfp.TokenTypeLiteral:
			if p.digits == "" {
				p.before += text
			} else if p.after == "" && strings.Trim(text, ",") == "" {
				p.digits, p.thousands = p.digits+text, p.thousands+len(text)
			} else {
				p.after += text
			}
		case nfp.TokenTypeDateTimes:
			if p.digits != "" && p.dates == "" { // the m of a km with no quotation marks
				p.after += text
			} else {
				p.dates += strings.ToLower(text)
			}
		case nfp.TokenTypeElapsedDateTimes:
			p.isElapsed = p.isElapsed || strings.EqualFold(text[:min(1, len(text))], "h")
		case nfp.TokenTypeCondition:
			operator := strings.TrimRight(text, Digits+".-+eE ")
			bound, _ := strconv.ParseFloat(strings.TrimSpace(text[len(operator):]), 64)
			p.condition = func(number float64) bool {
				return strings.Contains(operator, []string{"<", "=", ">"}[1+cmp.Compare(number, bound)])
			}
		}
	}
	return p
}

// withUnit returns a number as its section shows it, but not rounded, if that names a unit.
func (f format) withUnit(stored string, number float64) string {
	at := slices.IndexFunc(f.sections, func(s section) bool { return s.takes == nil || s.takes(number) })
	if at < 0 {
		return stored
	}
	s, first := f.sections[at], f.sections[0]
	if s.unit == "" && number < 0 && s.thousands == first.thousands && !strings.HasPrefix(first.unit, "°") {
		s = first // a section for negative numbers often only colours them
	}
	if s.unit == "" {
		return stored
	} else if strings.HasPrefix(s.unit, "°") && at > 0 { // the hemisphere stands for the sign
		stored = strings.TrimPrefix(stored, "-")
	} else if s.thousands > 0 {
		// With an exponent, so that no reader takes its point for a thousands mark.
		stored = strconv.FormatFloat(number/math.Pow(1000, float64(s.thousands)), 'e', -1, 64)
	}
	return stored + " " + s.unit
}

// apply returns a stored number as text that says what it means.
func (f format) apply(stored string, from1904 bool) string {
	const secondsPerDay, lastDay, firstLikelyDay = 86400, 2958465, 3000
	number, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored
	}
	seconds := int64(math.Round(number * secondsPerDay))
	switch {
	case f.kind == plainFormat:
		return f.withUnit(stored, number)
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
