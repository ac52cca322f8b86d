// Package kernel holds the few loops in which the solver spends its time. They
// are written out for WebAssembly, where gonum has no assembly; the package's
// benchmark sets each beside its gonum twin.
package kernel

// Dot returns xᵀy over the length of x.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	var s0, s1, s2, s3 float64
	i := 0
	for ; i+4 <= len(x); i += 4 {
		a, b := (*[4]float64)(x[i:i+4]), (*[4]float64)(y[i:i+4])
		s0 += a[0] * b[0]
		s1 += a[1] * b[1]
		s2 += a[2] * b[2]
		s3 += a[3] * b[3]
	}
	for ; i < len(x); i++ {
		s0 += x[i] * y[i]
	}
	return s0 + s1 + (s2 + s3)
}

// AddScaled adds scale·x to y, over the length of y.
func AddScaled(y []float64, scale float64, x []float64) {
	x = x[:len(y)]
	i := 0
	for ; i+4 <= len(y); i += 4 {
		a, b := (*[4]float64)(x[i:i+4]), (*[4]float64)(y[i:i+4])
		b[0] += scale * a[0]
		b[1] += scale * a[1]
		b[2] += scale * a[2]
		b[3] += scale * a[3]
	}
	for ; i < len(y); i++ {
		y[i] += scale * x[i]
	}
}

// AddFourScaled adds four scaled vectors to y, over its length, in one pass.
func AddFourScaled(y []float64, s0, s1, s2, s3 float64, x0, x1, x2, x3 []float64) {
	x0, x1, x2, x3 = x0[:len(y)], x1[:len(y)], x2[:len(y)], x3[:len(y)]
	for i := range y {
		y[i] += s0*x0[i] + s1*x1[i] + (s2*x2[i] + s3*x3[i])
	}
}

// MulVec sets out to the product of a row-major matrix and x. Four rows share
// each load of x.
func MulVec(out, matrix, x []float64) {
	n := len(x)
	i := 0
	for ; i+4 <= len(out); i += 4 {
		block := matrix[i*n:]
		r0, r1, r2, r3 := block[:n], block[n:][:n], block[2*n:][:n], block[3*n:][:n]
		var s0, s1, s2, s3 float64
		for k, xk := range x {
			s0 += r0[k] * xk
			s1 += r1[k] * xk
			s2 += r2[k] * xk
			s3 += r3[k] * xk
		}
		sums := (*[4]float64)(out[i : i+4])
		sums[0], sums[1], sums[2], sums[3] = s0, s1, s2, s3
	}
	if i+3 == len(out) {
		block := matrix[i*n:]
		r0, r1, r2 := block[:n], block[n:][:n], block[2*n:][:n]
		var s0, s1, s2 float64
		for k, xk := range x {
			s0 += r0[k] * xk
			s1 += r1[k] * xk
			s2 += r2[k] * xk
		}
		out[i], out[i+1], out[i+2] = s0, s1, s2
		return
	}
	for ; i < len(out); i++ {
		row, sum := matrix[i*n:][:n], 0.0
		for k, xk := range x {
			sum += row[k] * xk
		}
		out[i] = sum
	}
}

// Sum adds values up. It and the scalings are here to be inlined.
func Sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}

// Scale multiplies values by a factor.
func Scale(values []float64, factor float64) {
	for i := range values {
		values[i] *= factor
	}
}

// ScaleToSum scales values so that they add up to total.
func ScaleToSum(values []float64, total float64) { Scale(values, total/Sum(values)) }

// Resize returns a slice of length n, reusing buffer if it can. Its contents are undefined.
func Resize[T any](buffer []T, n int) []T {
	if cap(buffer) < n {
		return make([]T, n, n+n/4)
	}
	return buffer[:n]
}
