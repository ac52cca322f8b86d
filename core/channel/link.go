package channel

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// linkModel computes one link's statistics, reusing its workspace.
type linkModel struct {
	*array
	vectors, beamMatrix          []float64 // N×N
	values, phi, omega, quotient []float64 // N
	work                         []float64
}

func newLinkModel(antennas int, spreadRad float64) *linkModel {
	vector := func(n int) []float64 { return make([]float64, n*antennas) }
	return &linkModel{
		array:   newArray(antennas, spreadRad),
		vectors: vector(antennas), beamMatrix: vector(antennas),
		values: vector(1), phi: vector(1), omega: vector(1), quotient: vector(1), work: vector(3),
	}
}

// solve returns the mean and variance of hᴴw on one link. It fills covariance
// with the lags of R, and beam with the fold of W = E{wwᴴ}.
func (m *linkModel) solve(gain, angle, pilotNoise float64, covariance, beam []float64) (mean, variance float64) {
	n := m.antennas
	m.lags(covariance, angle)
	m.matrix(m.vectors, covariance)
	for j := range covariance {
		covariance[j] *= gain
	}
	if !(gonum.Implementation{}).Dsyev(lapack.EVCompute, blas.Upper, n, m.vectors, n, m.values, m.work, len(m.work)) {
		panic("channel: no eigenvalues for a finite symmetric matrix")
	}

	// Along eigenvector j the channel has power r, of which the estimate holds φ.
	var estimated float64
	for j, value := range m.values {
		r := gain * max(value, 0)
		m.values[j], m.phi[j] = r, r*(r/(r+pilotNoise))
		estimated += m.phi[j]
	}
	for j := range m.phi {
		m.phi[j] /= estimated
	}
	unitMean := m.integrate()

	variance = estimated * (1 - unitMean*unitMean)
	for j, r := range m.values {
		variance += r * (pilotNoise / (r + pilotNoise)) * m.omega[j] // the estimation error, r − φ
	}
	for row := range n {
		for j, u := range m.vectors[row*n:][:n] {
			m.quotient[j] = u * m.omega[j]
		}
		kernel.MulVec(m.beamMatrix[row*n+row:(row+1)*n], m.vectors[row*n:], m.quotient)
	}
	m.fold(beam, m.beamMatrix)
	return math.Sqrt(estimated) * unitMean, variance
}

// integrate returns E‖ĥ‖ for an estimate whose powers φ sum to 1, and sets
// ω_j, the mean share of the unit-norm beam along eigenvector j. With
// f(t) = Π 1/(1+tφ_j) and q_j = φ_j/(1+tφ_j),
//
//	ω_j = ∫ q_j f dt    and    E‖ĥ‖ = ∫ Σq_j f / √(πt) dt,
//
// the second being the usual ∫(1−f) t^(−3/2) dt by parts, which cancels nothing.
func (m *linkModel) integrate() (mean float64) {
	phi, omega, quotient := m.phi, m.omega[:len(m.phi)], m.quotient[:len(m.phi)]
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
