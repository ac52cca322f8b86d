package power_test

import (
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/power"
)

// Where the targets are impossible, each user's AP is that of the dual's last step, which depends on where it began.
func TestTheSlacksOfSmallCellsDoNotDependOnTheSolveBefore(t *testing.T) {
	for seed := range 30 {
		s := testcase.Network(7, 8, 2.5, seed)
		s.SmallCells = true
		rows, used := testcase.Rows(s), power.SolverFor(s)
		testcase.Must(used.LeastPower(t.Context(), rows[5:]))
		got, want := testcase.Must(used.Slacks(t.Context(), rows[:5])),
			testcase.Must(power.SolverFor(s).Slacks(t.Context(), rows[:5]))
		if slices.Max(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}
