package kernel

import "math"

// LU is a square row-major matrix and, once factored, its LU factors.
type LU struct {
	A     []float64
	n     int
	swaps []int
}

// Reset sizes the matrix to n×n. Its contents are undefined.
func (m *LU) Reset(n int) {
	m.n, m.A, m.swaps = n, Resize(m.A, n*n), Resize(m.swaps, n)[:0]
}

// Row returns row i of the matrix.
func (m *LU) Row(i int) []float64 { return m.A[i*m.n : (i+1)*m.n] }

// FactorPositive factors without pivoting, and reports whether every pivot was
// positive. For I − J with J ≥ 0 that holds exactly when J's spectral radius is
// under 1, and then a positive right-hand side gives a positive solution,
// accurate in each component however their sizes differ.
func (m *LU) FactorPositive() bool {
	m.swaps = m.swaps[:0]
	for j := range m.n {
		if !(m.A[j*m.n+j] > 0) {
			return false
		}
		m.eliminate(j)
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
	for i := range m.n {
		x[i] -= Dot(x[:i], m.Row(i))
	}
	for i := m.n - 1; i >= 0; i-- {
		row := m.Row(i)
		x[i] = (x[i] - Dot(row[i+1:], x[i+1:])) / row[i]
	}
}

// SolveTransposed overwrites x with A⁻ᵀx, after FactorPositive.
func (m *LU) SolveTransposed(x []float64) {
	for i := range m.n {
		row := m.Row(i)
		x[i] /= row[i]
		AddScaled(x[i+1:m.n], -x[i], row[i+1:])
	}
	for i := m.n - 1; i > 0; i-- {
		AddScaled(x[:i], -x[i], m.Row(i))
	}
}
