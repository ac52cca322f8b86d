package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
)

// Filter keeps the rows that have a value in a column, which is a title or a number from 1.
type Filter struct {
	Column, Value string
}

type columnFilter struct {
	column int
	value  string
}

// SameValue holds for the same number, or the same text in any case.
func SameValue(a, b string) bool {
	a, b = strings.TrimSpace(a), strings.TrimSpace(b)
	if strings.EqualFold(a, b) {
		return true
	}
	x, xErr := Decimal(a)
	y, yErr := Decimal(b)
	return xErr == nil && yErr == nil && x == y
}

func (t *Table) passes(record []string) bool {
	return !slices.ContainsFunc(t.filters, func(f columnFilter) bool { return !SameValue(Cell(record, f.column), f.value) })
}

// where applies the filters whose columns the table has, and returns them and a note on each.
// It leaves a full sample of the rows that pass.
func (t *Table) where(filters []Filter) (applied []Filter, notes []string, err error) {
	for _, f := range filters {
		t.TakeSample(rowsSampled)
		c := t.Find(f.Column)
		if c == None {
			continue
		}
		var others Values
		kept, left := 0, 0
		t.Scan(func(record []string) {
			if SameValue(Cell(record, c), f.Value) {
				kept++
			} else {
				left++
				others.Add(Cell(record, c))
			}
		})
		if kept == 0 {
			return nil, nil, fmt.Errorf("no row has %s in %s, which holds %s", input.Quote(f.Value), t.Title(c), others)
		}
		applied, t.filters = append(applied, f), append(t.filters, columnFilter{c, f.Value})
		notes = append(notes, fmt.Sprintf("kept %s where %s is %s, and left out %d", Counted(kept, "row"), t.Title(c), input.Quote(f.Value), left))
	}
	t.TakeSample(rowsSampled)
	return applied, notes, nil
}

// Values is the first few different values of many, for a message.
type Values []string

// Add takes a value, unless it is known or there are enough.
func (v *Values) Add(value string) {
	if len(*v) <= mostListed && !slices.ContainsFunc(*v, func(known string) bool { return SameValue(known, value) }) {
		*v = append(*v, strings.Clone(value))
	}
}

func (v Values) String() string {
	var quoted []string
	for _, value := range v[:min(len(v), mostListed)] {
		quoted = append(quoted, input.Quote(value))
	}
	if len(v) > mostListed {
		return Listed(quoted) + " and more"
	}
	return Listed(quoted)
}
