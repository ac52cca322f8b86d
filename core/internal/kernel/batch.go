package kernel

// Lanes is how many draws are worked on at once.
const Lanes = 32

// Batch is a complex number in each of so many draws: the real parts, then the imaginary ones.
const Batch = 2 * Lanes

// Inner sets the batch out to Σ conj(a_j)·b_j over n terms, in each draw. The
// batches of a and b lie stride batches apart. On amd64 it has a twin in assembly.
func Inner(out, a, b []float64, n, stride int) {
	if stride *= Batch; hasAVX && n > 0 {
		last := (n-1)*stride + Batch
		innerAVX(&out[:Batch][0], &a[:last][0], &b[:last][0], n, stride)
	} else {
		innerPortably((*[Batch]float64)(out), a, b, n, stride)
	}
}

// innerPortably takes up to four terms at a time, since a turn of a loop costs wasm more than a multiply-add.
func innerPortably(out *[Batch]float64, a, b []float64, n, stride int) {
	type batch = *[Batch]float64
	*out = [Batch]float64{}
	j, end := 0, n*stride
	for ; j+3*stride < end; j += 4 * stride {
		a0, a1, a2, a3 := batch(a[j:]), batch(a[j+stride:]), batch(a[j+2*stride:]), batch(a[j+3*stride:])
		b0, b1, b2, b3 := batch(b[j:]), batch(b[j+stride:]), batch(b[j+2*stride:]), batch(b[j+3*stride:])
		for d := range Lanes {
			p0, q0, r0, s0 := a0[d], a0[d+Lanes], b0[d], b0[d+Lanes]
			p1, q1, r1, s1 := a1[d], a1[d+Lanes], b1[d], b1[d+Lanes]
			p2, q2, r2, s2 := a2[d], a2[d+Lanes], b2[d], b2[d+Lanes]
			p3, q3, r3, s3 := a3[d], a3[d+Lanes], b3[d], b3[d+Lanes]
			out[d] += p0*r0 + q0*s0 + (p1*r1 + q1*s1) + (p2*r2 + q2*s2 + (p3*r3 + q3*s3))
			out[d+Lanes] += p0*s0 - q0*r0 + (p1*s1 - q1*r1) + (p2*s2 - q2*r2 + (p3*s3 - q3*r3))
		}
	}
	if j+stride < end {
		a0, a1, b0, b1 := batch(a[j:]), batch(a[j+stride:]), batch(b[j:]), batch(b[j+stride:])
		for d := range Lanes {
			p0, q0, r0, s0 := a0[d], a0[d+Lanes], b0[d], b0[d+Lanes]
			p1, q1, r1, s1 := a1[d], a1[d+Lanes], b1[d], b1[d+Lanes]
			out[d] += p0*r0 + q0*s0 + (p1*r1 + q1*s1)
			out[d+Lanes] += p0*s0 - q0*r0 + (p1*s1 - q1*r1)
		}
		j += 2 * stride
	}
	if j < end {
		a0, b0 := batch(a[j:]), batch(b[j:])
		for d := range Lanes {
			p, q, r, s := a0[d], a0[d+Lanes], b0[d], b0[d+Lanes]
			out[d] += p*r + q*s
			out[d+Lanes] += p*s - q*r
		}
	}
}
