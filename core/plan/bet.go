package plan

import (
	"cmp"
	"slices"

	"github.com/cellwake/cellwake/core/plan/internal/search"
)

// The method's own constants. None depends on the network.
const (
	// Before any plan is sure, bets are held against one that is dearer than the
	// likeliest by so many APs, or by so many wakes if that is more.
	fallbackAPs, fallbackWakes = 0.3, 3
	// A set with a lower margin on the likeliest rows is not worth imagining.
	hopelessMargin = 0.8
	// Trust starts as if this many wins had been expected and had come. Each real win
	// restores less than a whole one, since the best-looking of many bets flatters itself.
	firstFaith, faithPerWin = 0.5, 0.3
	// In a day a plan holds while users walk this share of the shadowing's reach, for at most so many decisions.
	lastingReach, mostLasting = 0.3, 3
)

// bet is a set with sleeping APs, weighed over the worlds that the belief imagines.
type bet struct {
	aps, asleep []int
	savings     []float64 // in each world; 0 where it would not be used
	// chance is that of its being used, and totalW its mean power then.
	chance, totalW  float64
	savingW, priceW float64
	first           []int // the APs to wake now
}

func (b *bet) gainW() float64 { return b.savingW - b.priceW }
func (b *bet) odds() *Odds    { return &Odds{b.chance, b.savingW, b.priceW} }

// bestBet returns the bet whose likely saving most exceeds its price. With a
// sure plan it returns nil if no bet saves anything in any world.
func (p *predictor) bestBet(s *search.Search) (*bet, error) {
	s.IgnoreW = p.scenario.WakePriceW() / 2
	if s.Allow(roundWork); p.hoped == nil && p.sure == nil {
		s.Allow(firstRoundWork)
	}
	if err := unlessLimit(s.Local(p.hoped)); err != nil {
		return nil, err
	}
	const mostLinksForExact = 1000
	if !p.exactIsDear && len(p.rows)*p.scenario.Users.Len() <= mostLinksForExact {
		s.Allow(guessProofWork)
		err := s.Exact()
		if p.exactIsDear = err != nil; unlessLimit(err) != nil {
			return nil, err
		}
	}
	likeliest := s.Best
	toBeatW := likeliest.TotalW + max(fallbackAPs*likeliest.TotalW/float64(len(likeliest.APs)), fallbackWakes*p.scenario.WakePriceW())/p.trust()
	if p.sure != nil {
		toBeatW = p.sure.TotalW
	}
	bets := p.bets(s, toBeatW)
	if err := p.weigh(s, bets, toBeatW); err != nil {
		return nil, err
	}
	var best *bet
	for _, b := range bets {
		if b.savingW > 0 && (best == nil || b.gainW() > best.gainW()+1e-9*toBeatW) {
			best = b
		}
	}
	if best == nil && p.sure == nil {
		best = &bet{aps: likeliest.APs, asleep: p.asleepAmong(likeliest.APs), totalW: likeliest.TotalW}
		if len(best.asleep) == 0 { // on the very edge, the measured APs were refuted together
			best.asleep = p.sleeping()
		}
	}
	if best != nil {
		best.first = firstToWake(best, bets)
	}
	return best, nil
}

func (p *predictor) asleepAmong(aps []int) []int {
	return slices.DeleteFunc(slices.Clone(aps), func(l int) bool { return p.rows[l] != nil })
}

// bets lists the likeliest plan, and the most promising sets of its size and of one AP fewer.
func (p *predictor) bets(s *search.Search, toBeatW float64) (bets []*bet) {
	asleep := make([]bool, len(p.rows))
	for _, l := range p.sleeping() {
		asleep[l] = true
	}
	add := func(aps []int) {
		known := slices.ContainsFunc(bets, func(b *bet) bool { return slices.Equal(b.aps, aps) })
		if sleeping := p.asleepAmong(aps); len(sleeping) > 0 && !known {
			bets = append(bets, &bet{aps: aps, asleep: sleeping})
		}
	}
	likeliest := s.Best.APs
	add(likeliest)
	sizes := []int{len(likeliest), len(likeliest) - 1}
	if p.sure != nil && len(p.sure.APs)-1 > len(likeliest) {
		sizes = append(sizes, len(p.sure.APs)-1)
	}
	for _, size := range sizes {
		s.Allow(roundWork / 2)
		prospects := s.Prospects(size, toBeatW-p.scenario.WakePriceW()/p.lasting(), asleep)
		for _, prospect := range prospects {
			if prospect.Margin > hopelessMargin {
				add(prospect.APs)
			}
		}
	}
	return bets
}

// trust discounts the belief's hopes by how its bets have fared so far, so that
// a building which it misjudges does not lure it from one AP to the next.
func (p *predictor) trust() float64 {
	return min(1, (firstFaith+faithPerWin*p.betsWon)/(firstFaith+p.winsExpected))
}

// lasting is the number of decisions over which a saving is counted. In a day
// a plan holds until users have walked some way through the shadowing.
func (p *predictor) lasting() float64 {
	if p.options.Memory == nil {
		return 1
	}
	s := &p.scenario
	return min(1+lastingReach*s.ShadowingDistanceM/(s.SpeedMS*s.IntervalS), mostLasting)
}

// firstToWake returns those of a bet's sleeping APs that the other good bets
// share most, so that least is lost if it sours: one, or a third of many.
func firstToWake(chosen *bet, bets []*bet) []int {
	supportW := map[int]float64{}
	for _, b := range bets {
		for _, l := range b.asleep {
			supportW[l] += b.savingW
		}
	}
	ranked := slices.Clone(chosen.asleep)
	// Rounded, so that a platform's last bits break no tie.
	slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(float32(supportW[b]), float32(supportW[a])) })
	return slices.Sorted(slices.Values(ranked[:max(1, len(ranked)/3)]))
}
