package kernel

// These three take most of a solve. On amd64 each has a twin in assembly.

// MulVec sets out to the product of a row-major matrix and x.
func MulVec(out, matrix, x []float64) {
	if hasAVX && len(out) >= 4 && len(x) >= 4 {
		mulVecAVX(&out[0], &matrix[:len(out)*len(x)][0], &x[0], len(out), len(x))
	} else {
		mulVecPortably(out, matrix, x)
	}
}

// DualStep is one AP's part in a step of P2's dual. With d = weight + v·λ, for a square
// row-major v, it sets u to b/d and adds b·u to sums.
func DualStep(sums, u, b, v, lambda []float64, weight float64) {
	if n := len(lambda); hasAVX && n >= 4 {
		dualStepAVX(&sums[:n][0], &u[:n][0], &b[:n][0], &v[:n*n][0], &lambda[0], n, weight)
	} else {
		dualStepPortably(sums, u, b, v, lambda, weight)
	}
}

// AddFourScaled adds four scaled vectors to y, over its length, in one pass.
func AddFourScaled(y []float64, s0, s1, s2, s3 float64, x0, x1, x2, x3 []float64) {
	if n := len(y); hasAVX && n >= 4 {
		addFourScaledAVX(&y[0], &x0[:n][0], &x1[:n][0], &x2[:n][0], &x3[:n][0], n, s0, s1, s2, s3)
	} else {
		addFourScaledPortably(y, s0, s1, s2, s3, x0, x1, x2, x3)
	}
}

func dualStepPortably(sums, u, b, v, lambda []float64, weight float64) {
	sums, u = sums[:len(lambda)], u[:len(lambda)]
	mulVecPortably(u, v, lambda)
	for i, gain := range b[:len(u)] {
		u[i] = gain / (weight + u[i])
		sums[i] += gain * u[i]
	}
}

func addFourScaledPortably(y []float64, s0, s1, s2, s3 float64, x0, x1, x2, x3 []float64) {
	x0, x1, x2, x3 = x0[:len(y)], x1[:len(y)], x2[:len(y)], x3[:len(y)]
	for i := range y {
		y[i] += s0*x0[i] + s1*x1[i] + (s2*x2[i] + s3*x3[i])
	}
}

// mulVecPortably goes by blocks of four rows and four columns, since a turn of a
// loop costs wasm more than a multiply-add.
func mulVecPortably(out, matrix, x []float64) {
	n := len(x)
	if len(out) < 4 {
		for i := range out {
			row, sum := matrix[i*n:][:n], 0.0
			for k, xk := range x {
				sum += row[k] * xk
			}
			out[i] = sum
		}
		return
	}
	for next := 0; next < len(out); next += 4 {
		i := min(next, len(out)-4) // the last block may overlap the one before
		block := matrix[i*n:]
		r0, r1, r2, r3 := block[:n], block[n:][:n], block[2*n:][:n], block[3*n:][:n]
		var s0, s1, s2, s3 float64
		k := 0
		for ; k < n-3; k += 4 {
			x0, x1, x2, x3 := x[k], x[k+1], x[k+2], x[k+3]
			s0 = s0 + r0[k]*x0 + r0[k+1]*x1 + r0[k+2]*x2 + r0[k+3]*x3
			s1 = s1 + r1[k]*x0 + r1[k+1]*x1 + r1[k+2]*x2 + r1[k+3]*x3
			s2 = s2 + r2[k]*x0 + r2[k+1]*x1 + r2[k+2]*x2 + r2[k+3]*x3
			s3 = s3 + r3[k]*x0 + r3[k+1]*x1 + r3[k+2]*x2 + r3[k+3]*x3
		}
		if k < n-1 {
			x0, x1 := x[k], x[k+1]
			s0, s1 = s0+r0[k]*x0+r0[k+1]*x1, s1+r1[k]*x0+r1[k+1]*x1
			s2, s3 = s2+r2[k]*x0+r2[k+1]*x1, s3+r3[k]*x0+r3[k+1]*x1
			k += 2
		}
		if k < n {
			s0, s1, s2, s3 = s0+r0[k]*x[k], s1+r1[k]*x[k], s2+r2[k]*x[k], s3+r3[k]*x[k]
		}
		sums := (*[4]float64)(out[i : i+4])
		sums[0], sums[1], sums[2], sums[3] = s0, s1, s2, s3
	}
}
