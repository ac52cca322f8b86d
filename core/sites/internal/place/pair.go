package place

import (
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// pairForm is a way to write both coordinates in one cell.
type pairForm int

const (
	noPair      pairForm = iota
	barePair             // 50.86, 4.67: in degrees the latitude usually comes first
	orderedPair          // POINT (4.67 50.86), [4.67, 50.86]: east first
	complexPair          // 12.5+40.25i: east first, and never degrees
)

// splitPair returns the texts of the two numbers in a cell, in the order written.
func splitPair(cell string) (first, second string, form pairForm) {
	if len(cell) > 200 || !table.HasDigit(cell) {
		return "", "", noPair
	}
	form, most := barePair, 2
	text := strings.ToUpper(table.ASCIIMinus(cell))
	if at := max(strings.LastIndex(text, "POINT"), strings.Index(text, "COORDINATES")); at >= 0 && strings.ContainsAny(text, "([") {
		open := strings.LastIndexAny(text, "([")
		end := strings.IndexAny(text[open:], ")]")
		if end < 0 || strings.Contains(text, "MULTI") && strings.Contains(text, ",") {
			return "", "", noPair
		}
		text, form, most = text[open+1:open+end], orderedPair, 4 // with a height and a measure
	} else if strings.HasPrefix(text, "[") {
		form, most = orderedPair, 3
	}
	inner := strings.Trim(text, "()[]{} ")
	if real, imaginary, ok := splitComplex(inner); ok {
		return real, imaginary, complexPair
	}
	fields := strings.FieldsFunc(inner, func(r rune) bool { return r == ';' || r == ',' || r == ' ' })
	if strings.ContainsAny(inner, "°NSEW") { // 50°51'47"N 4°40'30"E
		if at := strings.IndexAny(inner, "NS"); at > 0 && at+1 < len(inner) && strings.ContainsAny(inner[at:], "EW") {
			north, east := inner[:at+1], strings.TrimLeft(inner[at+1:], ",; ")
			if _, err := readDegrees(north, "NS"); err == nil {
				if _, err := readDegrees(east, "EW"); err == nil {
					return east, north, orderedPair
				}
			}
		}
	}
	if len(fields) < 2 || len(fields) > most || !table.IsNumber(fields[0]) || !table.IsNumber(fields[1]) {
		return "", "", noPair
	}
	// 12,5 and 1 234.5 are single numbers.
	if form == barePair && inner == text && !(strings.Contains(fields[0], ".") || strings.Contains(inner, ", ") || strings.Contains(inner, ";")) {
		return "", "", noPair
	}
	return fields[0], fields[1], form
}

func splitComplex(text string) (first, second string, ok bool) {
	text = strings.Replace(strings.ReplaceAll(text, " ", ""), "+-", "-", 1)
	number := strings.TrimRight(text, "IJ")
	if number == text {
		return "", "", false
	}
	value, err := strconv.ParseComplex(number+"i", 128)
	format := func(part float64) string { return strconv.FormatFloat(part, 'e', -1, 64) }
	return format(real(value)), format(imag(value)), err == nil && strings.LastIndexAny(number, "+-") > 0
}
