package sites

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
)

// errNoNumber is for a cell that is empty or plainly not a number, such as "n/a".
// Its row is skipped; a number that could be misread stops the import instead.
var errNoNumber = errors.New("no number")

const digits = "0123456789"

func hasDigit(text string) bool { return strings.ContainsAny(text, digits) }

func isNumber(text string) bool {
	_, err := readDecimal(strings.TrimSpace(text))
	return err == nil
}

// readMeasure reads a length or an angle in any form, roughly: enough to tell what a column holds.
func readMeasure(text string) (float64, error) {
	text = strings.TrimSpace(text)
	if value, err := readDecimal(text); err == nil || !hasDigit(text) || len(text) > 60 {
		return value, err
	}
	for _, hemispheres := range []string{"NS", "EW"} {
		if value, err := readDegrees(text, hemispheres); err == nil && strings.ContainsAny(text, ".,°º") {
			return value, nil
		}
	}
	return (&numberStyle{native: '.'}).readLength(text, 1)
}

func isMeasure(text string) bool {
	_, err := readMeasure(text)
	return err == nil
}

func isWhole(text string) bool {
	value, err := readDecimal(strings.TrimRight(text, "°º"))
	return err == nil && value == math.Trunc(value)
}

// decimals counts those in the shortest way to write a number.
func decimals(value float64) int {
	_, fraction, _ := strings.Cut(strconv.FormatFloat(value, 'f', -1, 64), ".")
	return len(fraction)
}

// hemisphereSign returns 1 or −1 for the likes of N and South, and 0 for anything else.
func hemisphereSign(text, hemispheres string) int {
	letter, ok := map[string]string{"NORTH": "N", "NORD": "N", "SOUTH": "S", "SUD": "S", "EAST": "E", "EST": "E", "WEST": "W", "OUEST": "W"}[strings.ToUpper(text)]
	if !ok {
		letter = strings.ToUpper(text)
	}
	switch letter {
	case hemispheres[:1]:
		return 1
	case hemispheres[1:]:
		return -1
	}
	return 0
}

// readDecimal reads a number with a decimal point or comma, and no grouping.
func readDecimal(text string) (float64, error) {
	if !hasDigit(text) || strings.ContainsAny(text, "xX_") {
		return 0, errNoNumber
	}
	value, err := strconv.ParseFloat(strings.Replace(asciiMinus(text), ",", ".", 1), 64)
	if err != nil {
		return 0, errNoNumber
	}
	return value, nil
}

func asciiMinus(text string) string {
	for _, minus := range []string{"−", "–"} {
		if rest, ok := strings.CutPrefix(text, minus); ok {
			return "-" + rest
		}
	}
	return strings.TrimPrefix(text, "'") // how spreadsheets mark text
}

func readTarget(text string) (float64, error) {
	if text = strings.TrimSpace(text); text == "" {
		return 0, nil
	}
	if value, err := readDecimal(text); err == nil {
		text = strconv.FormatFloat(value, 'g', -1, 64)
	}
	s, err := scenario.Default().Set("target_se", text)
	return s.TargetSE, err
}

// readDegrees reads 42.36, 42,36, 71.1° W or 42°21'55"N. The hemispheres are the
// letters for plus and minus.
func readDegrees(text, hemispheres string) (float64, error) {
	if value, err := readDecimal(text); err == nil || !hasDigit(text) {
		return value, err
	}
	const letters, marks = "NSEW", `°º'′’"″” `
	upper := strings.ToUpper(asciiMinus(text))
	signed := strings.Trim(upper, letters)
	letter, unsigned := strings.Replace(upper, signed, "", 1), strings.TrimLeft(signed, "+- ")
	if strings.Trim(unsigned, digits+".,"+marks) != "" || letter == "" && !strings.ContainsAny(unsigned, "°º") {
		return 0, errNoNumber
	}
	unclear := fmt.Errorf("%s is not a clear number of degrees %c or %c", input.Quote(text), hemispheres[0], hemispheres[1])
	degrees := 0.0
	for i, part := range strings.FieldsFunc(unsigned, func(r rune) bool { return strings.ContainsRune(marks, r) }) {
		value, err := readDecimal(part)
		if err != nil || i > 2 || i > 0 && value > 60 {
			return 0, unclear
		}
		degrees += value / math.Pow(60, float64(i))
	}
	negative := strings.Contains(signed, "-")
	if len(letter) > 1 || !strings.Contains(hemispheres, letter) || letter != "" && negative {
		return 0, unclear
	}
	if negative || letter == hemispheres[1:] {
		return -degrees, nil
	}
	return degrees, nil
}

