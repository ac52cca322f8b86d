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
	located    []scenario.Node // the users, where the methods think they are
	// With a survey: the place whose gains each user has, and the gain for "not heard".
	surveyed  []int
	unheardDB float64
	rows      []apRows
	link      *linkModel
	elapsed   time.Duration
	// One AP's links at a time: K rows of 2N−1 values.
	covariances, beams []float64
}

type apRows struct {
	measured, predicted *Row
	gainsDB             []float64 // what measured was computed with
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
	old := *n
	s = s.Complete()
	n.scenario, n.aps, n.users, n.located = s, s.Place(scenario.AP), s.Place(scenario.User), s.Located()
	n.rows, n.surveyed = make([]apRows, len(n.aps)), nil
	if s.Survey != nil {
		for _, user := range n.users {
			n.surveyed = append(n.surveyed, s.Survey.Nearest(user.X, user.Y))
		}
		if s.Survey != old.scenario.Survey {
			n.unheardDB = s.Survey.UnheardDB()
		}
	}
	if s.Antennas != old.scenario.Antennas || s.AngularSpreadDeg != old.scenario.AngularSpreadDeg {
		n.link = nil
	}
	if radioOf(s) == radioOf(old.scenario) {
		n.keepRows(&old)
	}
	return nil
}

func (n *Network) keepRows(old *Network) {
	s, was := &n.scenario, &old.scenario
	sameUsers, sameLocated := slices.EqualFunc(n.users, old.users, samePlace), slices.EqualFunc(n.located, old.located, samePlace)
	// Drawn shadowing is slow to draw again, and the usual slider leaves it alone.
	sameDraws := s.Seed == was.Seed && s.ShadowingStdDB == was.ShadowingStdDB && isAllDrawn(s) && isAllDrawn(was)
	for l := range min(len(n.aps), len(old.aps)) {
		if !samePlace(n.aps[l], old.aps[l]) {
			continue
		}
		rows := old.rows[l]
		if sameLocated {
			n.rows[l].predicted = rows.predicted
		}
		if sameUsers && rows.measured != nil && (sameDraws || slices.Equal(rows.gainsDB, n.trueGains(l))) {
			n.rows[l].measured, n.rows[l].gainsDB = rows.measured, rows.gainsDB
		}
	}
}

func isAllDrawn(s *scenario.Scenario) bool {
	return s.APs.List == nil && s.Users.List == nil && s.ShadowingDB == nil
}

// radioOf gathers the parameters on which every row depends.
func radioOf(s scenario.Scenario) [8]float64 {
	return [...]float64{
		float64(s.Antennas), s.AngularSpreadDeg, s.APHeightM, s.NoiseDownDBm, s.NoiseUpDBm, s.PilotPowerW, s.PathLoss1mDB, s.PathLossExponent,
	}
}

func samePlace(a, b scenario.Node) bool { return a.X == b.X && a.Y == b.Y }

func (n *Network) trueGains(ap int) []float64 {
	gainsDB := make([]float64, len(n.users))
	for k := range gainsDB {
		if survey := n.scenario.Survey; survey != nil {
			gainsDB[k] = max(survey.GainDB[ap][n.surveyed[k]], n.unheardDB)
		} else {
			gainsDB[k] = n.scenario.PathGainDB(n.Distance(ap, k)) + n.scenario.Shadowing(ap, k)
		}
	}
	return gainsDB
}

// Scenario returns the scenario that n was made from.
func (n *Network) Scenario() scenario.Scenario { return n.scenario }

// Elapsed returns the time spent on computing rows so far.
func (n *Network) Elapsed() time.Duration { return n.elapsed }

// Places returns the APs, and the users where the methods think they are. Neither may be changed.
func (n *Network) Places() (aps, users []scenario.Node) { return n.aps, n.located }

// Distance returns the metres over ground between an AP and a user.
func (n *Network) Distance(ap, user int) float64 { return n.aps[ap].Distance(n.users[user]) }

// Measure returns an AP's true row.
func (n *Network) Measure(ap int) *Row {
	rows := &n.rows[ap]
	if rows.measured == nil {
		rows.measured = n.computeRow(ap, n.users, n.MeasureGains(ap))
	}
	return rows.measured
}

// MeasureGains returns an AP's true gain to each user in dB, which must not be changed.
func (n *Network) MeasureGains(ap int) []float64 {
	if n.rows[ap].gainsDB == nil {
		n.rows[ap].gainsDB = n.trueGains(ap)
	}
	return n.rows[ap].gainsDB
}

// Predict returns the row that places alone foretell: that of the path loss, to
// where the methods think the users are.
func (n *Network) Predict(ap int) *Row {
	rows := &n.rows[ap]
	if rows.predicted == nil {
		gainsDB := make([]float64, len(n.located))
		for k, user := range n.located {
			gainsDB[k] = n.scenario.PathGainDB(n.aps[ap].Distance(user))
		}
		rows.predicted = n.computeRow(ap, n.located, gainsDB)
	}
	return rows.predicted
}

func (n *Network) computeRow(ap int, places []scenario.Node, gainsDB []float64) *Row {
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
	for k, user := range places {
		gain := fromDB(gainsDB[k] - (s.NoiseDownDBm - 30))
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
