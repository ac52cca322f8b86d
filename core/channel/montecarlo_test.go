package channel_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

type matrix [][]complex128

// covariance integrates the local scattering model by brute force, and adds noise·I.
func covariance(antennas int, gain, angle, spread, noise float64) matrix {
	r := make(matrix, antennas)
	for m := range r {
		r[m] = make([]complex128, antennas)
		for n := range r {
			const step = 0.02
			for z := -8.0; z < 8; z += step {
				density := math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
				r[m][n] += cmplx.Rect(gain*density*step, math.Pi*float64(n-m)*math.Sin(angle+spread*z))
			}
		}
		r[m][m] += complex(noise, 0)
	}
	return r
}

func (a matrix) cholesky() matrix {
	l := make(matrix, len(a))
	for i := range a {
		l[i] = make([]complex128, len(a))
		for j := range i + 1 {
			rest := a[i][j] - cmplxs.Dot(l[j][:j], l[i][:j])
			if i == j {
				l[i][j] = cmplx.Sqrt(rest)
			} else {
				l[i][j] = rest / l[j][j]
			}
		}
	}
	return l
}

// plusOuter returns a + Σ xxᴴ.
func (a matrix) plusOuter(vectors [][]complex128) (sum matrix) {
	for i, row := range a {
		sum = append(sum, slices.Clone(row))
		for _, x := range vectors {
			for j := range row {
				sum[i][j] += x[i] * cmplx.Conj(x[j])
			}
		}
	}
	return sum
}

func (a matrix) times(x []complex128) []complex128 {
	y := make([]complex128, len(x))
	for i, row := range a {
		for j, value := range row {
			y[i] += value * x[j]
		}
	}
	return y
}

// solve overwrites x with (LLᴴ)⁻¹x.
func (a matrix) solve(x []complex128) []complex128 {
	for i := range x {
		for j := range i {
			x[i] -= a[i][j] * x[j]
		}
		x[i] /= a[i][i]
	}
	for i := len(x) - 1; i >= 0; i-- {
		for j := i + 1; j < len(x); j++ {
			x[i] -= cmplx.Conj(a[j][i]) * x[j]
		}
		x[i] /= a[i][i]
	}
	return x
}

