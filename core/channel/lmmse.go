package channel

import (
	"context"
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/internal/stats"
)

const lanes, batch = kernel.Lanes, kernel.Batch

// localMMSE is w_k = u_k/√E‖u_k‖², with u_k = M⁻¹ĥ_k and M = Σ_i (ĥ_i ĥ_iᴴ + C_i) + (σ²/p)·I,
// where C is the covariance of an estimate's error. It has no closed form. Only the
// estimates are drawn, since the errors average exactly:
//
//	b_k = E{ĥ_kᴴ w_k}     v_ki = E|ĥ_kᴴ w_i|² + tr(C_k E{w_i w_iᴴ}) − |E{ĥ_kᴴ w_i}|²
//
// It works on a batch of draws at a time, in the basis that makes every covariance real. A given
// correlation has none, so each matrix then has its imaginary parts after its real ones.
type localMMSE struct {
	*estimator
	sampler sampler
	users   int

	// In units of the site's whole power. K matrices each: the roots of the estimates' covariances, and C.
	roots, errors []float64
	regulariser   []float64 // M without the estimates
	// An estimate too weak to compute with is drawn as if this many times as strong.
	raised []float64

	// Batches. K×N: ĥ and u. N×N: M's Cholesky factor and then M⁻¹; the factor's inverse. N: white draws.
	estimates, directions, gram, triangle, white []float64
	product                                      [batch]float64
	// Sums over the draws: of ĥ_kᴴu_k, of |ĥ_kᴴu_i|², and of each u uᴴ.
	means, squares, outer []float64
	// crossMeans are the sums of ĥ_kᴴu_i for k < i, where pilots are shared.
	crossMeans []complex128
}

func (m *localMMSE) fill(ctx context.Context, row *Row, at site) error {
	const workPerPoll = 2000 // products of batches
	unit := m.prepare(at, m.estimateShared(row, at))
	if m.crossMeans = nil; row.Shared != nil {
		at, m.crossMeans = withSharedDraws(at), make([]complex128, m.users*m.users)
	}
	m.sampler.start(at, m.antennas)
	work := 0
	for drawn := 0; drawn < at.draws; drawn += lanes {
		if work += m.antennas * (m.users + m.antennas) * (m.users + m.antennas); work > workPerPoll {
			if work = 0; ctx.Err() != nil {
				return ctx.Err()
			}
		}
		m.drawEstimates(min(lanes, at.draws-drawn))
		m.factor()
		m.invert()
		m.accumulate(at.links)
	}
	m.average(row, float64(at.draws), unit)
	return nil
}

// prepare returns the unit of power.
func (m *localMMSE) prepare(at site, shared *sharedPilots) (unit float64) {
	const (
		// Noise 100 dB under the signals is raised to that, or M could not be inverted.
		leastNoise    = 1e-10
		leastEstimate = 1e-60
	)
	n, size, users := m.antennas, m.size(), len(at.links)
	m.users = users
	for vector, length := range map[*[]float64]int{
		&m.roots: users * size, &m.errors: users * size, &m.regulariser: size, &m.raised: users,
		&m.estimates: users * n * batch, &m.directions: users * n * batch, &m.gram: n * n * batch, &m.triangle: n * n * batch, &m.white: (n + 3) * batch,
		&m.means: users, &m.squares: users * users, &m.outer: users * size,
	} {
		*vector = kernel.Resize(*vector, length)
		clear(*vector)
	}
	unit = at.uplinkNoise
	for _, l := range at.links {
		unit += l.gain
	}
	lags, values := make([]float64, m.width()), make([]float64, n)
	for k, l := range at.links {
		if root := m.roots[k*size:][:size]; shared.isShared(k) {
			m.raised[k] = max(1, leastEstimate*unit/shared.packEstimate(root, m.errors[k*size:], k, l.gain, unit))
			kernel.Scale(root, math.Sqrt(m.raised[k]))
			kernel.AddScaled(m.regulariser, 1, m.errors[k*size:])
			continue
		}
		estimated := m.decompose(l, at.pilotNoise, lags)
		m.raised[k] = max(1, leastEstimate*unit/estimated)
		for j := range values {
			values[j] = math.Sqrt(m.estimate[j] * m.raised[k] / unit)
		}
		m.compose(m.roots[k*size:], values)
		for j := range values {
			values[j] = m.errorAlong(j, at.pilotNoise) / unit
		}
		m.compose(m.errors[k*size:], values)
		kernel.AddScaled(m.regulariser, 1, m.errors[k*size:])
	}
	for j := range n {
		m.regulariser[j*n+j] += max(at.uplinkNoise/unit, leastNoise)
	}
	return unit
}

// entry returns the batches of a matrix of N columns, from one of them on.
func (m *localMMSE) entry(matrix []float64, row, column int) []float64 {
	return matrix[(row*m.antennas+column)*batch:]
}

// drawEstimates leaves the lanes beyond count at 0, where they add nothing to any sum.
func (m *localMMSE) drawEstimates(count int) {
	n := m.antennas
	clear(m.estimates)
	for k := range m.users {
		for j := range n {
			m.sampler.draw((*[batch]float64)(m.white[j*batch:]), k*n+j, count)
		}
		for r := range n {
			for j := 0; j < n; j += 4 {
				var weights [4]float64
				copy(weights[:], m.roots[k*m.size()+r*n:][j:n])
				z := m.white[j*batch:]
				kernel.AddFourScaled(m.entry(m.estimates, k, r)[:batch], weights[0], weights[1], weights[2], weights[3], z, z[batch:], z[2*batch:], z[3*batch:])
			}
		}
		for j := 0; j < n && m.given != nil; j++ {
			m.timesI(m.white[j*batch:], 1)
			for r := range n {
				kernel.AddScaled(m.entry(m.estimates, k, r)[:batch], m.roots[k*m.size()+(n+r)*n+j], m.product[:])
			}
		}
	}
}

