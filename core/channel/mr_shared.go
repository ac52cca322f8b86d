package channel

import (
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/internal/stats"
)

// sharedBeam is a matched beam along the estimate G_i z of a user who shares its pilot. Let G_iᴴG_i = UΦUᴴ,
// with Φ scaled to a trace of 1, and M = UᴴG_kᴴG_iU for any user k of that pilot. The beam's norm is √q, where
// q = Σ φ_j |z_j|² under mr, and 1 under mr-mean. Then user k's estimate meets the beam as zᴴMz/√q.
type sharedBeam struct {
	*sharedPilots
	// By eigenvector: E{|z_j|²/√q} and E{|z_j|²/q}. By pair of them: E{|z_j|²|z_m|²/q}, halved where j = m.
	first, second, fourth []float64
	// Uᵀ, and (G_i U)ᵀ for a G_i of norm 1.
	basis, own []float64
	diagonal   []complex128
}

// aimAt fills W = E{wwᴴ}, as [estimator.compose] would, for a user's beam.
func (b *sharedBeam) aimAt(user int, isUnitNorm bool, beam []float64) {
	n, g, vectors := b.n, b.gainOf(user), b.spare[0]
	b.first, b.second, b.fourth = kernel.Resize(b.first, n), kernel.Resize(b.second, n), kernel.Resize(b.fourth, n*n)
	b.basis, b.own, b.diagonal = kernel.Resize(b.basis, n*n), kernel.Resize(b.own, n*n), kernel.Resize(b.diagonal, n)
	estimated := kernel.Dot(g, g) / float64(b.copies())
	b.transpose(b.spare[1], g)
	b.timesTransposed(vectors, b.spare[1], b.spare[1])
	kernel.Scale(vectors, 1/estimated)
	b.diagonalise(vectors)
	b.transpose(b.basis, vectors)
	b.timesTransposed(b.own, b.basis, g)
	kernel.Scale(b.own, 1/math.Sqrt(estimated))
	if isUnitNorm {
		b.integrate()
	} else {
		for _, moments := range [][]float64{b.first, b.second, b.fourth} {
			for j := range moments {
				moments[j] = 1
			}
		}
	}
	b.transpose(b.spare[1], b.own)
	b.weighted(vectors, b.spare[1], b.second)
	b.pack(beam, vectors, 1)
}

// integrate finds the moments under mr. With g_j = 1/(1+tφ_j) and f = Π g_j they are
//
//	∫ f g_j/√(πt) dt,    ∫ f g_j dt    and    ∫ f g_j g_m dt.
func (b *sharedBeam) integrate() {
	n, g := b.n, b.work[:b.n]
	clear(b.first)
	clear(b.second)
	clear(b.fourth)
	for _, node := range quadrature {
		f := 1.0
		for j, phi := range b.values {
			g[j] = 1 / (1 + node.t*max(phi, 0))
		}
		for j := 0; j < n; j += b.copies() {
			f *= g[j]
		}
		kernel.AddScaled(b.first, f*node.rootWeight, g)
		kernel.AddScaled(b.second, f*node.weight, g)
		for j, value := range g {
			kernel.AddScaled(b.fourth[j*n:][:n], f*node.weight*value, g)
		}
		if f < negligibleTail {
			break
		}
	}
}

// momentsAt returns the mean of the beam at a user of its pilot,
// and what must be added to tr(R·W) to give its variance there.
func (b *sharedBeam) momentsAt(user int) (mean complex128, correction float64) {
	n, theirs, m, share := b.n, b.spare[0], b.spare[1], 1/float64(b.copies())
	b.timesTransposed(theirs, b.basis, b.gainOf(user))
	b.timesTransposed(m, theirs, b.own)
	for j := range n {
		turned := 0.0
		if x, y, half := theirs[j*n:][:n], b.own[j*n:][:n], b.antennas; b.given != nil {
			turned = kernel.Dot(x[:half], y[half:]) - kernel.Dot(x[half:], y[:half])
		}
		b.diagonal[j] = complex(share*m[j*n+j], share*turned)
		mean += b.diagonal[j] * complex(b.first[j], 0)
	}
	for j, row := range b.diagonal {
		for k, column := range b.diagonal {
			fourth, entry := b.fourth[j*n+k], m[j*n+k]
			correction += (real(row)*real(column)+imag(row)*imag(column))*fourth + share*entry*entry*(fourth-b.second[k])
		}
	}
	scale := b.scales[user]
	return mean * complex(scale, 0), (correction - stats.Power(mean)) * scale * scale
}
