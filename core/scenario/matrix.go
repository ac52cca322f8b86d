package scenario

import (
	"fmt"
	"math"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
)

// matrixShape describes a key that has a row for each AP.
type matrixShape struct {
	key, columnNoun       string
	rows                  int
	mostRows, mostColumns int
	allowed               bounds
	nullable              bool // null is then −Inf
}

func (m matrixShape) parse(value gjson.Result) ([][]float64, error) {
	rows := []gjson.Result{value}
	// MATLAB writes a one-row matrix as a flat list; a one-column one needs no help.
	if m.rows != 1 || value.Get("0").IsArray() {
		var ok bool
		if rows, ok = input.Elements(value, m.mostRows); !ok {
			return nil, fmt.Errorf("%s has more rows than the limit of %d APs", m.key, m.mostRows)
		}
	}
	matrix := make([][]float64, len(rows))
	for l, row := range rows {
		cells, ok := input.Elements(row, m.mostColumns)
		if !ok {
			return nil, fmt.Errorf("%s[%d] has more values than the limit of %d %s", m.key, l, m.mostColumns, m.columnNoun)
		}
		matrix[l] = make([]float64, len(cells))
		for i, cell := range cells {
			switch {
			case cell.Type == gjson.Null && m.nullable:
				matrix[l][i] = math.Inf(-1)
			case cell.Type == gjson.Number && !math.IsInf(cell.Num, 0):
				matrix[l][i] = cell.Num
			default:
				return nil, m.allowed.refuse(fmt.Sprintf("%s[%d][%d]", m.key, l, i), input.Clip(cell.Raw))
			}
		}
	}
	return matrix, nil
}
