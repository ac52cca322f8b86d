// Package channel computes the statistics through which the solver sees the
// radio channel: correlated Rayleigh fading, MMSE estimates from pilots
// that users may share, and a precoder that each AP forms from its own estimates.
//
// With x[l,k] the root of the power that AP l spends on user k,
//
//	SINR_k = (Σ_l b[l,k] x[l,k])² / (Σ_l Σ_i v[l,k,i] x[l,i]² + Σ_i |Σ_l c[l,k,i] x[l,i]|² + 1),
//
// where c is 0 unless k and i are two users of one pilot.
//
// An AP's b, v and c depend on that AP alone, so measuring an AP is computing its
// [Row], and a sleeping AP's is never computed.
//
// The draws for local MMSE are seeded only by the AP's and the user's numbers. So they are the same on every
// platform, do not depend on which AP woke first, and change smoothly when a node moves. In its beams, the noise
// counts as no less than 100 dB under the AP's signals.
package channel

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/cellwake/cellwake/core/internal/stats"
	"github.com/cellwake/cellwake/core/scenario"
)

// Row is one AP's channel statistics: B[k] is b[l,k], and V[i*K+k] is v[l,k,i]. It must not be changed.
// Leak(i) returns what user i's beam leaks to each user, and Variances() a copy of v[l] indexed [k][i].
// Where pilots are shared, C[j] is c[l,k,i] for the User k and the Beam i of Shared[j], and Means() gives all of c[l].
type Row = stats.Row

// Network is a scenario with its APs' rows, each computed when first asked for.
// It is not safe for concurrent use.
type Network struct {
	scenario   scenario.Scenario
	aps, users []scenario.Node
	located    []scenario.Node // the users, where the methods think they are
	pilots     []int
	shared     []stats.Pair
	// With a survey: the place whose gains each user has, and the gain for "not heard".
	surveyed  []int
	unheardDB float64
	places    *placeTree // of the survey, once a field has needed it
	rows      []apRows
	// precoder has the antennas of the model, and given those of the scenario's own correlation.
	precoder, given precoder
	links           []link // one AP's at a time
	elapsed         time.Duration
}

type apRows struct {
	measured, predicted *Row
	gainsDB             []float64 // what measured was computed with
	beams               []float64 // of measured: each user's E{wwᴴ}, folded into lags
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
	if n.pilots = s.UserPilots(); s.Statistics == nil && s.Pilots > 0 {
		n.shared = stats.PairsOf(n.pilots)
	} else if s.Statistics == nil || s.Statistics != old.scenario.Statistics {
		n.shared = givenPairs(s.Statistics)
	}
	if s.Survey != nil {
		for _, user := range n.users {
			n.surveyed = append(n.surveyed, s.Survey.Nearest(user.X, user.Y))
		}
		if s.Survey != old.scenario.Survey {
			n.unheardDB = s.Survey.UnheardDB()
		}
	}
	if s.GainDB != nil {
		n.unheardDB = s.GainDB.UnheardDB()
	}
	if s.HasPlaces() != old.scenario.HasPlaces() || s.Antennas != old.scenario.Antennas || s.AngularSpreadDeg != old.scenario.AngularSpreadDeg || s.Precoder != old.scenario.Precoder {
		n.precoder, n.given = nil, nil
	}
	if s.HasPlaces() == old.scenario.HasPlaces() && s.Agrees(old.scenario, scenario.Radio) && slices.Equal(n.shared, old.shared) {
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
			n.rows[l].measured, n.rows[l].gainsDB, n.rows[l].beams = rows.measured, rows.gainsDB, rows.beams
		}
	}
}

func isAllDrawn(s *scenario.Scenario) bool {
	return s.APs.List == nil && s.Users.List == nil && s.ShadowingDB == nil && s.GainDB == nil
}

func samePlace(a, b scenario.Node) bool {
	return a.X == b.X && a.Y == b.Y && seedIndex(a, -1) == seedIndex(b, -1)
}

func seedIndex(n scenario.Node, position int) int {
	if n.SeedIndex != nil {
		return *n.SeedIndex
	}
	return position
}

