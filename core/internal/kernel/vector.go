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
