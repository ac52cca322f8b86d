package place

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// readMeasure reads a length or an angle in any form, roughly: enough to tell what a column holds.
func readMeasure(text string) (float64, error) {
	text = strings.TrimSpace(text)
	if value, err := table.Decimal(text); err == nil || !table.HasDigit(text) || len(text) > 60 {
		return value, err
	}
	for _, hemispheres := range []string{"NS", "EW"} {
		if value, err := readDegrees(text, hemispheres); err == nil && strings.ContainsAny(text, ".,°º") {
			return value, nil
		}
	}
	return readLength(&table.NumberStyle{Native: '.'}, text, 1)
}

func isMeasure(text string) bool {
	_, err := readMeasure(text)
	return err == nil
}

func isWhole(text string) bool {
	value, err := table.Decimal(strings.TrimRight(text, "°º"))
	return err == nil && value == math.Trunc(value)
}

var hemisphereOfWord = table.WordMap(map[string]string{
	"N NORTH NORD": "N", "S SOUTH SUD": "S", "E EAST EST": "E", "W WEST OUEST": "W",
})

// hemisphereSign returns 1 or −1 for the likes of N and South, and 0 for anything else.
func hemisphereSign(text, hemispheres string) int {
	return map[string]int{hemispheres[:1]: 1, hemispheres[1:]: -1}[hemisphereOfWord[strings.ToUpper(text)]]
}

func readTarget(text string) (float64, error) {
	if text = strings.TrimSpace(text); text == "" {
		return 0, nil
	}
	if value, err := table.Decimal(text); err == nil {
		text = strconv.FormatFloat(value, 'g', -1, 64)
	}
	s, err := scenario.Default().Set("target_se", text)
	return s.TargetSE, err
}

// readDegrees reads 42.36, 42,36, 71.1° W or 42°21'55"N. The hemispheres are the
// letters for plus and minus.
func readDegrees(text, hemispheres string) (float64, error) {
	if value, err := table.Decimal(text); err == nil || !table.HasDigit(text) {
		return value, err
	}
	const letters, marks = "NSEW", `°º'′’"″” `
	upper := strings.ToUpper(table.ASCIIMinus(text))
	signed := strings.Trim(upper, letters)
	letter, unsigned := strings.Replace(upper, signed, "", 1), strings.TrimLeft(signed, "+- ")
	if strings.Trim(unsigned, table.Digits+".,"+marks) != "" || letter == "" && !strings.ContainsAny(unsigned, "°º") {
		return 0, table.ErrNoNumber
	}
	unclear := fmt.Errorf("%s is not a clear number of degrees %c or %c", input.Quote(text), hemispheres[0], hemispheres[1])
	degrees := 0.0
	for i, part := range strings.FieldsFunc(unsigned, func(r rune) bool { return strings.ContainsRune(marks, r) }) {
		value, err := table.Decimal(part)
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

// cutUnit takes a unit off the end of the text, and returns its metres in place of the given ones.
func cutUnit(text string, metres float64) (string, float64) {
	number := strings.TrimRight(text, "cfkmt")
	if u := unitOfWord[text[len(number):]]; u.metres > 0 {
		return strings.TrimSpace(number), u.metres
	}
	return text, metres
}

// readLength returns metres, given those in the column's unit.
func readLength(style *table.NumberStyle, text string, metres float64) (float64, error) {
	text, metres = cutUnit(text, metres)
	value, err := style.Read(text)
	return value * metres, err
}