func (n *Network) trueGains(ap int) []float64 {
	gainsDB := make([]float64, len(n.users))
	for k := range gainsDB {
		if survey := n.scenario.Survey; survey != nil {
			gainsDB[k] = max(survey.GainDB[ap][n.surveyed[k]], n.unheardDB)
		} else if given := n.scenario.GainDB; given != nil {
			gainsDB[k] = max(given[ap][k], n.unheardDB)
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

// Pilots returns each user's pilot, which must not be changed.
func (n *Network) Pilots() []int { return n.pilots }

// Distance returns the metres over ground between an AP and a user.
func (n *Network) Distance(ap, user int) float64 { return n.aps[ap].Distance(n.users[user]) }

// Measure returns an AP's true row.
func (n *Network) Measure(ap int) *Row {
	row, _ := n.MeasureContext(context.Background(), ap)
	return row
}

// MeasureContext is [Network.Measure] for statistics that may take long. The error is that of ctx.
func (n *Network) MeasureContext(ctx context.Context, ap int) (_ *Row, err error) {
	switch rows := &n.rows[ap]; {
	case rows.measured != nil:
	case n.scenario.Statistics != nil:
		rows.measured = givenRow(n.scenario.Statistics, ap, n.shared)
	default:
		rows.measured, err = n.computeRow(ctx, ap, n.users, n.MeasureGains(ap), n.scenario.Correlation, n.scenario.ChannelDraws)
		if n.scenario.Correlation == nil {
			rows.beams = slices.Clone(n.precoder.foldedBeams())
		}
	}
	return n.rows[ap].measured, err
}

// MeasureGains returns an AP's true gain to each user in dB, which must not be changed.
func (n *Network) MeasureGains(ap int) []float64 {
	if n.rows[ap].gainsDB == nil {
		n.rows[ap].gainsDB = n.trueGains(ap)
	}
	return n.rows[ap].gainsDB
}

// Predict returns the row that places alone foretell: that of the path loss, to where the
// methods think the users are. Shadowing will dwarf its sampling error, so it takes few draws.
func (n *Network) Predict(ap int) *Row {
	const mostDraws = 128
	rows := &n.rows[ap]
	if rows.predicted == nil {
		gainsDB := make([]float64, len(n.located))
		for k, user := range n.located {
			gainsDB[k] = n.scenario.PathGainDB(n.aps[ap].Distance(user))
		}
		rows.predicted, _ = n.computeRow(context.Background(), ap, n.located, gainsDB, nil, min(n.scenario.ChannelDraws, mostDraws))
	}
	return rows.predicted
}

func (n *Network) computeRow(ctx context.Context, ap int, users []scenario.Node, gainsDB []float64, correlation *scenario.Correlation, draws int) (*Row, error) {
	defer func(start time.Time) { n.elapsed += time.Since(start) }(time.Now())
	s, from := &n.scenario, n.aps[ap]
	precoder := &n.precoder
	if correlation != nil {
		precoder = &n.given
	}
	if *precoder == nil {
		*precoder = newPrecoder(s, correlation != nil)
	}
	n.links = n.links[:0]
	for k, user := range users {
		n.links = append(n.links, link{fromDB(gainsDB[k] - (s.NoiseDownDBm - 30)), math.Atan2(user.Y-from.Y, user.X-from.X), seedIndex(user, k), n.pilots[k], nil})
		if correlation != nil {
			n.links[k].correlation = correlation.Link(ap, k)
		}
	}
	row := newRow(len(users), n.shared)
	at := site{n.links, s.PilotNoise(), fromDB(s.NoiseUpDBm-s.NoiseDownDBm) / s.PilotPowerW, draws, seedIndex(from, ap)}
	if err := (*precoder).fill(ctx, row, at); err != nil {
		return nil, err
	}
	return row, nil
}

func newRow(users int, shared []stats.Pair) *Row {
	values := make([]float64, users*(users+1))
	row := &Row{B: values[:users:users], V: values[users:]}
	if shared != nil {
		row.Shared, row.C = shared, make([]complex128, len(shared))
	}
	return row
}

func fromDB(db float64) float64 { return math.Exp(db * (math.Ln10 / 10)) }
