package power

import (
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/internal/stats"
)

// aiming is each user's best beams, at prices λ on the users' interference and a weight w on each AP's power.
// Amplitudes x ≥ 0 for user i then cost
//
//	Q_i(x) = Σ_l d[l,i] x_l² + Σ_k λ_k |Σ_l c[l,k,i] x_l|²,    where d[l,i] = w_l + Σ_k λ_k v[l,k,i].
//
// The best are along u, which has the most signal² for its cost, and is scaled so that b·u = Q_i(u) = S_i.
type aiming struct {
	rows           []*Row
	lambda, weight []float64
	u              []float64 // |A|×K
	sums           []float64 // S
}

// beams is the one step in which the three kinds of network differ.
type beams interface {
	// aim fills u and sums. No S_i can be more than its entry in sums over tightness, which is 1 but for rounding.
	aim(a *aiming) (tightness float64)
}

// beamsFor returns the kind for some rows, at least one.
func (s *Solver) beamsFor(rows []*Row) beams {
	switch {
	case s.isSmallCells:
		return &s.cells.beams
	case len(rows[0].Shared) > 0:
		return &s.shared
	}
	return plainBeams{}
}

// plainBeams are those of users with pilots of their own: u = b/d.
type plainBeams struct{}

func (plainBeams) aim(a *aiming) float64 {
	users := len(a.sums)
	clear(a.sums)
	for l, row := range a.rows {
		kernel.DualStep(a.sums, a.u[l*users:], row.B, row.V, a.lambda, a.weight[l])
	}
	return 1
}

// fillCosts sets d, for one AP.
func fillCosts(d []float64, row *Row, lambda []float64, weight float64) {
	kernel.MulVec(d, row.V, lambda)
	for i := range d {
		d[i] += weight
	}
}

// oneAPBeams are those of small cells: each user takes the AP with the highest b²/d, where |c|² has joined v.
type oneAPBeams struct {
	// barred, if set, is |A|×K, and leaves each user an AP.
	barred  []bool
	servers []int
	d       []float64 // |A|×K
}

func (o *oneAPBeams) aim(a *aiming) float64 {
	users := len(a.sums)
	o.d, o.servers = kernel.Resize(o.d, len(a.u)), kernel.Resize(o.servers, users)
	for i := range users {
		a.sums[i], o.servers[i] = math.NaN(), 0
	}
	for l, row := range a.rows {
		d := o.d[l*users:][:users]
		fillLoneCosts(d, row, a.lambda, a.weight[l])
		for i, b := range row.B {
			if reach := b * b / d[i]; !(reach <= a.sums[i]) && (o.barred == nil || !o.barred[l*users+i]) {
				a.sums[i], o.servers[i] = reach, l
			}
		}
	}
	clear(a.u)
	for i, l := range o.servers {
		a.u[l*users+i] = a.rows[l].B[i] / o.d[l*users+i]
	}
	return 1
}

func fillLoneCosts(d []float64, row *Row, lambda []float64, weight float64) {
	fillCosts(d, row, lambda, weight)
	for j, pair := range row.Shared {
		d[pair.Beam] += lambda[pair.User] * stats.Power(row.C[j])
	}
}

// coherentAlong returns |Σ_l c[l,k,i] u[l,i]|² for the j-th pair.
func (a *aiming) coherentAlong(j int) float64 {
	var re, im float64
	for l, row := range a.rows {
		u := a.u[l*len(a.sums)+row.Shared[j].Beam]
		re, im = re+real(row.C[j])*u, im+imag(row.C[j])*u
	}
	return re*re + im*im
}
