//go:build !amd64

package kernel

const hasAVX = false

func mulVecAVX(out, matrix, x *float64, rows, n int)                             {}
func dualStepAVX(sums, u, b, v, lambda *float64, n int, weight float64)          {}
func addFourScaledAVX(y, x0, x1, x2, x3 *float64, n int, s0, s1, s2, s3 float64) {}
func innerAVX(out, a, b *float64, n, stride int)                                 {}
