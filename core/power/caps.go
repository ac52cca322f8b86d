package power

import (
	"context"
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// capSearch prices the APs' caps. It maximises the concave
//
//	g(μ) = Σλ(μ) − P_max·Σμ,  μ ≥ 0,
//
// whose gradient is each AP's power less P_max, by damped Newton steps. Nearly
// always μ = 0 is the answer and no step is taken.
type capSearch struct {
	rho, power []float64 // at the dual's current weights

	// The last accepted point, and g's curvature there among the free APs:
	// those that have a price or need one.
	base struct{ weight, lambda, power []float64 }
	free []int
	// curvature is −∇²g, |free|².
	curvature []float64

	d, response, shifts, move []float64
	pinned                    []bool
	lu                        kernel.LU
}

func (c *capSearch) solve(ctx context.Context, p *dual, capW float64) (feasible bool, err error) {
	const (
		maxSteps     = 300
		firstDamping = 1e-3
		leastDamping = 1e-15
		stalled      = 1e9 // damping under which a step is lost in rounding
	)
	evaluate := func() bool {
		if feasible, err = p.solve(ctx, capW); feasible {
			p.allocate(c.rho, c.power)
		}
		return feasible
	}
	if !evaluate() || c.settled(p, capW) {
		return feasible, err
	}
	// On a large set a Newton step takes minutes. Raising each price with its AP's
	// excess takes none, and soon finds the certificate of an impossible target.
	const largeSet, plainSteps = 2e6, 25
	for step := 0; step < plainSteps && Effort(p.rows) > largeSet; step++ {
		for l, power := range c.power {
			p.weight[l] = max(1, p.weight[l]*math.Pow(power/capW, 0.75))
		}
		if !evaluate() || c.settled(p, capW) {
			return feasible, err
		}
	}
	c.accept(p, capW)
	damping := firstDamping
	for step := 0; step < maxSteps && damping < stalled; step++ {
		if !c.step(p, capW, damping) {
			damping *= 10
			continue
		}
		if !evaluate() || c.settled(p, capW) {
			return feasible, err
		}
		if c.improved(p, capW) {
			c.accept(p, capW)
			damping = max(damping/10, leastDamping)
		} else {
			damping *= 30
		}
	}
	// Rounding hides any further gain. The caller's check of the targets
	// decides whether this point will do.
	copy(p.weight, c.base.weight)
	copy(p.lambda, c.base.lambda)
	evaluate()
	return feasible, err
}

// settled reports whether no AP is over its cap, and every priced one is at it.
func (c *capSearch) settled(p *dual, capW float64) bool {
	for l, power := range c.power {
		if power > capW*(1+capTol) || p.weight[l] > 1 && power < capW*(1-capTol) {
			return false
		}
	}
	return true
}

// improved reports whether g rose from the base. Near the top, g's values drown
// in rounding long before its gradients do, so those then decide.
func (c *capSearch) improved(p *dual, capW float64) bool {
	value, base := kernel.Sum(p.lambda), kernel.Sum(c.base.lambda)
	rise, bySlopes := value-base, 0.0
	for l, weight := range p.weight {
		change := weight - c.base.weight[l]
		rise -= capW * change
		bySlopes += change * ((c.power[l]+c.base.power[l])/2 - capW)
	}
	if math.Abs(rise) > 1e-6*base {
		return rise > 0
	}
	return bySlopes > 0
}

// accept makes the current point the base.
func (c *capSearch) accept(p *dual, capW float64) {
	c.base.weight = append(c.base.weight[:0], p.weight...)
	c.base.lambda = append(c.base.lambda[:0], p.lambda...)
	c.base.power = append(c.base.power[:0], c.power...)
	c.free = c.free[:0]
	for l, power := range c.power {
		if p.weight[l] > 1 || power > capW {
			c.free = append(c.free, l)
		}
	}
	c.measureCurvature(p)
}

// measureCurvature uses −∇²g = 2·Σ ρ·d·(δ ln d[l,i] − δ ln λ_i)², a sum of
// squares that cancels nothing. δ is the response to one AP's price.
func (c *capSearch) measureCurvature(p *dual) {
	users, free, pairs := len(p.gamma), len(c.free), p.rows[0].Shared
	size := len(p.u) + 2*len(pairs)
	c.response, c.curvature = kernel.Resize(c.response, free*size), kernel.Resize(c.curvature, free*free)
	c.d, c.shifts = kernel.Resize(c.d, len(p.u)), kernel.Resize(c.shifts, free*users)
	for l, row := range p.rows {
		fillCosts(c.d[l*users:][:users], row, p.lambda, p.weight[l])
	}
	isShared := make([]bool, users)
	for _, pair := range pairs {
		isShared[pair.Beam] = true
	}
	responses, shifts := matrix(c.response, size), matrix(c.shifts, users)
	for f, priced := range c.free {
		shift := shifts[f] // δλ
		for i, u := range p.u[priced*users:][:users] {
			shift[i] = p.gain[i] * u * u
		}
		p.lu.Solve(shift)
		clear(responses[f][len(p.u):])
		for l, row := range p.rows {
			change := responses[f][l*users:][:users] // δd
			kernel.MulVec(change, row.V, shift)
			for i := range change {
				if l == priced {
					change[i]++
				}
				if d := c.d[l*users+i]; !isShared[i] {
					change[i] = math.Sqrt(2*c.rho[l*users+i]*d) * (change[i]/d - shift[i]/p.lambda[i])
				}
			}
		}
	}
	if shared, ok := p.beams.(*sharedBeams); ok {
		shared.respond(&p.aiming, c.rho, responses, shifts)
	}
	for f, response := range responses {
		kernel.MulVec(c.curvature[f*free:][:f+1], c.response, response)
		for g := range f {
			c.curvature[g*free+f] = c.curvature[f*free+g]
		}
	}
}

// step sets the weights to a damped Newton step from the base. A price that
// the step would make negative is pinned at 0, and the rest solved again.
func (c *capSearch) step(p *dual, capW, damping float64) bool {
	free := len(c.free)
	c.move, c.pinned = kernel.Resize(c.move, free), kernel.Resize(c.pinned, free)
	clear(c.pinned)
	c.lu.Reset(free)
	for again := true; again; {
		for f, l := range c.free {
			row := c.lu.Row(f)
			if c.pinned[f] {
				clear(row)
				row[f], c.move[f] = 1, 1-c.base.weight[l]
				continue
			}
			copy(row, c.curvature[f*free:])
			row[f] += damping * max(c.base.power[l], capW) / c.base.weight[l]
			c.move[f] = c.base.power[l] - capW
		}
		if !c.lu.FactorPositive() {
			return false
		}
		c.lu.Solve(c.move)
		again = false
		for f, l := range c.free {
			if !c.pinned[f] && c.base.weight[l]+c.move[f] < 1 {
				c.pinned[f], again = true, true
			}
		}
	}
	copy(p.weight, c.base.weight)
	copy(p.lambda, c.base.lambda)
	for f, l := range c.free {
		p.weight[l] += c.move[f]
		if c.pinned[f] {
			p.weight[l] = 1
		}
	}
	return true
}
