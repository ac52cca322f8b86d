package kernel

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

func random(n int, seed uint64) []float64 {
	source, values := rand.New(rand.NewPCG(seed, uint64(n))), make([]float64, n)
	for i := range values {
		values[i] = source.Float64() - 0.5
	}
	return values
}

// dominant returns a matrix that needs no pivoting.
func dominant(n int) []float64 {
	a := random(n*n, 1)
	for i := range n {
		a[i*n+i] += float64(n)
	}
	return a
}

func product(a mat.Matrix, x []float64) []float64 {
	var y mat.VecDense
	y.MulVec(a, mat.NewVecDense(len(x), x))
	return y.RawVector().Data
}

func TestKernelsAgreeWithGonum(t *testing.T) {
	for n := 1; n <= 13; n++ {
		x, y, a := random(n, 2), random(n, 3), random(n*n, 4)
		check := func(name string, got, want []float64) {
			if !floats.EqualApprox(got, want, 1e-10) {
				t.Errorf("%s at n=%d: got %v, want %v", name, n, got, want)
			}
		}
		check("Dot", []float64{Dot(x, y)}, []float64{floats.Dot(x, y)})
		got := slices.Clone(y)
		AddScaled(got, 3, x)
		check("AddScaled", got, floats.AddScaledTo(make([]float64, n), y, 3, x))
		MulVec(got, a, x)
		check("MulVec", got, product(mat.NewDense(n, n, a), x))

		var lu LU
		lu.Reset(n)
		copy(lu.A, a)
		lu.Factor()
		lu.Solve(got)
		check("Solve", got, x)

		copy(lu.A, dominant(n))
		lu.FactorPositive()
		got = product(mat.NewDense(n, n, dominant(n)).T(), x)
		lu.SolveTransposed(got)
		check("SolveTransposed", got, x)
	}
}

// Every length, since each way for a vector to end has its own code.
func TestBothPathsOfTheMatrixKernelsAgreeWithGonum(t *testing.T) {
	const untouched = 7.0
	for n := 1; n <= 13; n++ {
		check := func(name string, got, want []float64) {
			if !floats.EqualApprox(got, append(want, untouched), 1e-10) {
				t.Errorf("%s at n=%d: got %v, want %v", name, n, got, want)
			}
		}
		x, b, v := random(n, 2), random(n, 3), random(n*n, 4)
		for _, mulVec := range []func(out, matrix, x []float64){MulVec, mulVecPortably} {
			for rows := 1; rows <= 9; rows++ {
				a, got := random(rows*n, 5), append(random(rows, 6), untouched)
				mulVec(got[:rows], a, x)
				check("MulVec", got, product(mat.NewDense(rows, n, a), x))
			}
		}
		for _, reach := range []func(sums, u, b, v, lambda []float64, weight float64){DualStep, dualStepPortably} {
			sums, u, d := append(random(n, 6), untouched), append(random(n, 7), untouched), product(mat.NewDense(n, n, v), x)
			reach(sums, u, b, v, x, 5)
			floats.AddConst(5, d)
			wantU := floats.DivTo(d, b, d)
			check("DualStep's u", u, slices.Clone(wantU))
			check("DualStep's sums", sums, floats.AddTo(d, random(n, 6), floats.MulTo(d, b, wantU)))
		}
		for _, add := range []func(y []float64, s0, s1, s2, s3 float64, x0, x1, x2, x3 []float64){AddFourScaled, addFourScaledPortably} {
			a, got := random(4*n, 5), append(slices.Clone(x), untouched)
			add(got[:n], 1, 2, 3, 4, a, a[n:], a[2*n:], a[3*n:])
			check("AddFourScaled", got, floats.AddTo(make([]float64, n), x, product(mat.NewDense(4, n, a).T(), []float64{1, 2, 3, 4})))
		}
	}
}

