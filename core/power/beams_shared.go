package power

import (
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/internal/stats"
)

// sharedBeams are those of users who share pilots. Each user's best beam has a small dual, with
// one complex y_k for each other user of its pilot. Any y bounds S_i, and the best gives u:
//
//	S_i ≤ Σ_l (b − Re Σ_k y_k* c[l,k,i])₊²/d + Σ_k |y_k|²/λ_k        u = (b − Re Σ_k y_k* c[l,k,i])₊/d
//
// That is convex and piecewise quadratic, so Newton's method ends once it knows which amplitudes are 0.
type sharedBeams struct {
	y []float64 // two for each pair, kept as the next start
	d []float64 // |A|×K

	// One user's problem, with each AP's entries over √d, and z = y/√λ: the least of ‖(b − Σ_j z_j a_j)₊‖² + ‖z‖².
	b, inverseRoot []float64 // |A|
	columns        []float64 // the a_j, but for those that are 0
	origins        []columnOrigin
	z, w           []float64 // w is the part within the first norm
	step, from     []float64
	masked         []float64
	wasOn          []bool
	lu             kernel.LU
}

// columnOrigin is what a column stands for: its place in y, and the user whom it disturbs.
type columnOrigin struct{ at, user int }

func (s *sharedBeams) aim(a *aiming) (tightness float64) {
	users, pairs := len(a.sums), a.rows[0].Shared
	if len(s.y) != 2*len(pairs) {
		s.y = make([]float64, 2*len(pairs))
	}
	s.d = kernel.Resize(s.d, len(a.u))
	clear(a.sums)
	for l, row := range a.rows {
		d := s.d[l*users:][:users]
		fillCosts(d, row, a.lambda, a.weight[l])
		for i, b := range row.B {
			a.u[l*users+i] = b / d[i]
			a.sums[i] += b * b / d[i]
		}
	}
	tightness = 1
	for first, own := range stats.ByBeam(pairs) {
		i := own[0].Beam
		s.load(a, first, own)
		bound := s.descend()
		for j, o := range s.origins {
			if s.y[o.at] = s.z[j] * math.Sqrt(a.lambda[o.user]); !(bound < math.MaxFloat64) {
				s.y[o.at] = 0
			}
		}
		kernel.MulVec(s.step, s.columns, s.w)
		signal := kernel.Dot(s.b, s.w)
		scale := signal / (kernel.Dot(s.w, s.w) + kernel.Dot(s.step, s.step))
		for l, w := range s.w {
			a.u[l*users+i] = scale * w * s.inverseRoot[l]
		}
		a.sums[i] = scale * signal
		tightness = min(tightness, a.sums[i]/bound)
	}
	return tightness
}

// load sets up the problem of the beam that has these pairs.
func (s *sharedBeams) load(a *aiming, first int, pairs []stats.Pair) {
	aps, i := len(a.rows), pairs[0].Beam
	s.b, s.inverseRoot, s.w, s.wasOn = kernel.Resize(s.b, aps), kernel.Resize(s.inverseRoot, aps), kernel.Resize(s.w, aps), kernel.Resize(s.wasOn, aps)
	s.columns, s.origins, s.z = kernel.Resize(s.columns, 2*len(pairs)*aps), s.origins[:0], s.z[:0]
	for l, row := range a.rows {
		s.inverseRoot[l] = 1 / math.Sqrt(s.d[l*len(a.sums)+i])
		s.b[l] = row.B[i] * s.inverseRoot[l]
	}
	for j, pair := range pairs {
		root := math.Sqrt(a.lambda[pair.User])
		for part := range 2 {
			column, isUsed, at := s.columns[len(s.z)*aps:][:aps], false, 2*(first+j)+part
			for l, row := range a.rows {
				column[l] = partOf(row.C[first+j], part) * s.inverseRoot[l] * root
				isUsed = isUsed || column[l] != 0
			}
			if isUsed {
				s.origins, s.z = append(s.origins, columnOrigin{at, pair.User}), append(s.z, s.y[at]/root)
			} else {
				s.y[at] = 0
			}
		}
	}
	s.step, s.from = kernel.Resize(s.step, len(s.z)), kernel.Resize(s.from, len(s.z))
}

