package power_test

import (
	"math"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/power"
)

func TestMalformedRowsAreErrors(t *testing.T) {
	for want, row := range map[string]*channel.Row{
		"2×2 of V, for 2 users, not 2 and 3": {B: []float64{9, 9}, V: []float64{1, 1, 1}},
		"V[2] must be a finite number":       {B: []float64{9, 9}, V: []float64{1, 1, math.NaN(), 1}},
	} {
		rows, solver := []*channel.Row{row}, power.NewSolver([]float64{1, 1}, 1)
		_, ofP2 := solver.LeastPower(t.Context(), rows)
		_, ofP3 := solver.Slacks(t.Context(), rows)
		_, ofMaxMin := power.MaxMinSE(t.Context(), rows, 1)
		for _, err := range []error{ofP2, ofP3, ofMaxMin} {
			testcase.WantError(t, err, want)
		}
	}
	if got := power.AchievedSE([]*channel.Row{{B: []float64{1}}}, [][]float64{{1}}); got != nil {
		t.Errorf("got %v", got)
	}
}
