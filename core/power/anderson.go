package power

import (
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// anderson speeds up an iteration x ← f(x) by Anderson's method: it moves to the
// mix of recent f(x) whose residuals f(x) − x best cancel.
type anderson struct {
	size, steps             int
	lastImage, lastResidual []float64
	// The changes from one step to the next, in rings of andersonDepth rows.
	images, residuals []float64
	gram              [andersonDepth][andersonDepth]float64
	lu                kernel.LU
}

const andersonDepth = 6

func (a *anderson) reset(size int) {
	a.size, a.steps = size, 0
	a.lastImage, a.lastResidual = kernel.Resize(a.lastImage, size), kernel.Resize(a.lastResidual, size)
	a.images, a.residuals = kernel.Resize(a.images, andersonDepth*size), kernel.Resize(a.residuals, andersonDepth*size)
}

// advance replaces x, given f(x).
func (a *anderson) advance(x, image []float64) {
	const (
		// Far from the fixed point the mix is a wild guess, so it is kept short.
		longestLeap = 1.0
		ridge       = 1 + 1e-10
	)
	slot, depth := (a.steps+andersonDepth-1)%andersonDepth, min(a.steps, andersonDepth)
	newImage, newResidual := a.images[slot*a.size:][:a.size], a.residuals[slot*a.size:][:a.size]
	for j, value := range image {
		residual := value - x[j]
		newImage[j], newResidual[j] = value-a.lastImage[j], residual-a.lastResidual[j]
		a.lastImage[j], a.lastResidual[j] = value, residual
	}
	a.steps++

	kernel.MulVec(a.gram[slot][:depth], a.residuals, newResidual)
	a.lu.Reset(depth)
	for i := range depth {
		a.gram[i][slot] = a.gram[slot][i]
		copy(a.lu.Row(i), a.gram[i][:])
		a.lu.Row(i)[i] *= ridge
	}
	clear(x)
	if a.lu.FactorPositive() {
		var weights [andersonDepth]float64
		kernel.MulVec(weights[:depth], a.residuals, a.lastResidual)
		a.lu.Solve(weights[:depth])
		for i, weight := range weights[:depth] {
			kernel.AddScaled(x, -weight, a.images[i*a.size:])
		}
	}
	leap := longestLeap
	for _, value := range x {
		leap = max(leap, math.Abs(value))
	}
	kernel.Scale(x, longestLeap/leap)
	kernel.AddScaled(x, 1, image)
}
