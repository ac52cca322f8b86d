package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// fieldOutput is what --field adds to a result.
type fieldOutput struct {
	XM  []float64   `json:"x_m"`
	YM  []float64   `json:"y_m"`
	DBm [][]float64 `json:"dbm"`
}

// fieldCells reads --field, and returns 0 without it.
func (in *invocation) fieldCells() (int, error) {
	const mostCells = 1024
	if !in.given("field") {
		return 0, nil
	}
	cells, err := strconv.Atoi(in.text("field"))
	if err != nil || cells < 1 || cells > mostCells {
		return 0, fmt.Errorf("--field must be a whole number from 1 to %d, not %s", mostCells, input.Quote(in.text("field")))
	}
	return cells, nil
}

func (in *invocation) fieldOf(s scenario.Scenario, r plan.Result, cells int) (*fieldOutput, error) {
	if why := channel.FieldUnknown(s); why != "" {
		return nil, badInput{errors.New("--field cannot be known here: " + why)}
	}
	network, err := channel.New(s)
	if err != nil {
		return nil, err
	}
	field, err := network.Field(in.ctx, r.RhoW)
	if err != nil {
		return nil, err
	}
	if len(r.Serving) == 0 {
		in.noteAtEnd("no AP serves, so the field is -300 dBm everywhere, which stands for none")
	}
	out, grid := new(fieldOutput), channel.Grid{Region: s.Area(), Columns: cells, Rows: cells}
	for row := range cells {
		if err := in.ctx.Err(); err != nil {
			return nil, err
		}
		dbm := make([]float64, cells)
		for column := range dbm {
			dbm[column] = field.DBm(grid.Centre(column, row))
		}
		x, y := grid.Centre(row, row)
		out.XM, out.YM, out.DBm = append(out.XM, x), append(out.YM, y), append(out.DBm, dbm)
	}
	return out, nil
}
