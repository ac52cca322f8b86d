package channel

import (
	"context"
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// maximumRatio is the paper's precoder: w = ĥ/‖ĥ‖.
type maximumRatio struct {
	matchedBeams
	omega []float64
}

func (m *maximumRatio) fill(_ context.Context, row *Row, at site) error {
	m.omega = kernel.Resize(m.omega, m.antennas)
	m.match(row, at, true, func(estimated, pilotNoise float64) (mean, variance float64, beam []float64) {
		unitMean := m.integrate()
		variance = estimated * (1 - unitMean*unitMean)
		for j, share := range m.omega {
			variance += m.errorAlong(j, pilotNoise) * share
		}
		return math.Sqrt(estimated) * unitMean, variance, m.omega
	})
	return nil
}

// integrate returns E‖ĥ‖ for an estimate whose powers φ sum to 1, and sets
// ω_j, the mean share of the unit-norm beam along eigenvector j. With
// f(t) = Π 1/(1+tφ_j) and q_j = φ_j/(1+tφ_j),
//
//	ω_j = ∫ q_j f dt    and    E‖ĥ‖ = ∫ Σq_j f / √(πt) dt,
//
// the second being the usual ∫(1−f) t^(−3/2) dt by parts, which cancels nothing.
func (m *maximumRatio) integrate() (mean float64) {
	phi, omega, quotient := m.estimate, m.omega[:len(m.estimate)], m.scaled[:len(m.estimate)]
	clear(omega)
	for _, node := range quadrature {
		f, sum := 1.0, 0.0
		for j, p := range phi {
			inverse := 1 / (1 + node.t*p)
			f *= inverse
			quotient[j] = p * inverse
			sum += quotient[j]
		}
		mean += sum * f * node.rootWeight
		kernel.AddScaled(omega, f*node.weight, quotient)
		if f < negligibleTail {
			break
		}
	}
	return mean
}

// negligibleTail ends the integrals: what remains of Σω beyond t is exactly f(t).
const negligibleTail = 1e-13

type quadratureNode struct{ t, weight, rootWeight float64 }

// quadrature is the trapezoid rule in u, with t = exp(u − exp(−u)): even in log t
// for large t, and quickly done with small t. Its error is near 1e-12.
var quadrature = func() (nodes []quadratureNode) {
	const step, first, last = 0.28, -4.2, 36.0
	for u := first; u < last; u += step {
		t := math.Exp(u - math.Exp(-u))
		weight := step * t * (1 + math.Exp(-u))
		nodes = append(nodes, quadratureNode{t, weight, weight / math.Sqrt(math.Pi*t)})
	}
	return nodes
}()
