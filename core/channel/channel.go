// Package channel computes the statistics through which the solver sees the
// radio channel: correlated Rayleigh fading, MMSE estimates from orthogonal
// pilots, and unit-norm maximum-ratio precoding, all in closed form.
//
// With x[l,k] the root of the power that AP l spends on user k,
//
//	SINR_k = (Σ_l b[l,k] x[l,k])² / (Σ_l Σ_i v[l,k,i] x[l,i]² + 1).
//
// An AP's b and v depend on that AP alone, so measuring an AP is computing its
// [Row], and a sleeping AP's is never computed.
package channel

import (
	"math"
	"slices"
	"time"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/scenario"
)

// The paper's path loss: β_dB = gainAt1mDB − lossPerDecadeDB·log10(d) + shadowing.
const (
	gainAt1mDB      = -35.4
	lossPerDecadeDB = 24
	minDistanceM    = 1
)

// Row is one AP's statistics, over the downlink noise. It must not be changed.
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

// Network is a scenario with its APs' rows, each computed when first asked for.
// It is not safe for concurrent use.
type Network struct {
	scenario   scenario.Scenario
	aps, users []scenario.Node
	rows       []apRows
	link       *linkModel
	elapsed    time.Duration
	// One AP's links at a time: K rows of 2N−1 values.
	covariances, beams []float64
}

type apRows struct {
	measured, predicted *Row
	shadowingDB         []float64 // what measured was computed with
}

// New returns the network of a scenario, or the scenario's validation error.
func New(s scenario.Scenario) (*Network, error) {
	n := new(Network)
	if err := n.Update(s); err != nil {
		return nil, err
	}
	return n, nil
}

// Update turns n into the network of s, keeping every row that the change does
// not touch. On error n stays as it was.
func (n *Network) Update(s scenario.Scenario) error {
	if err := s.Validate(); err != nil {
		return err
	}
	aps, users := s.Place(scenario.AP), s.Place(scenario.User)
	rows := make([]apRows, len(aps))
	if radioOf(s) == radioOf(n.scenario) && slices.EqualFunc(users, n.users, samePlace) {
		for l := range min(len(aps), len(n.aps)) {
			if !samePlace(aps[l], n.aps[l]) {
				continue
			}
			rows[l] = n.rows[l]
			if rows[l].measured != nil && !slices.Equal(rows[l].shadowingDB, shadowingOf(s, l)) {
				rows[l].measured = nil
			}
		}
	}
	if s.Antennas != n.scenario.Antennas || s.AngularSpreadDeg != n.scenario.AngularSpreadDeg {
		n.link = nil
	}
	n.scenario, n.aps, n.users, n.rows = s, aps, users, rows
	return nil
}

// radioOf gathers the parameters on which every row depends.
func radioOf(s scenario.Scenario) [6]float64 {
	return [...]float64{float64(s.Antennas), s.AngularSpreadDeg, s.APHeightM, s.NoiseDownDBm, s.NoiseUpDBm, s.PilotPowerW}
}

func samePlace(a, b scenario.Node) bool { return a.X == b.X && a.Y == b.Y }

func shadowingOf(s scenario.Scenario, ap int) []float64 {
	row := make([]float64, s.Users.Len())
	for k := range row {
		row[k] = s.Shadowing(ap, k)
	}
	return row
}

// Scenario returns the scenario that n was made from.
func (n *Network) Scenario() scenario.Scenario { return n.scenario }

// Elapsed returns the time spent on computing rows so far.
func (n *Network) Elapsed() time.Duration { return n.elapsed }

// Distance returns the metres over ground between an AP and a user.
func (n *Network) Distance(ap, user int) float64 {
	dx, dy := n.users[user].X-n.aps[ap].X, n.users[user].Y-n.aps[ap].Y
	return math.Sqrt(float64(dx*dx) + float64(dy*dy)) // unfused, so that ties stay ties
}

// Measure returns an AP's true row.
func (n *Network) Measure(ap int) *Row {
	rows := &n.rows[ap]
	if rows.measured == nil {
		rows.shadowingDB = shadowingOf(n.scenario, ap)
		rows.measured = n.computeRow(ap, rows.shadowingDB)
	}
	return rows.measured
}

// Predict returns the row that places alone foretell: the true one but for shadowing.
func (n *Network) Predict(ap int) *Row {
	rows := &n.rows[ap]
	if rows.predicted == nil {
		rows.predicted = n.computeRow(ap, make([]float64, len(n.users)))
	}
	return rows.predicted
}

func (n *Network) computeRow(ap int, shadowingDB []float64) *Row {
	defer func(start time.Time) { n.elapsed += time.Since(start) }(time.Now())
	s, users := &n.scenario, len(n.users)
	if n.link == nil {
		n.link = newLinkModel(s.Antennas, s.AngularSpreadDeg*math.Pi/180)
	}
	width := 2*s.Antennas - 1
	n.covariances, n.beams = kernel.Resize(n.covariances, users*width), kernel.Resize(n.beams, users*width)
	pilotNoise := fromDB(s.NoiseUpDBm-s.NoiseDownDBm) / s.PilotPowerW

	values := make([]float64, users*(users+2))
	row, ownVariance := &Row{B: values[:users:users], V: values[2*users:]}, values[users:2*users]
	for k, user := range n.users {
		distance := max(math.Hypot(n.Distance(ap, k), s.APHeightM), minDistanceM)
		gain := fromDB(gainAt1mDB - lossPerDecadeDB*math.Log10(distance) + shadowingDB[k] - (s.NoiseDownDBm - 30))
		angle := math.Atan2(user.Y-n.aps[ap].Y, user.X-n.aps[ap].X)
		covariance, beam := n.covariances[k*width:][:width], n.beams[k*width:][:width]
		row.B[k], ownVariance[k] = n.link.solve(gain, angle, pilotNoise, covariance, beam)
	}
	for i := range users {
		leak := row.Leak(i)
		kernel.MulVec(leak, n.covariances, n.beams[i*width:][:width]) // tr(R_k W_i)
		for k, v := range leak {
			if v < 0 { // rounding, in the null of a beam with no spread
				leak[k] = 0
			}
		}
		leak[i] = ownVariance[i]
	}
	return row
}

func fromDB(db float64) float64 { return math.Exp(db * (math.Ln10 / 10)) }
