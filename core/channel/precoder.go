package channel

import (
	"context"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/scenario"
)

// precoder computes the statistics of the beams that an AP forms from its own estimates.
type precoder interface {
	// fill writes an AP's row. The error is that of ctx.
	fill(ctx context.Context, row *Row, at site) error
	// foldedBeams returns E{wwᴴ} for each user of the row last filled, as [array.fold] gives it.
	foldedBeams() []float64
	geometry() *array
}

// site is one AP, and all that it hears. Powers are over the downlink noise.
type site struct {
	links []link
	// pilotNoise is the noise on an estimate, and uplinkNoise that on a symbol at the pilots' power.
	pilotNoise, uplinkNoise float64
	// A precoder with no closed form takes so many draws, which depend on the AP's and the users' seed indices alone.
	draws, seedIndex int
}

type link struct {
	gain, angle float64
	seedIndex   int
}

func newPrecoder(s *scenario.Scenario) precoder {
	e := newEstimator(s.Antennas, s.AngularSpreadDeg*math.Pi/180)
	switch s.Precoder {
	case scenario.MRMean:
		return &meanRatio{matchedBeams: matchedBeams{estimator: e}}
	case scenario.LocalMMSE:
		return &localMMSE{estimator: e}
	}
	return &maximumRatio{matchedBeams: matchedBeams{estimator: e}}
}

// estimator splits one link's covariance into the MMSE estimate's part and the error's, reusing its workspace.
type estimator struct {
	*array
	// Along the eigenvector in column j the channel has the power channel[j], of which the estimate holds estimate[j].
	vectors, channel, estimate []float64
	scaled, work, beams        []float64
}

func (e *estimator) foldedBeams() []float64 { return e.beams }
func (e *estimator) geometry() *array       { return e.array }

func newEstimator(antennas int, spreadRad float64) *estimator {
	vector := func(n int) []float64 { return make([]float64, n*antennas) }
	return &estimator{
		array:   newArray(antennas, spreadRad),
		vectors: vector(antennas), channel: vector(1), estimate: vector(1), scaled: vector(1), work: vector(3),
	}
}

// decompose fills lags with those of the link's covariance, and returns the estimate's whole power.
func (e *estimator) decompose(l link, pilotNoise float64, lags []float64) (estimated float64) {
	n := e.antennas
	e.lags(lags, l.angle)
	e.matrix(e.vectors, lags)
	kernel.Scale(lags, l.gain)
	if n <= kernel.LargestJacobi {
		kernel.Jacobi(e.vectors, e.channel)
	} else if !(gonum.Implementation{}).Dsyev(lapack.EVCompute, blas.Upper, n, e.vectors, n, e.channel, e.work, len(e.work)) {
		panic("channel: no eigenvalues for a finite symmetric matrix")
	}
	for j, value := range e.channel {
		r := l.gain * max(value, 0)
		e.channel[j], e.estimate[j] = r, r*(r/(r+pilotNoise))
		estimated += e.estimate[j]
	}
	return estimated
}

// errorAlong returns the power of the estimate's error along an eigenvector.
func (e *estimator) errorAlong(j int, pilotNoise float64) float64 {
	return e.channel[j] * (pilotNoise / (e.channel[j] + pilotNoise))
}

// compose fills out with the matrix that has the link's eigenvectors and these eigenvalues.
func (e *estimator) compose(out, values []float64) {
	n := e.antennas
	for row := range n {
		for j, u := range e.vectors[row*n:][:n] {
			e.scaled[j] = u * values[j]
		}
		kernel.MulVec(out[row*n+row:(row+1)*n], e.vectors[row*n:], e.scaled)
		for column := range row {
			out[row*n+column] = out[column*n+row]
		}
	}
}

// matchedBeams is what the maximum-ratio precoders share. A beam depends on its own
// user alone, so with W = E{wwᴴ} it leaks tr(R·W) to a user of covariance R.
type matchedBeams struct {
	*estimator
	covariances, beamMatrix, variances []float64
}

// ownLink takes the whole power of the estimate just decomposed, whose powers now sum to 1. It
// returns the mean and the variance of hᴴw on that link, and the eigenvalues of W.
type ownLink func(estimated, pilotNoise float64) (mean, variance float64, beam []float64)

func (m *matchedBeams) match(row *Row, at site, own ownLink) {
	users, width := len(at.links), 2*m.antennas-1
	m.covariances, m.beams = kernel.Resize(m.covariances, users*width), kernel.Resize(m.beams, users*width)
	m.beamMatrix, m.variances = kernel.Resize(m.beamMatrix, len(m.vectors)), kernel.Resize(m.variances, users)
	for k, l := range at.links {
		estimated := m.decompose(l, at.pilotNoise, m.covariances[k*width:][:width])
		for j := range m.estimate {
			m.estimate[j] /= estimated
		}
		var beam []float64
		row.B[k], m.variances[k], beam = own(estimated, at.pilotNoise)
		m.compose(m.beamMatrix, beam)
		m.fold(m.beams[k*width:][:width], m.beamMatrix)
	}
	for i := range users {
		leak := row.Leak(i)
		kernel.MulVec(leak, m.covariances, m.beams[i*width:][:width])
		for k, v := range leak {
			if v < 0 { // rounding, in the null of a beam with no spread
				leak[k] = 0
			}
		}
		leak[i] = m.variances[i]
	}
}
