package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// The tree's bound credits every AP in a group with the group's best share for each
// user: its envelope. A tree of likeness groups the APs so that this credit stays small.

// profiles returns every AP's shares at λ, which it scales to Best's power.
func (s *Search) profiles(lambda []float64) [][]float64 {
	s.price(lambda, s.Best.TransmitW)
	profiles := make([][]float64, len(s.rows))
	for l, row := range s.rows {
		profiles[l] = make([]float64, s.users)
		s.shares(profiles[l], row, lambda)
	}
	return profiles
}

// divide builds the tree from the top, which is quick. Among plans within Gap of each
// other the search keeps the first that it meets, so a change here changes released answers.
func (c *catalogue) divide(s *Search) {
	for l := range c.apAt {
		c.apAt[l] = l
	}
	c.part(s, s.profiles(slices.Clone(s.Best.Lambda)), 0, len(c.apAt), 0)
}

// part orders the slots from one up to another. Among all ways to part their APs
// by one user's share, it takes the one that leaves the least credit.
func (c *catalogue) part(s *Search, profiles [][]float64, from, to, depth int) {
	aps := c.apAt[from:to]
	if len(aps) < 2 {
		return
	}
	sortBy := func(user int) {
		slices.SortFunc(aps, func(a, b int) int { return cmp.Or(cmp.Compare(profiles[b][user], profiles[a][user]), a-b) })
	}
	envelope := s.scratch
	widen := func(l int) (total float64) {
		for i, share := range profiles[l] {
			envelope[i] = larger(envelope[i], share)
			total += envelope[i]
		}
		return total
	}

	bestUser, cut, least := 0, len(aps)/2, math.Inf(1)
	heads := make([]float64, len(aps))
	for user := 0; user < s.users && len(aps) > 2 && s.stopped == nil; user++ {
		sortBy(user)
		clear(envelope)
		for j, l := range aps {
			heads[j] = widen(l)
		}
		clear(envelope)
		for j := len(aps) - 1; j > 0; j-- {
			if credit := heads[j-1]*float64(j) + widen(aps[j])*float64(len(aps)-j); credit < least {
				bestUser, cut, least = user, j, credit
			}
		}
		s.spend(1 + 4*len(aps)/s.users)
	}
	sortBy(bestUser)
	c.cutDepth[from+cut] = depth
	c.part(s, profiles, from, from+cut, depth+1)
	c.part(s, profiles, from+cut, to, depth+1)
}

// cluster is one AP, or two clusters.
type cluster struct {
	halves   [2]*cluster
	ap, size int
	envelope []float64
}

func (a *cluster) credit() float64 { return float64(a.size) * kernel.Sum(a.envelope) }

func (a *cluster) creditWith(b *cluster) (total float64) {
	for i, share := range a.envelope {
		total += larger(share, b.envelope[i])
	}
	return float64(a.size+b.size) * total
}

// gather builds the tree from the bottom, by joining the clusters that add the least
// credit. That takes longer than divide, and spares a long search a fifth of its work.
func (c *catalogue) gather(s *Search) {
	lambda := slices.Clone(s.Best.Lambda)
	s.margin(s.rows, lambda, s.Best.TransmitW, func(low, high float64) bool { return high < 1.001*low })
	var clusters []*cluster
	for l, profile := range s.profiles(lambda) {
		clusters = append(clusters, &cluster{ap: l, size: 1, envelope: profile})
	}
	for len(clusters) > 1 {
		if clusters = joinLikest(s, clusters); s.stopped != nil {
			return
		}
	}
	c.assignSlots(clusters[0], 0, 0)
}

// joinLikest joins every two clusters that are each other's likest. The likest pair of all is one.
func joinLikest(s *Search, clusters []*cluster) (joined []*cluster) {
	likest, least := make([]int, len(clusters)), slices.Repeat([]float64{math.Inf(1)}, len(clusters))
	likest[0] = 1
	credits := make([]float64, len(clusters))
	for i := 0; i < len(clusters) && s.stopped == nil; i++ {
		credits[i] = clusters[i].credit()
		for j := range i {
			added := clusters[i].creditWith(clusters[j]) - credits[i] - credits[j]
			if added < least[i] {
				likest[i], least[i] = j, added
			}
			if added < least[j] {
				likest[j], least[j] = i, added
			}
		}
		s.spend(1 + i/s.users)
	}
	for i, a := range clusters {
		if j := likest[i]; likest[j] != i {
			joined = append(joined, a)
		} else if b := clusters[j]; i < j {
			for k, share := range b.envelope {
				a.envelope[k] = larger(a.envelope[k], share)
			}
			joined = append(joined, &cluster{halves: [2]*cluster{a, b}, size: a.size + b.size, envelope: a.envelope})
		}
	}
	return joined
}

func (c *catalogue) assignSlots(whole *cluster, from, depth int) {
	if whole.size == 1 {
		c.apAt[from] = whole.ap
		return
	}
	cut := from + whole.halves[0].size
	c.cutDepth[cut] = depth
	c.assignSlots(whole.halves[0], from, depth+1)
	c.assignSlots(whole.halves[1], cut, depth+1)
}
