package kernel

import "math"

// LargestJacobi is the order up to which [Jacobi] beats LAPACK's general method.
const LargestJacobi = 4

// Jacobi diagonalises a small symmetric matrix, of which it reads the upper triangle. It leaves
// the eigenvectors in the matrix's columns, and their eigenvalues, in no order, in values.
func Jacobi(matrix, values []float64) {
	const mostSweeps, negligible = 30, 1e-17
	n, trace := len(values), 0.0
	var a, v [LargestJacobi][LargestJacobi]float64
	for p := range n {
		for q := p; q < n; q++ {
			a[p][q], a[q][p] = matrix[p*n+q], matrix[p*n+q]
		}
		v[p][p], trace = 1, trace+math.Abs(a[p][p])
	}
	for sweep, turned := 0, true; turned && sweep < mostSweeps; sweep++ {
		turned = false
		for p := range n - 1 {
			for q := p + 1; q < n; q++ {
				ap, aq, vp, vq := &a[p], &a[q], &v[p], &v[q]
				off, pp, qq := ap[q], ap[p], aq[q]
				if math.Abs(off) <= negligible*trace {
					continue
				}
				half := (qq - pp) / 2
				tan := off / (half + math.Copysign(math.Sqrt(half*half+off*off), half))
				cos := 1 / math.Sqrt(1+tan*tan)
				sin := tan * cos
				for r := range LargestJacobi {
					ap[r], aq[r] = cos*ap[r]-sin*aq[r], sin*ap[r]+cos*aq[r]
					vp[r], vq[r] = cos*vp[r]-sin*vq[r], sin*vp[r]+cos*vq[r]
				}
				ap[p], aq[q], ap[q], aq[p], turned = pp-tan*off, qq+tan*off, 0, 0, true
				for r := range LargestJacobi {
					a[r][p], a[r][q] = ap[r], aq[r]
				}
			}
		}
	}
	for j := range n {
		values[j] = a[j][j]
		for r := range n {
			matrix[r*n+j] = v[j][r]
		}
	}
}
