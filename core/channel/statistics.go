package channel

import (
	"github.com/cellwake/cellwake/core/internal/stats"
	"github.com/cellwake/cellwake/core/scenario"
)

// givenPairs lists those whose c is not 0 at every AP.
func givenPairs(given *scenario.Statistics) (pairs []stats.Pair) {
	if given == nil || given.C == nil {
		return nil
	}
	for i := range given.B[0] {
		for k := range given.B[0] {
			for l := range given.B {
				if given.C.Re[l][k][i] != 0 || given.C.Im[l][k][i] != 0 {
					pairs = append(pairs, stats.Pair{User: k, Beam: i})
					break
				}
			}
		}
	}
	return pairs
}

func givenRow(given *scenario.Statistics, ap int, shared []stats.Pair) *Row {
	const leastMean = 1e-60 // stands for a blocked link, since the solvers divide by b
	row := newRow(len(given.B[ap]), shared)
	for k, variances := range given.V[ap] {
		row.B[k] = max(given.B[ap][k], leastMean)
		for i, v := range variances {
			row.Leak(i)[k] = v
		}
	}
	for j, pair := range shared {
		row.C[j] = complex(given.C.Re[ap][pair.User][pair.Beam], given.C.Im[ap][pair.User][pair.Beam])
	}
	return row
}