// numberStyle settles whether a length such as 1,234 has a decimal mark or a
// thousands mark, from the other lengths in its file.
type numberStyle struct {
	native              byte // the decimal mark that goes with the delimiter
	point, comma, whole bool // seen for certain: each decimal mark; a bare whole number
	assumed             string
}

// isGrouped reports whether a mark parts the text's digits into thousands.
func isGrouped(text, mark string) bool {
	group, rest, more := strings.Cut(strings.TrimLeft(text, "+-"), mark)
	if !more || group == "" || len(group) > 3 || group[0] == '0' || strings.Trim(group, digits) != "" {
		return false
	}
	for more {
		if group, rest, more = strings.Cut(rest, mark); !more && strings.IndexAny(group, ".,") == 3 {
			group = group[:3]
		}
		if len(group) != 3 || strings.Trim(group, digits) != "" {
			return false
		}
	}
	return true
}

// ungroup removes thousands marks. It returns the decimal mark that the text
// implies, if any; or, for the likes of 1,234, its only mark and unclear.
func ungroup(text string) (plain string, mark byte, unclear bool) {
	text = asciiMinus(text)
	if strings.Trim(text, digits+"+-.,") != "" {
		for _, gap := range []string{" ", "'", "’", "\u00a0", "\u2009", "\u202f"} {
			if isGrouped(text, gap) {
				text = strings.ReplaceAll(text, gap, "")
			}
		}
	}
	at := strings.IndexAny(text, ".,")
	if at < 0 {
		return text, 0, false
	}
	first := text[at : at+1]
	if grouped := isGrouped(text, first); !grouped || len(text) == at+4 {
		return text, first[0], grouped
	}
	return strings.ReplaceAll(text, first, ""), strings.Replace(".,", first, "", 1)[0], false
}

func (s *numberStyle) learn(text string) {
	text, _ = cutUnit(text, 1)
	if plain, mark, unclear := ungroup(text); !unclear && isNumber(plain) {
		s.point, s.comma, s.whole = s.point || mark == '.', s.comma || mark == ',', s.whole || mark == 0
	}
}

// cutUnit takes a unit off the end of the text, and returns its metres in place of the given ones.
func cutUnit(text string, metres float64) (string, float64) {
	number := strings.TrimRight(text, "cfkmt")
	if u := unitOfWord[text[len(number):]]; u.metres > 0 {
		return strings.TrimSpace(number), u.metres
	}
	return text, metres
}

// readLength returns metres, given those in the column's unit.
func (s *numberStyle) readLength(text string, metres float64) (float64, error) {
	text, metres = cutUnit(text, metres)
	plain, mark, unclear := ungroup(text)
	if unclear {
		asDecimal, asThousands := mark == '.' && s.point || mark == ',' && s.comma, mark == '.' && s.comma || mark == ',' && s.point
		switch {
		case asDecimal && !asThousands, !asThousands && mark == s.native:
		case asThousands && !asDecimal:
			plain = strings.Replace(plain, string(mark), "", 1)
			s.assume(text, "a thousands mark")
		case !asThousands && !s.whole: // every length in the file has three decimals
			s.assume(text, "a decimal mark")
		default:
			return 0, fmt.Errorf("%s could hold a decimal mark or a thousands mark: save the file without thousands marks", input.Quote(text))
		}
	}
	value, err := readDecimal(plain)
	if err != nil && strings.Trim(plain, digits+"+-.,") == "" && strings.Count(plain, ".")+strings.Count(plain, ",") > 1 && hasDigit(plain) {
		return 0, fmt.Errorf("%s is not a clear number", input.Quote(text))
	}
	return value * metres, err
}

func (s *numberStyle) assume(text, meaning string) {
	if s.assumed == "" {
		s.assumed = fmt.Sprintf("read numbers such as %s as having %s", input.Quote(text), meaning)
	}
}
