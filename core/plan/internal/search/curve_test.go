package search

import (
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

// Like users need a small cell each, and one cell is weaker. Only counting could show that it is needed, so P2 gives
// up, although the search among sets has all the work that it wants.
func TestACurveProvesNothingThatRestsOnAnUnprovenChoice(t *testing.T) {
	const aps, users = 15, 15
	s := testcase.Network(users, aps, 1, 1)
	s.SmallCells, s.MaxPowerW, s.Statistics = true, 1.1, new(scenario.Statistics)
	for range aps {
		s.Statistics.B = append(s.Statistics.B, slices.Repeat([]float64{1}, users))
		s.Statistics.V = append(s.Statistics.V, slices.Repeat([][]float64{slices.Repeat([]float64{1e-6}, users)}, users))
	}
	s.Statistics.B[aps-1] = slices.Repeat([]float64{0.97}, users)
	curve, wallProven, err := Curve(t.Context(), s, testcase.Rows(s), 1e15)
	if err != nil || len(curve) != 1 || curve[0].Proven || wallProven {
		t.Errorf("the wall's proof is %v, and the curve %+v; %v", wallProven, curve, err)
	}
}
