package belief

import (
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/scenario"
)

const (
	// readingsKept for each AP bounds the memory; beyond it the oldest go.
	readingsKept = 400
	// A reading is not kept if another is nearer than this share of the decorrelation distance.
	readingSpacing = 0.2
	// Neighbouring readings tell much the same, so each counts this much towards the law.
	readingWeight = 0.2
	// A link is recalled from this many readings.
	neighbours = 4
)

// Memory is what was measured at earlier moments among the same APs. The zero value is empty.
type Memory struct {
	aps      []scenario.Node
	readings [][]reading
	sums     sums
	// The rows measured since any user last moved, came or went.
	users []scenario.Node
	rows  []*channel.Row
	// By AP and user, what recall has worked out at this moment, and for which decorrelation distance.
	recalled [][]neighbourSums
	among    kernel.LU // krige's workspace
}

// reading is an AP's link to a place at which a user once stood.
type reading struct{ x, y, decades, offsetDB float64 }

// neighbourSums is the weighted sums of a link's neighbouring readings.
type neighbourSums struct{ decorrelationM, weight, decades, offsetDB, explained float64 }

func samePlaces(a, b []scenario.Node) bool {
	return slices.EqualFunc(a, b, func(p, q scenario.Node) bool { return p.X == q.X && p.Y == q.Y })
}

func (m *Memory) begin(b *Belief) {
	count := len(b.aps)
	if !samePlaces(m.aps, b.aps) {
		*m = Memory{aps: b.aps, readings: make([][]reading, count), rows: make([]*channel.Row, count),
			recalled: make([][]neighbourSums, count)}
	}
	if !samePlaces(m.users, b.users) {
		m.users = b.users
		clear(m.rows)
	}
	copy(b.exact, m.rows)
	b.sums = m.sums
	for l := range m.recalled {
		m.recalled[l] = kernel.Resize(m.recalled[l], len(b.users))
		clear(m.recalled[l])
	}
}

// decorrelationM is the distance over which a residual's correlation falls to 1/e. Walls make it short.
func (b *Belief) decorrelationM() float64 {
	if b.fit.lawFailed {
		return min(b.scenario.ShadowingDistanceM, b.extentM/8)
	}
	return b.scenario.ShadowingDistanceM
}

func (m *Memory) keep(b *Belief) {
	for _, l := range b.measured {
		m.rows[l] = b.exact[l]
		for k, user := range b.users {
			fresh := reading{user.X, user.Y, b.links[l][k].decades, b.links[l][k].offsetDB}
			near, distances := m.nearest(l, user)
			if len(near) > 0 && distances[0] < readingSpacing*b.decorrelationM() {
				continue
			}
			m.sums.add(readingWeight, fresh.decades, fresh.offsetDB)
			if len(m.readings[l]) == readingsKept {
				m.readings[l] = slices.Delete(m.readings[l], 0, 1)
			}
			m.readings[l] = append(m.readings[l], fresh)
		}
	}
}

// nearest returns an AP's readings nearest to a place, nearest first, and their distances.
func (m *Memory) nearest(ap int, place scenario.Node) (near []reading, distances []float64) {
	var indices [neighbours]int
	var squares [neighbours]float64
	found := 0
	for i, s := range m.readings[ap] {
		square := float64((s.x-place.X)*(s.x-place.X)) + float64((s.y-place.Y)*(s.y-place.Y))
		if found == neighbours && square >= squares[found-1] {
			continue
		}
		found = min(found+1, neighbours)
		at := found - 1
		for ; at > 0 && squares[at-1] > square; at-- {
			indices[at], squares[at] = indices[at-1], squares[at-1]
		}
		indices[at], squares[at] = i, square
	}
	near, distances = make([]reading, found, found+1), make([]float64, found, found+1)
	for j := range found {
		near[j], distances[j] = m.readings[ap][indices[j]], math.Sqrt(squares[j])
	}
	return near, distances
}

// recall returns a link's residual as kriging from its neighbouring readings has
// it, and the share of the residual's variance that they leave open.
func (m *Memory) recall(b *Belief, ap, user int) (residualDB, forgotten float64) {
	r := &m.recalled[ap][user]
	if decorrelationM := b.decorrelationM(); r.decorrelationM != decorrelationM {
		*r = m.krige(ap, b.users[user], decorrelationM)
	}
	return r.residualDB(b.fit), r.open()
}

func (r neighbourSums) residualDB(f fit) float64 {
	return r.offsetDB - r.weight*f.levelDB - r.decades*f.slopeDB
}

// open is the share of the residual's variance that the readings leave.
func (r neighbourSums) open() float64 { return max(0, 1-r.explained) }

// krige weighs the nearest readings that are remembered, and any fresh ones.
func (m *Memory) krige(ap int, place scenario.Node, decorrelationM float64, fresh ...reading) neighbourSums {
	const nugget = 1.02 // keeps twin readings from making the system singular
	r := neighbourSums{decorrelationM: decorrelationM}
	near, correlations := m.nearest(ap, place)
	for _, s := range fresh {
		near, correlations = append(near, s), append(correlations, math.Hypot(s.x-place.X, s.y-place.Y))
	}
	among := &m.among
	among.Reset(len(near))
	for i, s := range near {
		correlations[i] = math.Exp(-correlations[i] / decorrelationM)
		for j, other := range near[:i] {
			among.Row(i)[j] = math.Exp(-math.Hypot(s.x-other.x, s.y-other.y) / decorrelationM)
			among.Row(j)[i] = among.Row(i)[j]
		}
		among.Row(i)[i] = nugget
	}
	if !among.FactorPositive() {
		return r
	}
	weights := slices.Clone(correlations)
	among.Solve(weights)
	for i, w := range weights {
		r.weight, r.decades, r.offsetDB = r.weight+w, r.decades+w*near[i].decades, r.offsetDB+w*near[i].offsetDB
	}
	r.explained = kernel.Dot(weights, correlations)
	return r
}
