package sites

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
)

// errNoNumber is for a cell that is empty or plainly not a number, such as "n/a".
// Its row is skipped; a number that could be misread stops the import instead.
var errNoNumber = errors.New("no number")

func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

func isNumber(text string) bool {
	_, err := readDecimal(strings.TrimSpace(text))
	return err == nil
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

var sexagesimal = regexp.MustCompile(`^([NSEW]?) ?([-+]?)([\d.,]+) ?(?:[°º] ?(?:([\d.,]+) ?['′’] ?(?:([\d.,]+) ?(?:["″”]|'')? ?)?)?)?([NSEW]?)$`)

// readDegrees reads 42.36, 42,36, 71.1° W or 42°21'55"N. The hemispheres are the
// letters for plus and minus.
func readDegrees(text, hemispheres string) (float64, error) {
	if value, err := readDecimal(text); err == nil || !hasDigit(text) {
		return value, err
	}
	parts := sexagesimal.FindStringSubmatch(strings.ToUpper(asciiMinus(text)))
	if parts == nil {
		return 0, errNoNumber
	}
	unclear := fmt.Errorf("%s is not a clear number of degrees %c or %c", input.Quote(text), hemispheres[0], hemispheres[1])
	letter, sign, degrees := parts[1]+parts[6], parts[2], 0.0
	for i, part := range parts[3:6] {
		if part == "" {
			continue
		}
		value, err := readDecimal(part)
		if err != nil || i > 0 && value > 60 {
			return 0, unclear
		}
		degrees += value / math.Pow(60, float64(i))
	}
	if len(letter) > 1 || !strings.Contains(hemispheres, letter) || letter != "" && sign != "" {
		return 0, unclear
	}
	if sign == "-" || letter == hemispheres[1:] {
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

var (
	spacedGroups = regexp.MustCompile(`^[-+]?\d{1,3}([ '’\x{a0}\x{202f}\x{2009}]\d{3})+([.,]\d*)?$`)
	markedGroups = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:(,\d{3})+(?:\.\d*)?|(\.\d{3})+(?:,\d*)?)$`)
	lengthUnit   = regexp.MustCompile(`^(.*\d)\s?(m|km|cm|mm|ft)$`)
)

// ungroup removes thousands marks. It returns the decimal mark that the text
// implies, if any; or, for the likes of 1,234, its only mark and unclear.
func ungroup(text string) (plain string, mark byte, unclear bool) {
	text = asciiMinus(text)
	if len(text) > 4 && spacedGroups.MatchString(text) {
		text = strings.Map(func(r rune) rune {
			if r == ' ' || r == '\'' || r > 127 {
				return -1
			}
			return r
		}, text)
	}
	at := strings.IndexAny(text, ".,")
	if at < 0 {
		return text, 0, false
	}
	first := text[at]
	if len(text) < at+4 || !markedGroups.MatchString(text) {
		return text, first, false
	}
	if len(text) == at+4 {
		return text, first, true
	}
	return strings.ReplaceAll(text, string(first), ""), '.' + ',' - first, false
}

func (s *numberStyle) learn(text string) {
	text, _ = cutUnit(text, 1)
	if plain, mark, unclear := ungroup(text); !unclear && isNumber(plain) {
		s.point, s.comma, s.whole = s.point || mark == '.', s.comma || mark == ',', s.whole || mark == 0
	}
}

func cutUnit(text string, metres float64) (string, float64) {
	if strings.HasSuffix(text, "m") || strings.HasSuffix(text, "t") {
		if parts := lengthUnit.FindStringSubmatch(text); parts != nil {
			return parts[1], metresIn[parts[2]]
		}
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
	if err != nil && strings.Trim(plain, "+-0123456789.,") == "" && strings.Count(plain, ".")+strings.Count(plain, ",") > 1 && hasDigit(plain) {
		return 0, fmt.Errorf("%s is not a clear number", input.Quote(text))
	}
	return value * metres, err
}

func (s *numberStyle) assume(text, meaning string) {
	if s.assumed == "" {
		s.assumed = fmt.Sprintf("read numbers such as %s as having %s", input.Quote(text), meaning)
	}
}
