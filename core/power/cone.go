package power

import (
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// cone is one second-order cone {u: u₀ ≥ ‖u₁…‖} of a primal-dual interior-point
// method with Nesterov–Todd scaling. In one dimension it is u₀ ≥ 0.
//
// The scaling W takes the dual point z and the primal point s to one point
// λ = Wz = W⁻¹s. With J = diag(1, −I), W⁻² = (2wwᵀ − J)/η².
type cone struct {
	z      []float64
	w      []float64
	lambda []float64
	// ds and dz hold the step, scaled like λ. Between solves, dz holds their sum.
	ds, dz []float64
	eta    float64
	size   float64 // √(λ₀² − ‖λ₁…‖²)
}

const vectorsPerCone = 5

// carve gives the cone its vectors from memory, and returns what is left.
func (c *cone) carve(memory []float64, dimension int) []float64 {
	for _, vector := range [vectorsPerCone]*[]float64{&c.z, &c.w, &c.lambda, &c.ds, &c.dz} {
		*vector, memory = memory[:dimension], memory[dimension:]
	}
	return memory
}

// hyperbolicNorm returns √(u₀² − ‖u₁…‖²), and NaN outside the cone.
func hyperbolicNorm(u []float64) float64 {
	tail := math.Sqrt(kernel.Dot(u[1:], u[1:]))
	return math.Sqrt(u[0]-tail) * math.Sqrt(u[0]+tail)
}

// centre sets z so that (s, z) is on the central path with sᵀz = gap.
func (c *cone) centre(s []float64, gap float64) {
	norm := hyperbolicNorm(s)
	for j, value := range s {
		c.z[j] = -gap / norm / norm * value
	}
	c.z[0] = -c.z[0]
}

// rescale computes the scaling at the primal point s, and returns sᵀz: NaN if
// rounding has put either point outside the cone.
func (c *cone) rescale(s []float64) (gap float64) {
	z, w, lambda := c.z[:len(s)], c.w[:len(s)], c.lambda[:len(s)]
	sNorm, zNorm := hyperbolicNorm(s), hyperbolicNorm(z)
	if !(sNorm > 0 && zNorm > 0) {
		return math.NaN()
	}
	c.eta, c.size = math.Sqrt(sNorm/zNorm), math.Sqrt(sNorm*zNorm)
	gap = max(kernel.Dot(s, z), sNorm*zNorm)
	half := math.Sqrt((1 + gap/(sNorm*zNorm)) / 2) // cosh of half the angle between s and z
	s0, z0 := s[0]/sNorm, z[0]/zNorm
	ws, wz := 1/(2*half*sNorm), 1/(2*half*zNorm)
	common := c.size / (s0 + z0 + 2*half)
	ls, lz := common*(half+z0)/sNorm, common*(half+s0)/zNorm
	for j, value := range s {
		w[j] = wz*z[j] - ws*value
		lambda[j] = ls*value + lz*z[j]
	}
	w[0], lambda[0] = (s0+z0)/(2*half), c.size*half
	return gap
}

// unscale sets out to W⁻¹u. The two may be the same slice.
func (c *cone) unscale(out, u []float64) {
	out, w := out[:len(u)], c.w[:len(u)]
	inverse, tail := 1/c.eta, kernel.Dot(w[1:], u[1:])
	head, along := w[0]*u[0]+tail, (u[0]+tail/(1+w[0]))*inverse
	for j, value := range u {
		out[j] = value*inverse + along*w[j]
	}
	out[0] = head * inverse
}

// aimAtBoundary asks of the next step that it close the gap.
func (c *cone) aimAtBoundary() {
	for j, value := range c.lambda {
		c.dz[j] = -value
	}
}

// aimAtCentre asks of the next step that it reach the central path at the given
// gap, allowing for the second-order term of the step at hand (Mehrotra's corrector):
// λ∘(λ + sum) = gap·e − ds∘dz, where u∘v = (uᵀv, u₀v₁… + v₀u₁…).
func (c *cone) aimAtCentre(gap float64) {
	ds, dz, lambda := c.ds, c.dz[:len(c.ds)], c.lambda[:len(c.ds)]
	head, ds0, dz0 := gap-kernel.Dot(ds, dz), ds[0], dz[0]
	tail := -ds0*kernel.Dot(lambda[1:], dz[1:]) - dz0*kernel.Dot(lambda[1:], ds[1:])
	first, inverse := (lambda[0]*head-tail)/(c.size*c.size), 1/lambda[0]
	a, b, pull := -ds0*inverse, -dz0*inverse, first*inverse+1
	for j, value := range ds {
		dz[j] = a*dz[j] + b*value - pull*lambda[j]
	}
	dz[0] = first - lambda[0]
}

// split takes the primal step, already in ds but unscaled, leaves the rest of
// the sum to dz, and returns the longest step that keeps both in the cone.
func (c *cone) split() (longest float64) {
	c.unscale(c.ds, c.ds)
	kernel.AddScaled(c.dz, -1, c.ds)
	return 1 / max(c.outwardSpeed(c.ds), c.outwardSpeed(c.dz), 0)
}

// outwardSpeed is 1 over the step along d that takes λ to the boundary.
func (c *cone) outwardSpeed(d []float64) float64 {
	head := (c.lambda[0]*d[0] - kernel.Dot(c.lambda[1:], d[1:])) / c.size
	tail := math.Sqrt(max(0, head*head-d[0]*d[0]+kernel.Dot(d[1:], d[1:])))
	return (tail - head) / c.size
}
