package plan

import (
	"errors"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan/internal/search"
	"github.com/cellwake/cellwake/core/power"
)

// monteCarlo solves bets in the worlds that the belief imagines.
type monteCarlo struct {
	*predictor
	search  *search.Search
	toBeatW float64
	// A bet that loses in the first worlds is not tried in the rest.
	worlds, firstWorlds int
	// Nearly always the amplifiers are small change, and all that matters is whether
	// a set works. They are then taken to cost what they do in the likeliest plan.
	solvesAmplifiers bool
	usualAmplifiersW float64
}

// weigh gives each bet its chance, its likely saving and its price.
func (p *predictor) weigh(s *search.Search, bets []*bet, toBeatW float64) error {
	if len(bets) == 0 {
		return nil
	}
	t := p.newMonteCarlo(s, bets, toBeatW)
	for _, b := range bets {
		if err := t.play(b); err != nil {
			return err
		}
	}
	for _, b := range bets {
		if b.chance == 0 {
			continue
		}
		for _, saving := range b.bestSavingsAmong(bets) {
			b.savingW += saving * p.calibration() * p.horizon() / float64(t.worlds)
		}
		b.priceW = p.scenario.WakePriceW() * float64(len(b.asleep))
	}
	return nil
}

// calibration scales the savings that the worlds promise. In a building that the path loss does not
// describe, the best-looking of many bets flatters itself. Rough rows hide the luck that nulls can bring.
func (p *predictor) calibration() float64 {
	switch {
	case p.belief.LawFailed():
		return 0.25
	case p.belief.IsRough():
		return 1.6
	}
	return 1
}

// horizon is the number of decisions over which a saving is counted. In a day
// a plan holds until users have walked some way through the shadowing.
func (p *predictor) horizon() float64 {
	const shareWalked, mostDecisions = 0.3, 3 // of the decorrelation distance
	if p.options.Memory == nil {
		return 1
	}
	s := &p.scenario
	return min(1+shareWalked*s.ShadowingDistanceM/(s.SpeedMS*s.IntervalS), mostDecisions)
}

func (p *predictor) newMonteCarlo(s *search.Search, bets []*bet, toBeatW float64) *monteCarlo {
	const (
		passesPerSolve = 10
		fewestWorlds   = 4
		smallShare     = 0.2
	)
	mostWorlds := 16
	if p.belief.LawFailed() { // gains spread far wider
		mostWorlds = 32
	}
	users, priceW := p.users, p.scenario.WakePriceW()
	t := &monteCarlo{predictor: p, search: s, toBeatW: toBeatW, usualAmplifiersW: p.scenario.Delta * s.Best.TransmitW}
	t.solvesAmplifiers = t.usualAmplifiersW > smallShare*priceW || slices.Max(s.Best.APPowerW) > smallShare*p.scenario.MaxPowerW

	workPerWorld := passesPerSolve * len(bets) * len(bets[0].aps) * users * users
	mirroredPairs := roundWork / workPerWorld / 2
	t.worlds = max(fewestWorlds, min(2*mirroredPairs, mostWorlds))
	t.firstWorlds = max(fewestWorlds, t.worlds/3)
	if oneWinPays := priceW*float64(t.worlds) < p.scenario.AwakeW(); oneWinPays || p.belief.IsRough() {
		t.firstWorlds = t.worlds
	}
	return t
}

// play fills in a bet's savings, chance and total power.
func (t *monteCarlo) play(b *bet) error {
	rows, lambda := make([]*channel.Row, len(b.aps)), make([]float64, t.users)
	b.savings = make([]float64, t.worlds)
	wins, sumW := 0.0, 0.0
	for world := 0; world < t.worlds && (wins > 0 || world < t.firstWorlds); world++ {
		for j, l := range b.aps {
			rows[j] = t.belief.Imagine(l, world)
		}
		totalW, fits, err := t.solve(rows, lambda)
		if err != nil {
			return err
		}
		if fits && totalW < t.toBeatW {
			b.savings[world], wins, sumW = t.toBeatW-totalW, wins+1, sumW+totalW
		}
	}
	b.totalW, b.chance = sumW/max(wins, 1), wins/float64(t.worlds)
	return nil
}

// solve starts from λ, and leaves it as the start for the next world.
func (t *monteCarlo) solve(rows []*channel.Row, lambda []float64) (totalW float64, fits bool, err error) {
	headroom := t.search.HeadroomWithin(rows, t.toBeatW, lambda, t.usual.ample())
	if totalW = t.scenario.AwakeW() * float64(len(rows)); t.looksAhead {
		totalW += t.riskW(&t.usual, headroom)
	}
	if fits = headroom > 0; !fits || !t.solvesAmplifiers {
		return totalW + t.usualAmplifiersW, fits, nil
	}
	solution, err := t.solver.LeastPower(t.ctx, rows)
	if errors.Is(err, power.ErrNumerical) { // a world on the very edge is no gain
		return 0, false, nil
	}
	return totalW + t.scenario.Delta*solution.TransmitW, solution.Feasible, err
}

// bestSavingsAmong returns what waking b's APs earns in each world. That also
// settles each bet that needs no other APs, so it is the best of their savings.
func (b *bet) bestSavingsAmong(bets []*bet) []float64 {
	best := slices.Clone(b.savings)
	for _, other := range bets {
		if needsMore := slices.ContainsFunc(other.asleep, func(l int) bool { return !slices.Contains(b.asleep, l) }); !needsMore {
			for world, saving := range other.savings {
				best[world] = max(best[world], saving)
			}
		}
	}
	return best
}
