package kernel

import "golang.org/x/sys/cpu"

var hasAVX = cpu.X86.HasAVX

//go:noescape
func mulVecAVX(out, matrix, x *float64, rows, n int)

//go:noescape
func dualStepAVX(sums, u, b, v, lambda *float64, n int, weight float64)

//go:noescape
func addFourScaledAVX(y, x0, x1, x2, x3 *float64, n int, s0, s1, s2, s3 float64)

//go:noescape
func innerAVX(out, a, b *float64, n, stride int)
