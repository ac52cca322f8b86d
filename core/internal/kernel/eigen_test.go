package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
)

// covariance returns a random one of some rank.
func covariance(dice *rand.Rand, n, rank int) []float64 {
	matrix := make([]float64, n*n)
	for range rank {
		x := make([]float64, n)
		for i := range x {
			x[i] = dice.NormFloat64()
		}
		for i := range n {
			AddScaled(matrix[i*n:][:n], x[i], x)
		}
	}
	return matrix
}

func TestJacobiGivesOrthonormalEigenvectors(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 2))
	for trial := range 400 {
		n := 1 + trial%LargestJacobi
		matrix := covariance(dice, n, trial/LargestJacobi%6)
		vectors, values := slices.Clone(matrix), make([]float64, n)
		Jacobi(vectors, values)
		for i := range n * n {
			r, c, rebuilt, identity := i/n, i%n, 0.0, 0.0
			for j, value := range values {
				rebuilt, identity = rebuilt+vectors[r*n+j]*value*vectors[c*n+j], identity+vectors[r*n+j]*vectors[c*n+j]
			}
			if r == c {
				identity--
			}
			if !(math.Abs(rebuilt-matrix[i]) < 1e-13 && math.Abs(identity) < 1e-14) {
				t.Fatalf("%v: entry %d is rebuilt as %g", matrix, i, rebuilt)
			}
		}
	}
}

func BenchmarkEigen(b *testing.B) {
	const n = LargestJacobi
	matrix, vectors, values, work := covariance(rand.New(rand.NewPCG(1, 2)), n, n), make([]float64, n*n), make([]float64, n), make([]float64, 3*n)
	for name, solve := range map[string]func(){
		"kernel": func() { Jacobi(vectors, values) },
		"gonum": func() {
			gonum.Implementation{}.Dsyev(lapack.EVCompute, blas.Upper, n, vectors, n, values, work, len(work))
		},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				copy(vectors, matrix)
				solve()
			}
		})
	}
}
