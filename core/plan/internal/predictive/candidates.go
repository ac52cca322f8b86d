package predictive

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/cellwake/cellwake/core/plan/internal/referee"
	"github.com/cellwake/cellwake/core/plan/internal/search"
)

// candidate is a set with sleeping APs, weighed over the samples that the belief draws.
type candidate struct {
	aps, asleep []int
	savings     []float64 // in each sample; 0 where it would not be used
	// chance is that of its being used, and totalW its mean power then.
	chance, totalW  float64
	savingW, priceW float64
	first           []int // the APs to wake now
}

func (b *candidate) gainW() float64 { return b.savingW - b.priceW }
func (b *candidate) odds() *referee.Odds {
	return &referee.Odds{Chance: b.chance, SavingW: b.savingW, PriceW: b.priceW}
}

// bestCandidate returns the candidate whose likely saving most exceeds its price. With an
// incumbent it returns nil if no candidate saves anything in any sample.
func (p *predictor) bestCandidate(s *search.Search) (*candidate, error) {
	if err := p.findLikeliest(s); err != nil {
		return nil, err
	}
	// With no incumbent, candidates are held against a plan that is dearer than the
	// likeliest by so many APs, or by so many wakes if that is more.
	const fallbackAPs, fallbackWakes = 0.3, 3
	likeliest := s.Best
	toBeatW := likeliest.TotalW + max(fallbackAPs*likeliest.TotalW/float64(len(likeliest.APs)),
		fallbackWakes*p.powerModel.WakePriceW())
	if p.incumbent != nil {
		toBeatW = p.incumbent.TotalW
	}
	candidates := p.candidates(s, toBeatW)
	if err := p.weigh(s, candidates, toBeatW); err != nil {
		return nil, err
	}
	var best *candidate
	for _, b := range candidates {
		if b.savingW > 0 && (best == nil || b.gainW() > best.gainW()+1e-9*toBeatW) {
			best = b
		}
	}
	if best == nil && p.incumbent == nil {
		best = &candidate{aps: likeliest.APs, asleep: p.asleepAmong(likeliest.APs), totalW: likeliest.TotalW}
		if len(best.asleep) == 0 { // on the very edge, the measured APs were refuted together
			best.asleep = p.Sleeping()
		}
	}
	if best != nil {
		best.first = firstToWake(best, candidates)
	}
	return best, nil
}

// findLikeliest leaves the search with a good plan on the belief's expected rows.
func (p *predictor) findLikeliest(s *search.Search) error {
	s.IgnoreW = p.powerModel.WakePriceW() / 2
	s.Allow(roundWork)
	err := s.Local(p.lastCandidate)
	// Local search misses most among sets of a few APs, with nulls, and in a day, where it starts from the last plan.
	const fewAPs, mostLinksToProve, proofWork = 3, 1000, 1e6
	if err == nil && (p.Decision() > 0 || p.belief.IsApproximate() || len(s.Best.APs) <= fewAPs) && p.aps*p.users <= mostLinksToProve {
		s.Allow(proofWork)
		err = s.Exact()
	}
	return search.UnlessLimit(err)
}

func (p *predictor) asleepAmong(aps []int) []int {
	return slices.DeleteFunc(slices.Clone(aps), func(l int) bool { return p.rows[l] != nil })
}

// candidates lists the likeliest plan, and the most promising sets of its size and of one AP fewer.
// One AP more can pay only by being safer.
func (p *predictor) candidates(s *search.Search, toBeatW float64) (candidates []*candidate) {
	leastMargin := 0.8 // on the expected rows; a set with less is not worth sampling
	if p.belief.IsApproximate() {
		leastMargin = 0.5
	}
	add := func(aps []int) {
		known := slices.ContainsFunc(candidates, func(b *candidate) bool { return slices.Equal(b.aps, aps) })
		if sleeping := p.asleepAmong(aps); len(sleeping) > 0 && !known {
			candidates = append(candidates, &candidate{aps: aps, asleep: sleeping})
		}
	}
	add(s.Best.APs)
	size := len(s.Best.APs)
	sizes := []int{size, size - 1}
	if p.incumbent != nil && p.incumbent.SurchargeW > p.powerModel.ServingW() {
		sizes = append(sizes, size+1)
	}
	if p.incumbent != nil && p.belief.LawFailed() && !p.terms.InDay {
		for _, aps := range p.twoForOne() {
			add(aps)
		}
	}
	for _, size := range sizes {
		s.Allow(roundWork / 2)
		for _, prospect := range s.Prospects(size, toBeatW-p.powerModel.WakePriceW()/p.horizon(),
			func(l int) bool { return p.rows[l] == nil }) {
			if prospect.Margin > leastMargin {
				add(prospect.APs)
			}
		}
	}
	return candidates
}

// twoForOne lists the sets that are one AP smaller than the incumbent, and need one waking. Behind walls the
// expected rows say little of which AP is the lucky one, so all are sampled, as long as they are few.
func (p *predictor) twoForOne() (sets [][]int) {
	const mostSets = 400
	kept, asleep := len(p.incumbent.APs)-2, p.Sleeping()
	for _, from := range [][]int{p.Measured(), p.incumbent.APs} {
		if kept < 0 || combin.GeneralizedBinomial(float64(len(from)), float64(kept))*float64(len(asleep)) > mostSets+0.5 {
			continue
		}
		for _, positions := range combin.Combinations(len(from), kept) {
			for _, l := range asleep {
				aps := []int{l}
				for _, j := range positions {
					aps = append(aps, from[j])
				}
				slices.Sort(aps)
				sets = append(sets, aps)
			}
		}
		break
	}
	return sets
}

// firstToWake returns those of a candidate's sleeping APs that the other good candidates
// share most, so that least is lost if it fails: one, or a third of many.
func firstToWake(chosen *candidate, candidates []*candidate) []int {
	supportW := map[int]float64{}
	for _, b := range candidates {
		for _, l := range b.asleep {
			supportW[l] += b.savingW
		}
	}
	ranked := slices.Clone(chosen.asleep)
	// Rounded, so that a platform's last bits break no tie.
	slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(float32(supportW[b]), float32(supportW[a])) })
	return slices.Sorted(slices.Values(ranked[:max(1, len(ranked)/3)]))
}
