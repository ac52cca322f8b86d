// Package stats has the one type that the channel model makes and the power solvers take.
package stats

import (
	"iter"
	"math"
	"slices"
)

// Row is one AP's channel statistics, over the downlink noise. It must not be changed.
type Row struct {
	// B[k] is b[l,k] = E{h_lkᴴ w_lk}: the mean gain of user k's own beam.
	B []float64
	// V[i*K+k] is v[l,k,i] = Var{h_lkᴴ w_li}: what user i's beam leaks to user k.
	V []float64
	// C[j] is c[l,k,i] = E{h_lkᴴ w_li} for the pair Shared[j]. It is 0 for any other pair, so both are
	// empty if every user has its own pilot. The pairs are in order of their beams, and the same at every AP.
	// JSON has no complex numbers, so it leaves both out.
	C      []complex128 `json:"-"`
	Shared []Pair       `json:"-"`
}

// Pair is a user, and another user whose beams reach it coherently.
type Pair struct{ User, Beam int }

// PairsOf lists the pairs of users that have the same pilot.
func PairsOf(pilots []int) (pairs []Pair) {
	for i, pilot := range pilots {
		for k, other := range pilots {
			if k != i && other == pilot {
				pairs = append(pairs, Pair{User: k, Beam: i})
			}
		}
	}
	return pairs
}

// ByBeam yields the pairs of one beam after another, each time with the place of the first.
func ByBeam(pairs []Pair) iter.Seq2[int, []Pair] {
	return func(yield func(int, []Pair) bool) {
		for first, last := 0, 0; first < len(pairs); first = last {
			for last < len(pairs) && pairs[last].Beam == pairs[first].Beam {
				last++
			}
			if !yield(first, pairs[first:last]) {
				return
			}
		}
	}
}

// Power returns |z|².
func Power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// Coherent returns what the beams of the j-th pair add up to at its user, as a power, when AP l spends rhoW[l][i] watts on user i.
func Coherent(rows []*Row, rhoW [][]float64, j int) float64 {
	var re, im float64
	for l, row := range rows {
		amplitude := math.Sqrt(rhoW[l][row.Shared[j].Beam])
		re, im = re+real(row.C[j])*amplitude, im+imag(row.C[j])*amplitude
	}
	return re*re + im*im
}

// Alone returns the row of an AP with which no other sends the same beam. Nothing then adds up coherently, and |c|² joins v.
func Alone(r *Row) *Row {
	alone := &Row{B: slices.Clone(r.B), V: slices.Clone(r.V)}
	for j, pair := range r.Shared {
		alone.Leak(pair.Beam)[pair.User] += Power(r.C[j])
	}
	return alone
}

// Means is [Row.Means] for several APs, indexed [l][k][i].
func Means(rows []*Row) (re, im [][][]float64) {
	re, im = make([][][]float64, len(rows)), make([][][]float64, len(rows))
	for l, row := range rows {
		re[l], im[l] = row.Means()
	}
	return re, im
}

// Means returns the real and the imaginary parts of c[l,k,i], each as K rows of K, indexed [k][i].
func (r *Row) Means() (re, im [][]float64) {
	for range r.B {
		re, im = append(re, make([]float64, len(r.B))), append(im, make([]float64, len(r.B)))
	}
	for j, pair := range r.Shared {
		re[pair.User][pair.Beam], im[pair.User][pair.Beam] = real(r.C[j]), imag(r.C[j])
	}
	return re, im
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
