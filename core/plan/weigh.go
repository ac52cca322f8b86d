package plan

import (
	"errors"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan/internal/search"
	"github.com/cellwake/cellwake/core/power"
)

// trial solves bets in the worlds that the belief imagines.
type trial struct {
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
	t := p.newTrial(s, bets, toBeatW)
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
			b.savingW += saving * p.trust() * p.lasting() / float64(t.worlds)
		}
		b.priceW = p.scenario.WakePriceW() * float64(len(b.asleep))
	}
	return nil
}

func (p *predictor) newTrial(s *search.Search, bets []*bet, toBeatW float64) *trial {
	const (
		passesPerSolve           = 10
		fewestWorlds, mostWorlds = 4, 32
		smallShare               = 0.2
	)
	users, priceW := p.scenario.Users.Len(), p.scenario.WakePriceW()
	t := &trial{predictor: p, search: s, toBeatW: toBeatW, usualAmplifiersW: p.scenario.Delta * s.Best.TransmitW}
	t.solvesAmplifiers = t.usualAmplifiersW > smallShare*priceW || slices.Max(s.Best.APPowerW) > smallShare*p.scenario.MaxPowerW

	workPerWorld := passesPerSolve * len(bets) * len(bets[0].aps) * users * users
	mirroredPairs := roundWork / workPerWorld / 2
	t.worlds = max(fewestWorlds, min(2*mirroredPairs, mostWorlds))
	t.firstWorlds = max(fewestWorlds, t.worlds/3)
	if oneWinPays := priceW*float64(t.worlds) < p.scenario.FixedPowerW; oneWinPays {
		t.firstWorlds = t.worlds
	}
	return t
}

// play fills in a bet's savings, chance and total power.
func (t *trial) play(b *bet) error {
	rows, lambda := make([]*channel.Row, len(b.aps)), make([]float64, t.scenario.Users.Len())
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
func (t *trial) solve(rows []*channel.Row, lambda []float64) (totalW float64, fits bool, err error) {
	fits = t.search.Fits(rows, t.toBeatW, lambda)
	if !fits || !t.solvesAmplifiers {
		return t.scenario.FixedPowerW*float64(len(rows)) + t.usualAmplifiersW, fits, nil
	}
	solution, err := t.solver.LeastPower(t.ctx, rows)
	if errors.Is(err, power.ErrNumerical) { // a world on the very edge is no gain
		return 0, false, nil
	}
	return t.totalPower(len(rows), solution), solution.Feasible, err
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
