package channel

import (
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// sharedPilots estimates the channels of users who share a pilot. With Ψ the sum of their covariances and the
// noise, user k's estimate is G_k z, where G_k = R_k Ψ^(−½), and z is one white vector for the whole pilot.
//
// Its matrices are real and of order n. A given correlation A + iB stands as [A −B; B A], so that n is then 2N.
type sharedPilots struct {
	*estimator
	n int
	// By user, for those who share: R_k for a gain of 1, and G_k over its scale.
	covariances, gains, scales []float64
	sum, values, work          []float64
	spare                      [2][]float64
}

func (e *estimator) newSharedPilots() *sharedPilots {
	n := e.antennas
	if e.given != nil {
		n *= 2
	}
	matrix := func() []float64 { return make([]float64, n*n) }
	return &sharedPilots{estimator: e, n: n, sum: matrix(), values: make([]float64, n), work: make([]float64, 3*n), spare: [2][]float64{matrix(), matrix()}}
}

// copies is how often each eigenvalue occurs.
func (s *sharedPilots) copies() int { return s.n / s.antennas }

func (s *sharedPilots) covarianceOf(user int) []float64 {
	return s.covariances[user*s.n*s.n:][:s.n*s.n]
}
func (s *sharedPilots) gainOf(user int) []float64 { return s.gains[user*s.n*s.n:][:s.n*s.n] }

// sharersOf lists the users of a pilot if they are several.
func sharersOf(at site, pilot int) (users []int) {
	for k, l := range at.links {
		if l.pilot == pilot {
			users = append(users, k)
		}
	}
	if len(users) < 2 {
		return nil
	}
	return users
}

// estimateShared returns nil if no pilot is shared. A user with a pilot of its own gets the scale 0.
func (e *estimator) estimateShared(row *Row, at site) *sharedPilots {
	if row.Shared == nil {
		return nil
	} else if e.shared == nil {
		e.shared = e.newSharedPilots()
	}
	s, users := e.shared, len(at.links)
	s.covariances, s.gains, s.scales = kernel.Resize(s.covariances, users*s.n*s.n), kernel.Resize(s.gains, users*s.n*s.n), kernel.Resize(s.scales, users)
	clear(s.scales)
	for k, l := range at.links {
		if s.scales[k] == 0 {
			s.estimatePilot(at, sharersOf(at, l.pilot))
		}
	}
	return s
}

func (s *sharedPilots) isShared(user int) bool { return s != nil && s.scales[user] > 0 }

func (s *sharedPilots) estimatePilot(at site, users []int) {
	const leastNoise = 1e-13 // of the pilot's power; under that, Ψ's small eigenvalues are rounding
	if users == nil {
		return
	}
	total := at.pilotNoise
	for _, k := range users {
		total += at.links[k].gain
	}
	clear(s.sum)
	for _, k := range users {
		s.fillCovariance(s.covarianceOf(k), at.links[k])
		kernel.AddScaled(s.sum, at.links[k].gain/total, s.covarianceOf(k))
	}
	s.diagonalise(s.sum)
	for j, value := range s.values {
		s.values[j] = 1 / math.Sqrt(max(value, 0)+max(at.pilotNoise/total, leastNoise))
	}
	inverseRoot := s.spare[0]
	s.weighted(inverseRoot, s.sum, s.values)
	for _, k := range users {
		s.timesTransposed(s.gainOf(k), s.covarianceOf(k), inverseRoot)
		s.scales[k] = at.links[k].gain / math.Sqrt(total)
	}
}

func (s *sharedPilots) fillCovariance(out []float64, l link) {
	n, antennas := s.n, s.antennas
	if s.given == nil {
		s.lags(s.work[:s.width()], l.angle)
		s.matrix(out, s.work)
	} else {
		embed(out, l.correlation, antennas)
	}
	for r := range n {
		for c := range r {
			out[r*n+c] = out[c*n+r]
		}
	}
}

// diagonalise turns a symmetric matrix into its eigenvectors, by column, and fills values.
func (s *sharedPilots) diagonalise(matrix []float64) {
	if s.given == nil && s.n <= kernel.LargestJacobi {
		kernel.Jacobi(matrix, s.values)
	} else {
		symmetricEigen(matrix, s.values, s.work)
	}
}

// timesTransposed sets out to a·bᵀ.
func (s *sharedPilots) timesTransposed(out, a, b []float64) {
	for r := range s.n {
		kernel.MulVec(out[r*s.n:][:s.n], b, a[r*s.n:][:s.n])
	}
}

// weighted sets out to a·diag(weights)·aᵀ.
func (s *sharedPilots) weighted(out, a, weights []float64) {
	scaled := s.work[:s.n]
	for r := range s.n {
		for j, value := range a[r*s.n:][:s.n] {
			scaled[j] = value * weights[j]
		}
		kernel.MulVec(out[r*s.n:][:s.n], a, scaled)
	}
}

func (s *sharedPilots) transpose(out, a []float64) {
	for r := range s.n {
		for c, value := range a[r*s.n:][:s.n] {
			out[c*s.n+r] = value
		}
	}
}

// pack writes a matrix times a factor as [estimator.compose] would: a complex one as its real and then its imaginary parts.
func (s *sharedPilots) pack(out, matrix []float64, factor float64) {
	for r := range s.n {
		for c, value := range matrix[r*s.n:][:s.antennas] {
			out[r*s.antennas+c] = factor * value
		}
	}
}

// packEstimate writes G_k and the covariance of the error, R_k − G_k G_kᴴ, in a unit of power. It returns the estimate's whole power.
func (s *sharedPilots) packEstimate(root, ofError []float64, user int, gain, unit float64) (estimated float64) {
	g, scale, covariance := s.gainOf(user), s.scales[user], s.spare[0]
	s.timesTransposed(covariance, g, g)
	kernel.Scale(covariance, -scale*scale/gain)
	kernel.AddScaled(covariance, 1, s.covarianceOf(user))
	s.diagonalise(covariance)
	for j, value := range s.values { // rounding may have left it indefinite
		s.values[j] = max(value, 0)
	}
	s.weighted(s.spare[1], covariance, s.values)
	s.pack(ofError, s.spare[1], gain/unit)
	s.pack(root, g, scale/math.Sqrt(unit))
	return scale * scale * kernel.Dot(g, g) / float64(s.copies())
}

// withSharedDraws gives the users of a pilot the draws of its first.
func withSharedDraws(at site) site {
	at.links = slices.Clone(at.links)
	for k, l := range at.links {
		at.links[k].seedIndex = at.links[slices.IndexFunc(at.links, func(first link) bool { return first.pilot == l.pilot })].seedIndex
	}
	return at
}
