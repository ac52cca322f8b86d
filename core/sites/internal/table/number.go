package table

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
)

// ErrNoNumber is for a cell that is empty or plainly not a number, such as "n/a".
// Its row is skipped; a number that could be misread stops the import instead.
var ErrNoNumber = errors.New("no number")

const Digits = "0123456789"

func HasDigit(text string) bool { return strings.ContainsAny(text, Digits) }

func IsNumber(text string) bool {
	_, err := Decimal(strings.TrimSpace(text))
	return err == nil
}

// Decimal reads a number with a decimal point or comma, and no grouping.
func Decimal(text string) (float64, error) {
	if !HasDigit(text) || strings.ContainsAny(text, "xX_") {
		return 0, ErrNoNumber
	}
	value, err := strconv.ParseFloat(strings.Replace(ASCIIMinus(text), ",", ".", 1), 64)
	if err != nil {
		return 0, ErrNoNumber
	}
	return value, nil
}

// Decimals counts those in the shortest way to write a number.
func Decimals(value float64) int {
	_, fraction, _ := strings.Cut(strconv.FormatFloat(value, 'f', -1, 64), ".")
	return len(fraction)
}

func ASCIIMinus(text string) string {
	for _, minus := range []string{"−", "–"} {
		if rest, ok := strings.CutPrefix(text, minus); ok {
			return "-" + rest
		}
	}
	return strings.TrimPrefix(text, "'") // how spreadsheets mark text
}

// NumberStyle settles whether a number such as 1,234 has a decimal mark or a
// thousands mark, from the others in its file.
type NumberStyle struct {
	Native              byte // the decimal mark that goes with the delimiter
	Counts              bool // among whole counts, 1,234 is one too
	point, comma, whole bool // seen for certain: each decimal mark; a bare whole number
	// Assumed is a note on the first number whose mark was guessed.
	Assumed string
}

// isGrouped reports whether a mark parts the text's digits into thousands.
func isGrouped(text, mark string) bool {
	group, rest, more := strings.Cut(strings.TrimLeft(text, "+-"), mark)
	if !more || group == "" || len(group) > 3 || group[0] == '0' || strings.Trim(group, Digits) != "" {
		return false
	}
	for more {
		if group, rest, more = strings.Cut(rest, mark); !more && strings.IndexAny(group, ".,") == 3 {
			group = group[:3]
		}
		if len(group) != 3 || strings.Trim(group, Digits) != "" {
			return false
		}
	}
	return true
}

// ungroup removes thousands marks. It returns the decimal mark that the text
// implies, if any; or, for the likes of 1,234, its only mark and unclear.
func ungroup(text string) (plain string, mark byte, unclear bool) {
	text = ASCIIMinus(text)
	if strings.Trim(text, Digits+"+-.,") != "" {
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

// Learn takes in what a number shows of the style.
func (s *NumberStyle) Learn(text string) {
	if plain, mark, unclear := ungroup(text); !unclear && IsNumber(plain) {
		s.point, s.comma, s.whole = s.point || mark == '.', s.comma || mark == ',', s.whole || mark == 0
	}
}

// Read reads a number that may have thousands marks.
func (s *NumberStyle) Read(text string) (float64, error) {
	plain, mark, unclear := ungroup(text)
	if unclear {
		asDecimal, asThousands := mark == '.' && s.point || mark == ',' && s.comma, mark == '.' && s.comma || mark == ',' && s.point
		switch {
		case asDecimal && !asThousands, !asThousands && mark == s.Native:
		case asThousands && !asDecimal, s.Counts && s.whole && !asDecimal:
			plain = strings.Replace(plain, string(mark), "", 1)
			s.assume(text, "a thousands mark")
		case !asThousands && !s.whole: // every number in the file has three decimals
			s.assume(text, "a decimal mark")
		default:
			return 0, fmt.Errorf("%s could hold a decimal mark or a thousands mark: save the file without thousands marks", input.Quote(text))
		}
	}
	value, err := Decimal(plain)
	if err != nil && strings.Trim(plain, Digits+"+-.,") == "" && strings.Count(plain, ".")+strings.Count(plain, ",") > 1 && HasDigit(plain) {
		return 0, fmt.Errorf("%s is not a clear number", input.Quote(text))
	}
	return value, err
}

func (s *NumberStyle) assume(text, meaning string) {
	if s.Assumed == "" {
		s.Assumed = fmt.Sprintf("read numbers such as %s as having %s", input.Quote(text), meaning)
	}
}