// The paper's equations (1), (2) and (6), by sampling: h ~ CN(0, R), an MMSE
// estimate from a noisy pilot, and each precoder's beam, in the antennas' own basis.
func TestMonteCarloOfPilotsEstimatesAndBeams(t *testing.T) {
	const draws, users = 40_000, 3
	source := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		antennas          int
		spreadDeg, pilotW float64
		precoder          scenario.Precoder
		pilots            []int
		// isGiven turns each antenna's phase by another angle for each user, so that c is complex.
		isGiven bool
	}{
		{4, 45, 1, scenario.MR, nil, false}, {5, 15, 1e-4, scenario.MR, nil, false}, {1, 30, 1e-3, scenario.MR, nil, false},
		{3, 15, 1e-3, scenario.MRMean, nil, false}, {2, 45, 0.01, scenario.LocalMMSE, nil, false}, {5, 15, 1e-3, scenario.LocalMMSE, nil, false},
		{4, 30, 0.01, scenario.MR, []int{0, 1, 0}, false}, {1, 30, 1, scenario.MR, []int{1, 1, 1}, false}, {5, 20, 1, scenario.MR, []int{0, 0, 0}, false},
		{3, 20, 0.01, scenario.MRMean, []int{0, 0, 0}, false}, {3, 30, 0.01, scenario.LocalMMSE, []int{0, 1, 1}, false},
		{3, 20, 0.1, scenario.MR, []int{0, 0, 0}, true}, {3, 20, 0.1, scenario.MRMean, []int{0, 0, 0}, true}, {3, 20, 0.1, scenario.LocalMMSE, []int{0, 0, 0}, true},
	} {
		s := testcase.Network(users, 1, 1, c.antennas)
		s.Antennas, s.AngularSpreadDeg, s.PilotPowerW, s.NoiseUpDBm = c.antennas, c.spreadDeg, c.pilotW, -90
		s.Precoder, s.ChannelDraws = c.precoder, 200_000
		if s.PilotIndex = c.pilots; c.pilots != nil {
			s.Pilots = 2
		}
		ap, pilots := s.Place(scenario.AP)[0], s.UserPilots()
		noiseDown, noiseUp := math.Pow(10, -12.4), 1e-12/c.pilotW
		gaussian := func(variance float64) []complex128 {
			x := make([]complex128, c.antennas)
			for i := range x {
				x[i] = complex(source.NormFloat64(), source.NormFloat64()) * complex(math.Sqrt(variance/2), 0)
			}
			return x
		}

		var r, root, noisyRoot [users]matrix
		var given []complex128
		for k, user := range s.Place(scenario.User) {
			dx, dy := user.X-ap.X, user.Y-ap.Y
			gain := math.Pow(10, (-35.4-12*math.Log10(dx*dx+dy*dy+100)+s.Shadowing(0, k))/10)
			angle, spread := math.Atan2(dy, dx), c.spreadDeg*math.Pi/180
			r[k] = covariance(c.antennas, gain, angle, spread, 0)
			for m := 0; m < c.antennas && c.isGiven; m++ {
				for n := range c.antennas {
					r[k][m][n] *= cmplx.Rect(1, float64((k+1)*(m*m-n*n)))
					given = append(given, r[k][m][n]/complex(gain, 0))
				}
			}
			root[k] = r[k].cholesky()
		}
		for k := range users {
			received := covariance(c.antennas, 0, 0, 0, noiseUp)
			for i := range users {
				for m := 0; m < c.antennas && pilots[i] == pilots[k]; m++ {
					cmplxs.Add(received[m], r[i][m])
				}
			}
			noisyRoot[k] = received.cholesky()
		}
		if c.isGiven {
			s.Correlation = testcase.Must(scenario.NewCorrelation(1, users, c.antennas, given))
		}
		row := testcase.Rows(s)[0]
		re, im := row.Means()

		// Σ C + (σ²/p)·I, where C = R − RΨ⁻¹R, and Ψ is the covariance of what is received on a pilot.
		regulariser := covariance(c.antennas, 0, 0, 0, noiseUp)
		for k := range users {
			for j := range c.antennas {
				column := make([]complex128, c.antennas)
				for i := range column {
					column[i] = r[k][i][j]
				}
				for i, known := range r[k].times(noisyRoot[k].solve(column)) {
					regulariser[i][j] += r[k][i][j] - known
				}
			}
		}

		var norms, squaredNorms [users]float64
		var mean [users][users]complex128
		var square [users][users]float64
		for range draws {
			var h, w [users][]complex128
			received := [users][]complex128{gaussian(noiseUp), gaussian(noiseUp), gaussian(noiseUp)}
			for k := range users {
				h[k] = root[k].times(gaussian(1))
				cmplxs.Add(received[pilots[k]], h[k])
			}
			for k := range users {
				w[k] = r[k].times(noisyRoot[k].solve(slices.Clone(received[pilots[k]])))
			}
			if c.precoder == scenario.LocalMMSE {
				root := regulariser.plusOuter(w[:]).cholesky()
				for k := range users {
					root.solve(w[k])
				}
			}
			for k := range users {
				if c.precoder == scenario.MR {
					cmplxs.ScaleReal(1/cmplxs.Norm(w[k], 2), w[k])
				}
				norm := real(cmplxs.Dot(w[k], w[k]))
				norms[k], squaredNorms[k] = norms[k]+norm/draws, squaredNorms[k]+norm*norm/draws
			}
			for k := range users {
				for i := range users {
					g := cmplxs.Dot(h[k], w[i])
					mean[k][i] += g / draws
					square[k][i] += real(g*cmplx.Conj(g)) / draws
				}
			}
		}

		for k := range users {
			// The mean norm is sampled too, unless every beam has the same.
			ofNorm := row.B[k] * row.B[k] / 4 * max(0, squaredNorms[k]/(norms[k]*norms[k])-1)
			if b := real(mean[k][k]) / math.Sqrt(noiseDown*norms[k]); math.Abs(b-row.B[k]) > 4*math.Sqrt((row.Leak(k)[k]+ofNorm)/draws) {
				t.Errorf("%+v: b[%d] = %g, sampled %g", c, k, row.B[k], b)
			}
			for i := range users {
				got, sampled := complex(re[k][i], im[k][i]), mean[k][i]/complex(math.Sqrt(noiseDown*norms[i]), 0)
				if i != k && cmplx.Abs(got-sampled) > 4*math.Sqrt(square[k][i]/noiseDown/norms[i]/draws) {
					t.Errorf("%+v: c[%d,%d] = %g, sampled %g", c, k, i, got, sampled)
				}
				// Four standard errors of a variance with these tails.
				if v := (square[k][i] - real(mean[k][i]*cmplx.Conj(mean[k][i]))) / noiseDown / norms[i]; !testcase.Near(v, row.Leak(i)[k], 0.035) {
					t.Errorf("%+v: v[%d,%d] = %g, sampled %g", c, k, i, row.Leak(i)[k], v)
				}
			}
		}
	}
}
