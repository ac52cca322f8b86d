package power

import (
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/internal/stats"
)

// sharedBlocks inverts B where pilots are shared. Scaled, B is then I, plus a rank-one term among one user's amplitudes
// for each part of each c, plus one among one AP's for each cap. The first kind leave M = I − Σ wwᵀ as the inverse,
// user by user. The Woodbury identity takes in the caps, with a system of size |A|.
type sharedBlocks struct {
	aps, users int
	capAxis    []float64   // |A|×K
	w          [][]float64 // by user: its vectors, each of |A|
	lu         kernel.LU
	byAP, own  []float64 // |A|
	along      []float64
	large      []float64 // |A|×K
}

func (s *sharedBlocks) factor(p *slackProblem, rootInverse, capAxis []float64) bool {
	aps, users := len(p.rows), p.users
	s.aps, s.users, s.capAxis = aps, users, capAxis
	s.w, s.byAP, s.own, s.large = kernel.Resize(s.w, users), kernel.Resize(s.byAP, aps), kernel.Resize(s.own, aps), kernel.Resize(s.large, aps*users)
	for i := range s.w {
		s.w[i] = s.w[i][:0]
	}
	for first, pairs := range stats.ByBeam(p.rows[0].Shared) {
		for j, pair := range pairs {
			for part := range 2 {
				for l, row := range p.rows {
					s.byAP[l] = partOf(row.C[first+j], part) * rootInverse[l*users+pair.Beam] / p.cones[pair.User].eta
				}
				s.addTerm(pair.Beam, s.byAP)
			}
		}
	}
	s.lu.Reset(aps)
	clear(s.lu.A)
	for l := range aps {
		s.lu.Row(l)[l] = 1 + kernel.Dot(capAxis[l*users:][:users], capAxis[l*users:])
	}
	for i, vectors := range s.w {
		for _, w := range matrix(vectors, aps) {
			for l := range w {
				s.own[l] = w[l] * capAxis[l*users+i]
			}
			for l, value := range s.own {
				kernel.AddScaled(s.lu.Row(l), -value, s.own)
			}
		}
	}
	return s.lu.FactorPositive()
}

// addTerm takes aaᵀ into a user's block, by Sherman and Morrison.
func (s *sharedBlocks) addTerm(user int, a []float64) {
	if kernel.Dot(a, a) == 0 {
		return
	}
	copy(s.own, a)
	s.invertOwn(user)
	kernel.Scale(s.own, 1/math.Sqrt(1+max(0, kernel.Dot(a, s.own))))
	s.w[user] = append(s.w[user], s.own...)
}

// invertOwn applies a user's block of M to own.
func (s *sharedBlocks) invertOwn(user int) {
	vectors := s.w[user]
	s.along = kernel.Resize(s.along, len(vectors)/s.aps)
	kernel.MulVec(s.along, vectors, s.own)
	for j, along := range s.along {
		kernel.AddScaled(s.own, -along, vectors[j*s.aps:])
	}
}

func (s *sharedBlocks) invertUsers(x []float64) {
	for i := range s.w {
		for l := range s.own {
			s.own[l] = x[l*s.users+i]
		}
		s.invertOwn(i)
		for l, value := range s.own {
			x[l*s.users+i] = value
		}
	}
}

func (s *sharedBlocks) invert(x []float64) {
	copy(s.large, x)
	s.invertUsers(s.large)
	for l := range s.byAP {
		s.byAP[l] = kernel.Dot(s.large[l*s.users:][:s.users], s.capAxis[l*s.users:])
	}
	s.lu.Solve(s.byAP)
	for l, along := range s.byAP {
		kernel.AddScaled(x[l*s.users:][:s.users], -along, s.capAxis[l*s.users:])
	}
	s.invertUsers(x)
}

// buildSharedGram applies B⁻¹ to one column of U after another.
func (n *newtonSystem) buildSharedGram(p *slackProblem) bool {
	if !n.shared.factor(p, n.rootInverse, n.capAxis) {
		return false
	}
	users, size := p.users, len(p.point.x)
	for column := range 2 * users {
		if column < users {
			clear(n.large)
			for l, row := range p.rows {
				n.large[l*users+column] = row.B[column] * n.rootInverse[l*users+column]
			}
		} else {
			copy(n.large, n.g[(column-users)*size:])
		}
		n.shared.invert(n.large)
		n.project(p, n.large)
		copy(n.gram[column*2*users:], n.small)
	}
	return true
}
