package search

import (
	"context"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/scenario"
)

// Sized is the set of one size that transmits least, among those found.
type Sized struct {
	APs       []int // ascending
	TransmitW float64
	Proven    bool
}

// Curve returns the best set of each size, from the smallest that has one, and whether no smaller set can meet
// the targets. No price counts, so the answer holds under any bill. The work is shared among the sizes.
func Curve(ctx context.Context, known scenario.Scenario, rows []*channel.Row, work int64) (curve []Sized, wallProven bool, err error) {
	s := New(ctx, known, rows)
	// An AP costs more than all that any set can transmit, so the best plan is a smallest one.
	s.fixedW, s.delta = 2*s.capW*float64(len(rows)), 1
	if feasible, err := s.Start(); err != nil || !feasible {
		return nil, err == nil && !s.allOn.Unproven, err
	}
	s.Allow(work / 8)
	if err = s.Local(nil); err == nil {
		s.Allow(work / 4)
		err = s.Exact()
	}
	if err = UnlessLimit(err); err != nil {
		return nil, false, err
	}
	wallProven = s.leastSize >= len(s.Best.APs) && s.doubtW >= s.fixedW*float64(len(s.Best.APs))
	s.fixedW = 0

	for aps := s.Best.APs; ; {
		// The sizes near the wall matter most, and have the first claim.
		left := max(0, work-s.work)
		best, err := s.bestOfSize(aps, left/int64(min(4, len(rows)+1-len(aps))))
		if err != nil {
			return nil, false, err
		}
		if curve = append(curve, best); len(aps) == len(rows) {
			return curve, wallProven, nil
		}
		added := 1
		if s.work > 4*work { // on a huge network, even one P2 for each size takes minutes
			added += len(aps) / 8
		}
		ranked := s.rankAdditions(best.APs, s.Best.Lambda)
		aps = slices.Concat(best.APs, ranked[:min(added, len(ranked))])
	}
}

// bestOfSize starts from a set that meets the targets.
func (s *Search) bestOfSize(aps []int, work int64) (Sized, error) {
	smaller := *s.Best
	s.Best, s.doubtW = nil, math.Inf(1)
	if _, err := s.Try(aps); err != nil {
		return Sized{}, err
	}
	if s.Best == nil { // on the very edge; the added APs may stay silent
		smaller.APs, smaller.TotalW = ascending(aps), smaller.TransmitW
		s.Best = &smaller
	}
	s.Allow(work)
	improved, err := true, s.stopped
	for improved && err == nil {
		improved, err = s.walkToBetter(s.Best.APs, 0)
	}
	if err == nil && s.budget(len(aps)) > 0 {
		err = s.proveSize(len(aps))
	}
	isProven := err == nil && s.doubtW >= s.toBeatW() || s.budget(len(aps)) == 0
	return Sized{s.Best.APs, s.Best.TransmitW, isProven}, UnlessLimit(err)
}

func (s *Search) proveSize(size int) error {
	t := &tree{Search: s, catalogue: newCatalogue(s, false)}
	if s.stopped != nil {
		return s.stopped
	}
	return t.searchSize(size)
}
