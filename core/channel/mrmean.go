package channel

import (
	"context"
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// meanRatio is maximum ratio with a norm of 1 on average: w = ĥ/√E‖ĥ‖².
type meanRatio struct{ matchedBeams }

func (m *meanRatio) fill(_ context.Context, row *Row, at site) error {
	m.match(row, at, false, func(estimated, _ float64) (mean, variance float64, beam []float64) {
		return math.Sqrt(estimated), kernel.Dot(m.channel, m.estimate), m.estimate
	})
	return nil
}
