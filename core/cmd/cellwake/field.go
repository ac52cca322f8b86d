package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// resultWithField is what solve --json --field prints.
type resultWithField struct {
	plan.Result
	Field struct {
		XM  []float64   `json:"x_m"`
		YM  []float64   `json:"y_m"`
		DBm [][]float64 `json:"dbm"`
	} `json:"field"`
}

func (in *invocation) fieldWriter(asJSON bool, text string) (resultWriter, error) {
	const mostCells = 1024
	cells, err := strconv.Atoi(text)
	if err != nil || cells < 1 || cells > mostCells {
		return nil, fmt.Errorf("--field must be a whole number from 1 to %d, not %s", mostCells, input.Quote(text))
	} else if !asJSON {
		return nil, errors.New("--field goes with --json")
	}
	return func(_ int, s scenario.Scenario, r plan.Result) error {
		if why := channel.FieldUnknown(s); why != "" {
			return badInput{errors.New("--field cannot be known here: " + why)}
		}
		network, err := channel.New(s)
		if err != nil {
			return err
		}
		field, err := network.Field(in.ctx, r.RhoW)
		if err != nil {
			return err
		}
		if len(r.Serving) == 0 {
			in.noteAtEnd("no AP serves, so the field is -300 dBm everywhere, which stands for none")
		}
		out, grid := resultWithField{Result: r}, channel.Grid{Region: s.Area(), Columns: cells, Rows: cells}
		for row := 0; row < cells && in.ctx.Err() == nil; row++ {
			dbm := make([]float64, cells)
			for column := range dbm {
				dbm[column] = field.DBm(grid.Centre(column, row))
			}
			x, y := grid.Centre(row, row)
			out.Field.XM, out.Field.YM, out.Field.DBm = append(out.Field.XM, x), append(out.Field.YM, y), append(out.Field.DBm, dbm)
		}
		if in.ctx.Err() != nil {
			return in.ctx.Err()
		}
		return json.NewEncoder(in.stdout).Encode(out)
	}, nil
}
