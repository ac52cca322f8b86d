package channel

import (
	"context"
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/internal/stats"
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
	gain, angle      float64
	seedIndex, pilot int
	correlation      []complex128 // if it is given
}

func newPrecoder(s *scenario.Scenario, isGiven bool) precoder {
	e := newEstimator(s.Antennas, s.AngularSpreadDeg*math.Pi/180)
	if e.isIndependent = !s.HasPlaces(); isGiven {
		e.given = newHermitian(s.Antennas)
	}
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
	// given, if set, takes the place of the array, and makes every matrix complex.
	given *hermitian
	// Along the eigenvector in column j the channel has the power channel[j], of which the estimate holds estimate[j].
	vectors, channel, estimate []float64
	scaled, work, beams        []float64
	shared                     *sharedPilots // once some pilot is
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

// width is the length of a covariance as decompose gives it, and size that of a matrix as compose does.
func (e *estimator) width() int {
	if e.given != nil {
		return e.size()
	}
	return 2*e.antennas - 1
}

func (e *estimator) size() int {
	if e.given != nil {
		return 2 * e.antennas * e.antennas
	}
	return e.antennas * e.antennas
}

// decompose fills out with the link's covariance, as lags unless it is given. It returns the estimate's whole power.
func (e *estimator) decompose(l link, pilotNoise float64, out []float64) (estimated float64) {
	if e.given != nil {
		e.given.decompose(l.correlation, out, e.channel)
	} else {
		e.lags(out, l.angle)
		if e.matrix(e.vectors, out); e.antennas <= kernel.LargestJacobi {
			kernel.Jacobi(e.vectors, e.channel)
		} else {
			symmetricEigen(e.vectors, e.channel, e.work)
		}
	}
	kernel.Scale(out, l.gain)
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
	if e.given != nil {
		e.given.compose(out, values)
		return
	}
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
// pilot alone, so with W = E{wwᴴ} it leaks tr(R·W) to a user of covariance R on any other.
type matchedBeams struct {
	*estimator
	covariances, beamMatrix, variances []float64
	// corrections turn tr(R·W) into the variance, for each pair that shares a pilot.
	corrections []float64
	sharedBeam  sharedBeam
}

// ownLink takes the whole power of the estimate just decomposed, whose powers now sum to 1. It
// returns the mean and the variance of hᴴw on that link, and the eigenvalues of W.
type ownLink func(estimated, pilotNoise float64) (mean, variance float64, beam []float64)

func (m *matchedBeams) match(row *Row, at site, isUnitNorm bool, own ownLink) {
	users, width := len(at.links), m.width()
	m.covariances, m.beams = kernel.Resize(m.covariances, users*width), kernel.Resize(m.beams, users*width)
	m.beamMatrix, m.variances = kernel.Resize(m.beamMatrix, len(m.vectors)), kernel.Resize(m.variances, users)
	shared := m.estimateShared(row, at)
	for first, pairs := range stats.ByBeam(row.Shared) {
		m.matchShared(row, at, isUnitNorm, first, pairs)
	}
	for k, l := range at.links {
		if shared.isShared(k) {
			continue
		}
		estimated := m.decompose(l, at.pilotNoise, m.covariances[k*width:][:width])
		for j := range m.estimate {
			m.estimate[j] /= estimated
		}
		var beam []float64
		row.B[k], m.variances[k], beam = own(estimated, at.pilotNoise)
		if m.given != nil {
			m.compose(m.beams[k*width:], beam)
			continue
		}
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
	for j, pair := range row.Shared {
		leak := &row.Leak(pair.Beam)[pair.User]
		*leak = max(0, *leak+m.corrections[j])
	}
}

// matchShared does for a user who shares its pilot what match does for one who has its own. It takes the pairs of that user's beam.
func (m *matchedBeams) matchShared(row *Row, at site, isUnitNorm bool, first int, pairs []stats.Pair) {
	i, width, b := pairs[0].Beam, m.width(), &m.sharedBeam
	covariance, beam := m.covariances[i*width:][:width], m.beams[i*width:][:width]
	if b.sharedPilots = m.shared; m.given != nil {
		b.pack(covariance, b.covarianceOf(i), at.links[i].gain)
		b.aimAt(i, isUnitNorm, beam)
	} else {
		m.lags(covariance, at.links[i].angle)
		kernel.Scale(covariance, at.links[i].gain)
		b.aimAt(i, isUnitNorm, m.beamMatrix)
		m.fold(beam, m.beamMatrix)
	}
	mean, correction := b.momentsAt(i)
	row.B[i], m.variances[i] = real(mean), max(0, kernel.Dot(covariance, beam)+correction)
	m.corrections = kernel.Resize(m.corrections, len(row.Shared))
	for j, pair := range pairs {
		row.C[first+j], m.corrections[first+j] = b.momentsAt(pair.User)
	}
}