// timesI fills product with a batch times i, or times −i.
func (m *localMMSE) timesI(z []float64, sign float64) {
	for d := range lanes {
		m.product[d], m.product[d+lanes] = -sign*z[d+lanes], sign*z[d]
	}
}

// factor finds M = RᴴR, with R above the diagonal of gram, and fills triangle with T = R⁻ᴴ.
func (m *localMMSE) factor() {
	n, product := m.antennas, &m.product
	for r := range n {
		inversePivot := (*[batch]float64)(m.entry(m.triangle, r, r))
		for c := r; c < n; c++ {
			out, regulariser := (*[batch]float64)(m.entry(m.gram, r, c)), m.regulariser[r*n+c]
			kernel.Inner(out[:], m.entry(m.estimates, 0, c), m.entry(m.estimates, 0, r), m.users, n)
			kernel.Inner(product[:], m.entry(m.gram, 0, r), m.entry(m.gram, 0, c), r, n)
			if c == r {
				for d := range lanes {
					inversePivot[d] = 1 / math.Sqrt(out[d]+regulariser-product[d])
				}
				continue
			}
			imaginary := 0.0
			if m.given != nil {
				imaginary = m.regulariser[(n+r)*n+c]
			}
			for d := range lanes {
				out[d] = (out[d] + regulariser - product[d]) * inversePivot[d]
				out[d+lanes] = (out[d+lanes] + imaginary - product[d+lanes]) * inversePivot[d]
			}
		}
		for c := range r {
			out := (*[batch]float64)(m.entry(m.triangle, r, c))
			kernel.Inner(out[:], m.entry(m.gram, c, r), m.entry(m.triangle, c, c), r-c, n)
			for d := range lanes {
				out[d] *= -inversePivot[d]
				out[d+lanes] *= -inversePivot[d]
			}
		}
	}
}

// invert fills gram with the conjugate of M⁻¹ = TᴴT.
func (m *localMMSE) invert() {
	n := m.antennas
	for r := range n {
		for c := r; c < n; c++ {
			upper, lower := (*[batch]float64)(m.entry(m.gram, r, c)), (*[batch]float64)(m.entry(m.gram, c, r))
			kernel.Inner(upper[:], m.entry(m.triangle, c, c), m.entry(m.triangle, c, r), n-c, n)
			for d := 0; c > r && d < lanes; d++ {
				lower[d], lower[d+lanes] = upper[d], -upper[d+lanes]
			}
		}
	}
}

func (m *localMMSE) accumulate(links []link) {
	n, product := m.antennas, m.product[:]
	for i := range m.users {
		estimate, beam := m.entry(m.estimates, i, 0), m.entry(m.directions, i, 0)
		for r := range n {
			kernel.Inner(beam[r*batch:], m.entry(m.gram, r, 0), estimate, n, 1)
		}
		for r := range n {
			kernel.MulVec(m.scaled, beam, beam[r*batch:][:batch])
			kernel.AddScaled(m.outer[i*m.size()+r*n:][:n], 1, m.scaled)
			if m.given != nil {
				m.timesI(beam[r*batch:], -1)
				kernel.MulVec(m.scaled, beam, product)
				kernel.AddScaled(m.outer[i*m.size()+(n+r)*n:][:n], 1, m.scaled)
			}
		}
		for k := range i + 1 { // ĥ_kᴴu_i is Hermitian
			kernel.Inner(product, m.entry(m.estimates, k, 0), beam, n, 1)
			m.squares[i*m.users+k] += kernel.Dot(product, product)
			if k < i && links[k].pilot == links[i].pilot {
				m.crossMeans[i*m.users+k] += complex(kernel.Sum(product[:lanes]), kernel.Sum(product[lanes:]))
			}
		}
		m.means[i] += kernel.Sum(product[:lanes])
	}
}

func (m *localMMSE) average(row *Row, draws, unit float64) {
	n, width := m.antennas, 2*m.antennas-1
	m.beams = kernel.Resize(m.beams, m.users*width)
	next := 0 // of the pairs that share a pilot
	for i := range m.users {
		outer, norm := m.outer[i*m.size():][:m.size()], 0.0
		for j := range n {
			norm += outer[j*n+j]
		}
		if m.given == nil {
			m.fold(m.beams[i*width:][:width], outer)
			kernel.Scale(m.beams[i*width:][:width], 1/norm)
		}
		row.B[i] = m.means[i] / math.Sqrt(norm*draws) * math.Sqrt(unit/m.raised[i])
		leak := row.Leak(i)
		kernel.MulVec(leak, m.errors, outer)
		for k, ofError := range leak {
			squares := m.squares[max(i, k)*m.users+min(i, k)]
			if k == i {
				squares -= m.means[i] * m.means[i] / draws
			} else if next < len(row.Shared) && row.Shared[next] == (stats.Pair{User: k, Beam: i}) {
				sum := m.crossMeans[max(i, k)*m.users+min(i, k)]
				if k > i {
					sum = complex(real(sum), -imag(sum))
				}
				squares -= stats.Power(sum) / draws
				row.C[next] = sum * complex(math.Sqrt(unit/m.raised[k])/math.Sqrt(norm*draws), 0)
				next++
			}
			leak[k] = (max(0, squares)/norm/m.raised[k] + max(0, ofError)/norm) * unit
		}
	}
}
