package channel

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/sites/internal/array"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

var specialValues = map[string]float64{"-inf": math.Inf(-1), "-infinity": math.Inf(-1), "-∞": math.Inf(-1), "inf": math.Inf(1), "nan": math.NaN()}

func special(cell string) (float64, bool) {
	value, ok := specialValues[strings.ToLower(table.ASCIIMinus(strings.TrimSpace(cell)))]
	return value, ok
}

func isValue(cell string) bool {
	_, ok := special(cell)
	return ok || table.IsNumber(cell)
}

// readMatrix reads a bare matrix, from text or a workbook. It may have titles, and a first column of labels.
func readMatrix(name string, source *table.Source) (*array.Array, error) {
	hasNumbers := func(text string) int { return map[bool]int{true: 1}[table.FindByShape(text, isValue) != nil] }
	if err := source.Open(hasNumbers, 1); err != nil {
		return nil, err
	}
	t := table.FindByShape(source.Text, isValue)
	if t == nil || table.LooksLikeJSON(source.Text) {
		return nil, errors.New("it holds no matrix of numbers, and is no MAT-file, .npy or .npz")
	}
	t = t.UnderNumberedTitles()
	if err := source.Take(t); err != nil {
		return nil, err
	}
	var columns []int
	for c := range t.Width() {
		if t.Share(c, table.IsFilled) > 0 {
			columns = append(columns, c)
		} else if len(columns) > 0 {
			source.Note("ignored %s, which is empty", t.Title(c))
		}
	}
	for len(columns) > 1 && (!t.Mostly(columns[0], isValue) || countsRows(t, columns[0])) {
		source.Note("took %s for labels", t.Title(columns[0]))
		columns = columns[1:]
	}
	for len(columns) > 1 && t.Share(columns[len(columns)-1], isValue) == 0 {
		source.Note("ignored %s, which holds no numbers", t.Title(columns[len(columns)-1]))
		columns = columns[:len(columns)-1]
	}
	if slices.ContainsFunc(columns, func(c int) bool {
		return c < len(t.Titles) && isCoordinate[strings.ToLower(strings.TrimSpace(t.Titles[c]))]
	}) {
		return nil, errors.New("it has columns of coordinates, so it looks like a file of sites or a survey, and not a bare matrix")
	}
	values := array.Numbers{Kind: 'f', Size: 8, Step: 8, Order: binary.LittleEndian}
	err := t.EachRow(&source.Skipped, func(record []string, _ int) error {
		for _, c := range columns {
			cell := table.Cell(record, c)
			value, ok := special(cell)
			if number, err := table.Decimal(cell); err == nil {
				value = number
			} else if !ok {
				return fmt.Errorf("%s holds %s, which is not a number; write -Inf in dB, or 0, for a link that is not heard", t.Title(c), input.Quote(cell))
			}
			values.Data = binary.LittleEndian.AppendUint64(values.Data, math.Float64bits(value))
		}
		return nil
	})
	if err == nil && len(values.Data) == 0 {
		err = errors.New("it holds no matrix of numbers")
	}
	shape := []int{len(values.Data) / 8 / max(1, len(columns)), len(columns)}
	return &array.Array{Name: input.Clip(name), Shape: shape, Unpack: func() (re, im array.Numbers, err error) { return values, im, nil }}, err
}

var isCoordinate = table.WordSet("x y x_m y_m lat lon lng latitude longitude")

// countsRows knows the index that pandas and R write before each row.
func countsRows(t *table.Table, c int) bool {
	first := table.Cell(t.Sample[0], c)
	return t.IsIndex(c) && (first == "0" || first == "1")
}
