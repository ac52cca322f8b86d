package traffic

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// scaleOfUnit returns what a unit such as kb/s, MiB, k or % multiplies by. Only ratios matter, so a byte is 8 and anything counted is 1.
func scaleOfUnit(unit string) (scale float64, known bool) {
	lower := strings.ToLower(unit)
	if lower == "" || lower == "%" || countWords[lower] {
		return 1, true
	}
	scale = 1
	if power := strings.IndexByte("kmgt", lower[0]) + 1; power > 0 {
		if scale, unit = math.Pow(1000, float64(power)), unit[1:]; strings.HasPrefix(lower[1:], "i") {
			scale, unit = math.Pow(1024, float64(power)), unit[1:]
		}
	}
	amount, _, _ := strings.Cut(unit, "/")
	switch strings.TrimSuffix(strings.ToLower(amount), "ps") {
	case "b":
		if amount[0] == 'B' {
			scale *= 8
		}
	case "byte", "bytes", "o":
		scale *= 8
	case "", "bit", "bits", "p":
	default:
		return 0, false
	}
	return scale, true
}

func cutUnit(text string) (number, unit string) {
	end := strings.LastIndexAny(text, table.Digits) + 1
	return text[:end], strings.TrimSpace(strings.TrimPrefix(text[end:], "."))
}

// counter reads the counts of a table.
type counter struct {
	style table.NumberStyle
	// strangeUnit is the one unit that is not known. All cells may have it, but no two can be compared.
	strangeUnit string
}

func newCounter(t *table.Table, columns []int) *counter {
	c := &counter{style: table.NumberStyle{Native: '.', Counts: true}}
	if t.Delimiter == ';' || t.Width() == 1 && t.Share(0, func(cell string) bool { return strings.Contains(cell, ",") }) > 0.9 {
		c.style.Native = ','
	}
	for _, record := range t.Sample {
		for _, column := range columns {
			number, _ := cutUnit(table.Cell(record, column))
			c.style.Learn(number)
		}
	}
	return c
}

func notACount(text string) error {
	return fmt.Errorf("a count must be a number from 0 up, not %s", input.Quote(text))
}

// read returns table.ErrNoNumber for a cell that has no digit.
func (c *counter) read(text string) (float64, error) {
	if !table.HasDigit(text) || strings.HasPrefix(text, "#") {
		return 0, table.ErrNoNumber
	}
	number, unit := cutUnit(text)
	count, err := c.style.Read(number)
	if err == table.ErrNoNumber || err == nil && !(count >= 0 && count < 1e100) {
		return 0, notACount(text)
	}
	scale, known := scaleOfUnit(unit)
	if !known {
		if scale, c.strangeUnit = 1, cmp.Or(c.strangeUnit, unit); !strings.EqualFold(unit, c.strangeUnit) {
			return 0, fmt.Errorf("the units %s and %s cannot be compared: give all counts in one", input.Quote(c.strangeUnit), input.Quote(unit))
		}
	}
	return count * scale, err
}

// isAmount holds for a number with any unit, and isCount for one with a known unit.
func isAmount(cell string) bool {
	number, unit := cutUnit(strings.TrimSpace(cell))
	_, err := (&table.NumberStyle{Native: '.'}).Read(number)
	return err == nil && len(unit) < 16
}

func isCount(cell string) bool {
	_, unit := cutUnit(strings.TrimSpace(cell))
	_, known := scaleOfUnit(unit)
	return known && isAmount(cell)
}
