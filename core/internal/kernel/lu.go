package kernel

import "math"

// LU is a square row-major matrix and, once factored, its LU factors.
type LU struct {
	A             []float64
	n             int
	swaps         []int
	inversePivots []float64
}

// Reset sizes the matrix to n×n. Its contents are undefined.
func (m *LU) Reset(n int) {
	m.n, m.A, m.swaps, m.inversePivots = n, Resize(m.A, n*n), m.swaps[:0], Resize(m.inversePivots, n)
}

// Row returns row i of the matrix.
func (m *LU) Row(i int) []float64 { return m.A[i*m.n : (i+1)*m.n] }

// FactorPositive factors without pivoting, and reports whether every pivot was
// positive. For I − J with J ≥ 0 that holds exactly when J's spectral radius is
// under 1, and then a positive right-hand side gives a positive solution,
// accurate in each component however their sizes differ.
func (m *LU) FactorPositive() bool {
	m.swaps = m.swaps[:0]
	n, a, inverse := m.n, m.A, m.inversePivots[:m.n]
	for i := range n {
		// The rows above are final, so they go into this one four at a time.
		row, j := a[i*n:][:n], 0
		for ; j+4 <= i; j += 4 {
			u0, u1, u2, u3 := a[j*n+j:], a[(j+1)*n+j:], a[(j+2)*n+j:], a[(j+3)*n+j:]
			f, by := (*[4]float64)(row[j:]), (*[4]float64)(inverse[j:])
			f[0] *= by[0]
			f[1] = (f[1] - f[0]*u0[1]) * by[1]
			f[2] = (f[2] - f[0]*u0[2] - f[1]*u1[2]) * by[2]
			f[3] = (f[3] - f[0]*u0[3] - f[1]*u1[3] - f[2]*u2[3]) * by[3]
			AddFourScaled(row[j+4:], -f[0], -f[1], -f[2], -f[3], u0[4:], u1[4:], u2[4:], u3[4:])
		}
		for ; j < i; j++ {
			above := a[j*n:][:n]
			factor := row[j] * inverse[j]
			row[j] = factor
			for k := j + 1; k < n; k++ {
				row[k] -= factor * above[k]
			}
		}
		if inverse[i] = 1 / row[i]; !(row[i] > 0) {
			return false
		}
	}
	return true
}

// Factor factors with partial pivoting, and reports whether the matrix is regular.
func (m *LU) Factor() bool {
	m.swaps = m.swaps[:0]
	for j := range m.n {
		best := j
		for i := j + 1; i < m.n; i++ {
			if math.Abs(m.A[i*m.n+j]) > math.Abs(m.A[best*m.n+j]) {
				best = i
			}
		}
		m.swaps = append(m.swaps, best)
		top, other := m.Row(j), m.Row(best)
		for k := range top {
			top[k], other[k] = other[k], top[k]
		}
		if !(math.Abs(top[j]) > 0) {
			return false
		}
		m.eliminate(j)
	}
	return true
}

func (m *LU) eliminate(j int) {
	pivotRow := m.Row(j)
	inverse, rest := 1/pivotRow[j], pivotRow[j+1:]
	m.inversePivots[j] = inverse
	for i := j + 1; i < m.n; i++ {
		row := m.Row(i)
		row[j] *= inverse
		AddScaled(row[j+1:], -row[j], rest)
	}
}

// Solve overwrites x with A⁻¹x.
func (m *LU) Solve(x []float64) {
	for j, other := range m.swaps {
		x[j], x[other] = x[other], x[j]
	}
	x = x[:m.n]
	for i, value := range x {
		for k, factor := range m.A[i*m.n:][:i] {
			value -= factor * x[k]
		}
		x[i] = value
	}
	for i := len(x) - 1; i >= 0; i-- {
		row, value := m.A[i*m.n:][:len(x)], x[i]
		for k := len(x) - 1; k > i; k-- { // the newest last, so that the sum need not wait for it
			value -= row[k] * x[k]
		}
		x[i] = value * m.inversePivots[i]
	}
}

// SolveTransposed overwrites x with A⁻ᵀx, after FactorPositive.
func (m *LU) SolveTransposed(x []float64) {
	x = x[:m.n]
	for i, value := range x {
		for k, known := range x[:i] {
			value -= m.A[k*m.n+i] * known
		}
		x[i] = value * m.inversePivots[i]
	}
	for i := len(x) - 1; i >= 0; i-- {
		value := x[i]
		for k := len(x) - 1; k > i; k-- {
			value -= m.A[k*m.n+i] * x[k]
		}
		x[i] = value
	}
}
