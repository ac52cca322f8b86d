package power

import (
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// anderson speeds up an iteration x ← f(x) by Anderson's method: it moves to the
// mix of recent f(x) whose residuals f(x) − x best cancel.
type anderson struct {
	size, depth, steps      int
	lastImage, lastResidual []float64
	// The changes from one step to the next, in rings of depth rows.
	images, residuals []float64
	gram              [deepMix][deepMix]float64
	lu                kernel.LU
}

// How many past steps are mixed.
const shallowMix, deepMix = 6, 12

func (a *anderson) reset(size, depth int) {
	a.size, a.depth, a.steps = size, depth, 0
	a.lastImage, a.lastResidual = kernel.Resize(a.lastImage, size), kernel.Resize(a.lastResidual, size)
	a.images, a.residuals = kernel.Resize(a.images, depth*size), kernel.Resize(a.residuals, depth*size)
}

// advance replaces x, given f(x).
func (a *anderson) advance(x, image []float64) {
	const (
		// Far from the fixed point the mix is a wild guess, so it is kept short.
		longestLeap = 1.0
		ridge       = 1 + 1e-10
	)
	slot, depth := (a.steps+a.depth-1)%a.depth, min(a.steps, a.depth)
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
		var weights [deepMix]float64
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