// partOf returns the real part for 0, and the imaginary one for 1.
func partOf(z complex128, part int) float64 {
	if part == 0 {
		return real(z)
	}
	return imag(z)
}

func (s *sharedBeams) column(j int) []float64 { return s.columns[j*len(s.b):][:len(s.b)] }

// value fills w at z, and reports whether the same APs are on as when the matrix was factored.
func (s *sharedBeams) value() (bound float64, isSamePiece bool) {
	copy(s.w, s.b)
	for j, z := range s.z {
		kernel.AddScaled(s.w, -z, s.column(j))
	}
	isSamePiece = true
	for l, w := range s.w {
		if isSamePiece = isSamePiece && s.wasOn[l] == (w > 0); w < 0 {
			s.w[l] = 0
		}
	}
	return kernel.Dot(s.w, s.w) + kernel.Dot(s.z, s.z), isSamePiece
}

// factor factors I + Σ aaᵀ over the APs that are on.
func (s *sharedBeams) factor() bool {
	s.lu.Reset(len(s.z))
	s.masked = kernel.Resize(s.masked, len(s.w))
	for l, w := range s.w {
		s.wasOn[l] = w > 0
	}
	for j := range s.z {
		for l, value := range s.column(j) {
			if s.masked[l] = value; !s.wasOn[l] {
				s.masked[l] = 0
			}
		}
		kernel.MulVec(s.lu.Row(j), s.columns, s.masked)
		s.lu.Row(j)[j]++
	}
	return s.lu.FactorPositive()
}

// descend returns the least bound that it finds, and leaves z and w there.
func (s *sharedBeams) descend() float64 {
	const maxSteps, shortest, settled = 60, 1e-9, 1e-27
	bound, _ := s.value()
	if !(bound <= kernel.Dot(s.b, s.b)) { // the last y was for other APs or prices
		clear(s.z)
		bound, _ = s.value()
	}
	for range maxSteps {
		kernel.MulVec(s.step, s.columns, s.w)
		kernel.AddScaled(s.step, -1, s.z)
		if !(kernel.Dot(s.step, s.step) > settled*bound) || !s.factor() {
			break
		}
		s.lu.Solve(s.step)
		copy(s.from, s.z)
		for length := 1.0; ; length /= 2 {
			copy(s.z, s.from)
			kernel.AddScaled(s.z, length, s.step)
			next, isSamePiece := s.value()
			if length == 1 && isSamePiece || length < shortest {
				return next
			} else if next < bound {
				bound = next
				break
			}
		}
	}
	return bound
}

// respond is [capSearch.measureCurvature] for the users who share a pilot. Given δd in each response and δλ in each shift,
// it writes in their place entries whose squares sum to 2(ρ/u²)·rᵀQ⁻¹r, with r = δQ·u − b·δ ln λ_i over the APs that are on.
// A response has room after its |A|×K entries for two more for each pair.
func (s *sharedBeams) respond(a *aiming, rho []float64, responses, shifts [][]float64) {
	users, r := len(a.sums), make([]float64, len(a.rows))
	for first, own := range stats.ByBeam(a.rows[0].Shared) {
		i := own[0].Beam
		s.load(a, first, own)
		s.value()
		s.factor()
		var powerW, squares float64
		for l := range a.rows {
			powerW, squares = powerW+rho[l*users+i], squares+a.u[l*users+i]*a.u[l*users+i]
		}
		scale := math.Sqrt(2 * powerW / squares)
		for f, response := range responses {
			for l, w := range s.w {
				r[l] = response[l*users+i]/s.d[l*users+i]*w - shifts[f][i]/a.lambda[i]*s.b[l]
			}
			for j, o := range s.origins {
				kernel.AddScaled(r, shifts[f][o.user]/a.lambda[o.user]*s.z[j], s.column(j))
			}
			s.silence(r)
			kernel.MulVec(s.step, s.columns, r)
			s.lu.Solve(s.step)
			for j, o := range s.origins {
				kernel.AddScaled(r, -s.step[j], s.column(j))
				response[len(a.u)+o.at] = scale * s.step[j]
			}
			s.silence(r)
			for l, value := range r {
				response[l*users+i] = scale * value
			}
		}
	}
}

func (s *sharedBeams) silence(byAP []float64) {
	for l, isOn := range s.wasOn {
		if !isOn {
			byAP[l] = 0
		}
	}
}
