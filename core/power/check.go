package power

import (
	"fmt"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/internal/stats"
)

// checkShapes returns an error unless there are rows, each for so many users.
func checkShapes(rows []*Row, users int) error {
	if len(rows) == 0 || users == 0 {
		return fmt.Errorf("there must be an AP and a user, not %d and %d", len(rows), users)
	}
	for l, row := range rows {
		if row == nil {
			return fmt.Errorf("row %d is nil", l)
		}
		if len(row.B) != users || len(row.V) != users*users {
			return fmt.Errorf("row %d must have %d values of B and %d×%[2]d of V, for %[2]d users, not %d and %d", l, users, len(row.B), len(row.V))
		}
		if len(row.C) != len(row.Shared) || !isSamePairs(row.Shared, rows[0].Shared) {
			return fmt.Errorf("row %d must have the same Shared pairs as the first, and a value of C for each", l)
		}
	}
	beam := 0
	for j, pair := range rows[0].Shared {
		if pair.Beam < beam || pair.User < 0 || max(pair.Beam, pair.User) >= users || pair.User == pair.Beam {
			return fmt.Errorf("pair %d of Shared must be two of the %d users, in order of their beams", j, users)
		}
		beam = pair.Beam
	}
	return nil
}

func isSamePairs(a, b []stats.Pair) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0] || slices.Equal(a, b))
}

// checkValues returns an error for a statistic that is negative or not finite.
func checkValues(rows []*Row) error {
	for l, row := range rows {
		for j, values := range [][]float64{row.B, row.V} {
			if i := slices.IndexFunc(values, func(value float64) bool { return !(value >= 0 && value <= math.MaxFloat64) }); i >= 0 {
				return fmt.Errorf("row %d: %c[%d] must be a finite number from 0, not %g: %w", l, "BV"[j], i, values[i], ErrNumerical)
			}
		}
	}
	return nil
}

func usersOf(rows []*Row) int {
	if len(rows) == 0 || rows[0] == nil {
		return 0
	}
	return len(rows[0].B)
}
