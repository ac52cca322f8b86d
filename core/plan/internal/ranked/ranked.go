// Package ranked keeps the APs from which users receive the most power when all are on.
package ranked

import (
	"github.com/cellwake/cellwake/core/plan/internal/referee"
	"github.com/cellwake/cellwake/core/plan/internal/sets"
	"github.com/cellwake/cellwake/core/power"
)

// New returns the method.
func New() referee.Decider { return sets.FromAllOn(decide) }

func decide(t *sets.Trier, rows []*power.Row, allOn sets.Set) ([]int, error) {
	received := make([]float64, len(rows))
	for l, powers := range allOn.RhoW {
		for k, b := range rows[l].B {
			received[l] += powers[k] * b * b
		}
	}
	return t.ServeBestRanked(received, referee.ReasonReceived, allOn)
}
