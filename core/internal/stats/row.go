// Package stats has the one type that the channel model makes and the power solvers take.
package stats

// Row is one AP's channel statistics, over the downlink noise. It must not be changed.
type Row struct {
	// B[k] is b[l,k] = E{h_lkᴴ w_lk}: the mean gain of user k's own beam.
	B []float64
	// V[i*K+k] is v[l,k,i] = Var{h_lkᴴ w_li}: what user i's beam leaks to user k.
	V []float64
}

// Leak returns what user i's beam leaks to each user.
func (r *Row) Leak(i int) []float64 { return r.V[i*len(r.B) : (i+1)*len(r.B)] }

// Variances returns a copy of v[l,k,i] as K rows of K, indexed [k][i].
func (r *Row) Variances() [][]float64 {
	v := make([][]float64, len(r.B))
	for k := range v {
		v[k] = make([]float64, len(r.B))
		for i := range v {
			v[k][i] = r.Leak(i)[k]
		}
	}
	return v
}
