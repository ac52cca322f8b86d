package channel

import (
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// array is a half-wavelength linear array under local scattering with Gaussian
// angles. Its covariance is Hermitian Toeplitz, so 2N−1 real "lags" hold it:
// with s = sin(θ+δ), first c(n) = E cos(πns) for n < N, then s(n) = E sin(πns)
// for 0 < n < N.
type array struct {
	antennas int
	// isIndependent makes every covariance the identity, for users that have no direction.
	isIndependent bool
	// The lags are Fourier series in θ, with weights from the Jacobi–Anger expansion.
	cosWeights, sinWeights []float64
	cosines, sines         []float64 // cos 0θ, cos 2θ, …; sin 1θ, sin 3θ, …
	terms                  []term
}

// term adds weight·lags[lag] to one entry in the upper triangle of the real form.
type term struct {
	row, column, lag int
	weight           float64
}

func newArray(antennas int, spreadRad float64) *array {
	// Orders beyond this are under 1e-16: J_m(z) dies past z, the Gaussian past 8.6/spread.
	widest := math.Pi * float64(antennas-1)
	half := int(min(widest+12*math.Cbrt(widest)+4, 8.6/spreadRad))/2 + 1
	a := &array{antennas: antennas, cosines: make([]float64, half), sines: make([]float64, half), terms: realForm(antennas)}
	for n := range antennas {
		for m := range 2 * half {
			weight := math.Jn(m, math.Pi*float64(n)) * math.Exp(-float64(m*m)*spreadRad*spreadRad/2)
			switch {
			case m == 0:
				a.cosWeights = append(a.cosWeights, weight)
			case m%2 == 0:
				a.cosWeights = append(a.cosWeights, 2*weight)
			case n > 0:
				a.sinWeights = append(a.sinWeights, 2*weight)
			}
		}
	}
	return a
}

// lags fills out with the lags of a user at the given angle, for unit gain.
func (a *array) lags(out []float64, angle float64) {
	if a.isIndependent {
		clear(out)
		out[0] = 1
		return
	}
	sin, cos := math.Sincos(angle)
	turn, phase := complex(cos, sin), complex(1, 0)
	for j := range a.cosines {
		a.cosines[j] = real(phase)
		phase *= turn
		a.sines[j] = imag(phase)
		phase *= turn
	}
	kernel.MulVec(out[:a.antennas], a.cosWeights, a.cosines)
	kernel.MulVec(out[a.antennas:], a.sinWeights, a.sines)
}

// realForm lists the terms of the covariance in a basis that makes it real.
// Antennas at ±p from the centre combine to √2·cos(πps) and √2·sin(πps), and
// the product of two such is a sum of two lags.
func realForm(antennas int) []term {
	var terms []term
	for row := range antennas {
		for column := row; column < antennas; column++ {
			// Twice the offset from the centre; the negative half stands for the sines.
			p, q := 2*row-(antennas-1), 2*column-(antennas-1)
			scale := 1.0
			for _, offset := range []int{p, q} {
				if offset == 0 {
					scale /= math.Sqrt2
				}
			}
			cos := func(n int, sign float64) {
				terms = append(terms, term{row, column, max(n, -n), sign * scale})
			}
			sin := func(n int) {
				if n != 0 {
					terms = append(terms, term{row, column, antennas - 1 + max(n, -n), math.Copysign(scale, float64(n))})
				}
			}
			switch {
			case q < 0: // sine by sine
				cos((p-q)/2, 1)
				cos((p+q)/2, -1)
			case p < 0: // sine by cosine
				sin((-p + q) / 2)
				sin((-p - q) / 2)
			default:
				cos((p-q)/2, 1)
				cos((p+q)/2, 1)
			}
		}
	}
	return terms
}

// matrix fills the upper triangle of the real form of the given lags.
func (a *array) matrix(out, lags []float64) {
	clear(out)
	for _, t := range a.terms {
		out[t.row*a.antennas+t.column] += t.weight * lags[t.lag]
	}
}

// fold is the adjoint of matrix: it fills out so that tr(R·W) = lags(R)ᵀ·out,
// given the upper triangle of a symmetric W.
func (a *array) fold(out, w []float64) {
	clear(out)
	for _, t := range a.terms {
		value := t.weight * w[t.row*a.antennas+t.column]
		if t.row != t.column {
			value *= 2
		}
		out[t.lag] += value
	}
}
