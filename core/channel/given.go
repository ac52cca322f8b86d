package channel

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// hermitian decomposes a correlation that is given outright, and so has no real form. A + iB acts
// as the real symmetric [A −B; B A], which has each of its eigenvalues twice. A matrix is its N² real
// parts and then its N² imaginary parts, so that tr(R·W) is a dot product.
type hermitian struct {
	n                             int
	vectors, values, scaled, work []float64
}

func newHermitian(n int) *hermitian {
	return &hermitian{n, make([]float64, 4*n*n), make([]float64, 2*n), make([]float64, 2*n), make([]float64, 6*n)}
}

// embed writes the upper half of the real form of r, and its lower right block.
func embed(out []float64, r []complex128, n int) {
	for i := range n {
		for j := range n {
			re, im := (real(r[i*n+j])+real(r[j*n+i]))/2, (imag(r[i*n+j])-imag(r[j*n+i]))/2
			out[i*2*n+j], out[(n+i)*2*n+n+j], out[i*2*n+n+j] = re, re, -im
		}
	}
}

// decompose fills matrix with r, and eigenvalues with its own.
func (h *hermitian) decompose(r []complex128, matrix, eigenvalues []float64) {
	n := h.n
	embed(h.vectors, r, n)
	for i := range n {
		for j := range n {
			matrix[i*n+j], matrix[n*n+i*n+j] = h.vectors[i*2*n+j], -h.vectors[i*2*n+n+j]
		}
	}
	symmetricEigen(h.vectors, h.values, h.work)
	for j := range eigenvalues {
		eigenvalues[j] = (h.values[2*j] + h.values[2*j+1]) / 2
	}
}

// compose fills out with the matrix that has the last eigenvectors and these eigenvalues.
func (h *hermitian) compose(out, eigenvalues []float64) {
	n := h.n
	for row := range 2 * n { // the left half of the real matrix: A above B
		for j, u := range h.vectors[row*2*n:][:2*n] {
			h.scaled[j] = u * eigenvalues[j/2]
		}
		kernel.MulVec(out[row*n:][:n], h.vectors, h.scaled)
	}
}

// symmetricEigen turns the upper triangle of a matrix into its eigenvectors, by column, with the eigenvalues ascending.
func symmetricEigen(matrix, values, work []float64) {
	if n := len(values); !(gonum.Implementation{}).Dsyev(lapack.EVCompute, blas.Upper, n, matrix, n, values, work, len(work)) {
		panic("channel: no eigenvalues for a finite symmetric matrix")
	}
}