func TestFactorPositiveTellsTheSpectralRadius(t *testing.T) {
	for radius, want := range map[float64]bool{0.999: true, 1.001: false} {
		var lu LU
		lu.Reset(2)
		copy(lu.A, []float64{1, -4 * radius, -radius / 4, 1})
		if got := lu.FactorPositive(); got != want {
			t.Errorf("radius %g: got %v", radius, got)
		}
	}
}

func BenchmarkBesideGonum(b *testing.B) {
	for _, n := range []int{7, 40} {
		x, y, a, pivots := random(n, 2), random(n, 3), dominant(n), make([]int, n)
		var lu LU
		lu.Reset(n)
		general := func(data []float64) blas64.General { return blas64.General{Rows: n, Cols: n, Stride: n, Data: data} }
		vector := func(data []float64) blas64.Vector { return blas64.Vector{N: n, Inc: 1, Data: data} }
		for _, c := range []struct {
			name string
			run  func()
		}{
			{"Dot/own", func() { y[0] = Dot(x, a) }},
			{"Dot/gonum", func() { y[0] = floats.Dot(x, a[:n]) }},
			{"AddScaled/own", func() { AddScaled(y, 1e-9, x) }},
			{"AddScaled/gonum", func() { floats.AddScaled(y, 1e-9, x) }},
			{"MulVec/own", func() { MulVec(y, a, x) }},
			{"MulVec/portable", func() { mulVecPortably(y, a, x) }},
			{"MulVec/gonum", func() { blas64.Gemv(blas.NoTrans, 1, general(a), vector(x), 0, vector(y)) }},
			{"DualStep/own", func() { DualStep(y, lu.A, x, a, x, 1) }},
			{"DualStep/portable", func() { dualStepPortably(y, lu.A, x, a, x, 1) }},
			{"AddFourScaled/own", func() { AddFourScaled(y, 1e-9, 1e-9, 1e-9, 1e-9, a, a[n:], a[2*n:], x) }},
			{"AddFourScaled/portable", func() { addFourScaledPortably(y, 1e-9, 1e-9, 1e-9, 1e-9, a, a[n:], a[2*n:], x) }},
			{"LU/own", func() { copy(lu.A, a); lu.Factor() }},
			{"LU/gonum", func() { copy(lu.A, a); lapack64.Getrf(general(lu.A), pivots) }},
		} {
			b.Run(fmt.Sprintf("n=%d/%s", n, c.name), func(b *testing.B) {
				for b.Loop() {
					c.run()
				}
			})
		}
	}
}

func TestInnerIsAComplexDotInEachLane(t *testing.T) {
	const stride = 3
	for n := range 10 {
		a, b := random((n*stride+1)*Batch, 5), random((n*stride+1)*Batch, 6)
		got, portable := random(Batch, 7), random(Batch, 8)
		Inner(got, a, b, n, stride)
		innerPortably((*[Batch]float64)(portable), a, b, n, stride*Batch)
		want := make([]float64, Batch)
		for d := range Lanes {
			for at := d; at < n*stride*Batch; at += stride * Batch {
				product := complex(a[at], -a[at+Lanes]) * complex(b[at], b[at+Lanes])
				want[d], want[d+Lanes] = want[d]+real(product), want[d+Lanes]+imag(product)
			}
		}
		if !floats.EqualApprox(got, want, 1e-12) || !floats.EqualApprox(portable, want, 1e-12) {
			t.Errorf("at n=%d: got %v and %v, want %v", n, got, portable, want)
		}
	}
}

func BenchmarkInner(b *testing.B) {
	x, y, out := random(4*Batch, 1), random(4*Batch, 2), make([]float64, Batch)
	b.Run("own", func(b *testing.B) {
		for b.Loop() {
			Inner(out, x, y, 4, 1)
		}
	})
	b.Run("gonum", func(b *testing.B) {
		u, v := make([]complex128, 4*Lanes), make([]complex128, 4*Lanes)
		for b.Loop() {
			for d := range Lanes {
				out[d] = real(cmplxs.Dot(u[4*d:][:4], v[4*d:][:4]))
			}
		}
	})
}
