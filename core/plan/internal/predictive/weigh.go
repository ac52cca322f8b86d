package predictive

import (
	"errors"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan/internal/search"
	"github.com/cellwake/cellwake/core/power"
)

// monteCarlo solves candidates in the samples that the belief draws.
type monteCarlo struct {
	*predictor
	search  *search.Search
	toBeatW float64
	// A candidate that loses in the first samples is not tried in the rest.
	samples, firstSamples int
	// Nearly always the amplifiers are small change, and all that matters is whether
	// a set works. They are then taken to cost what they do in the likeliest plan.
	solvesAmplifiers bool
	usualAmplifiersW float64
}

// weigh gives each candidate its chance, its likely saving and its price.
func (p *predictor) weigh(s *search.Search, candidates []*candidate, toBeatW float64) error {
	if len(candidates) == 0 {
		return nil
	}
	t := p.newMonteCarlo(s, candidates, toBeatW)
	for _, b := range candidates {
		if err := t.play(b); err != nil {
			return err
		}
	}
	for _, b := range candidates {
		if b.chance == 0 {
			continue
		}
		for _, saving := range b.bestSavingsAmong(candidates) {
			b.savingW += saving * p.calibration() * p.horizon() / float64(t.samples)
		}
		b.priceW = p.powerModel.WakePriceW() * float64(len(b.asleep))
	}
	return nil
}

// calibration scales the savings that the samples promise. In a building that the path loss does not
// describe, the best-looking of many candidates flatters itself. Approximate statistics hide the luck that nulls can bring.
func (p *predictor) calibration() float64 {
	switch {
	case p.belief.LawFailed() && p.terms.InDay: // where the spread holds the unheard links too
		return 0.25
	case p.belief.LawFailed():
		return 0.55
	case p.belief.IsApproximate():
		return 1.6
	}
	return 1
}

// horizon is the number of decisions over which a saving is counted. In a day
// a plan holds until users have walked some way through the shadowing.
func (p *predictor) horizon() float64 {
	const shareWalked, mostDecisions = 0.3, 3 // of the decorrelation distance
	if !p.terms.InDay {
		return 1
	}
	s := &p.scenario
	return min(1+shareWalked*s.ShadowingDistanceM/(s.SpeedMS*s.IntervalS), mostDecisions)
}

func (p *predictor) newMonteCarlo(s *search.Search, candidates []*candidate, toBeatW float64) *monteCarlo {
	const (
		passesPerSolve = 10
		fewestSamples  = 4
		smallShare     = 0.2
	)
	mostSamples := 16
	if p.belief.LawFailed() { // gains spread far wider
		mostSamples = 32
	}
	users, priceW := p.users, p.powerModel.WakePriceW()
	t := &monteCarlo{predictor: p, search: s, toBeatW: toBeatW,
		usualAmplifiersW: p.powerModel.AmplifierW(s.Best.TransmitW)}
	t.solvesAmplifiers = t.usualAmplifiersW > smallShare*priceW || slices.Max(s.Best.APPowerW) > smallShare*p.scenario.MaxPowerW

	workPerSample := passesPerSolve * len(candidates) * len(candidates[0].aps) * users * users
	mirroredPairs := roundWork / workPerSample / 2
	t.samples = max(fewestSamples, min(2*mirroredPairs, mostSamples))
	t.firstSamples = max(fewestSamples, t.samples/3)
	if oneWinPays := priceW*float64(t.samples) < p.powerModel.ServingW(); oneWinPays || p.belief.IsApproximate() {
		t.firstSamples = t.samples
	}
	return t
}

// play fills in a candidate's savings, chance and total power.
func (t *monteCarlo) play(b *candidate) error {
	rows, lambda := make([]*channel.Row, len(b.aps)), make([]float64, t.users)
	b.savings = make([]float64, t.samples)
	wins, sumW := 0.0, 0.0
	for sample := 0; sample < t.samples && (wins > 0 || sample < t.firstSamples); sample++ {
		for j, l := range b.aps {
			rows[j] = t.belief.Sample(l, sample)
		}
		totalW, fits, err := t.solve(rows, lambda)
		if err != nil {
			return err
		}
		if fits && totalW < t.toBeatW {
			b.savings[sample], wins, sumW = t.toBeatW-totalW, wins+1, sumW+totalW
		}
	}
	b.totalW, b.chance = sumW/max(wins, 1), wins/float64(t.samples)
	return nil
}

// solve starts from λ, and leaves it as the start for the next sample.
func (t *monteCarlo) solve(rows []*channel.Row, lambda []float64) (totalW float64, fits bool, err error) {
	headroom := t.search.HeadroomWithin(rows, t.toBeatW, lambda, t.usual.safeHeadroom())
	if totalW = t.powerModel.ServingW() * float64(len(rows)); t.looksAhead {
		totalW += t.riskW(&t.usual, headroom)
	}
	if fits = headroom > 0; !fits || !t.solvesAmplifiers {
		return totalW + t.usualAmplifiersW, fits, nil
	}
	solution, err := t.solver.LeastPower(t.ctx, rows)
	if errors.Is(err, power.ErrNumerical) { // a sample on the very edge is no gain
		return 0, false, nil
	}
	return totalW + t.powerModel.AmplifierW(solution.TransmitW), solution.Feasible, err
}

// bestSavingsAmong returns what waking b's APs earns in each sample. That also
// settles each candidate that needs no other APs, so it is the best of their savings.
func (b *candidate) bestSavingsAmong(candidates []*candidate) []float64 {
	best := slices.Clone(b.savings)
	for _, other := range candidates {
		if needsMore := slices.ContainsFunc(other.asleep, func(l int) bool { return !slices.Contains(b.asleep, l) }); !needsMore {
			for sample, saving := range other.savings {
				best[sample] = max(best[sample], saving)
			}
		}
	}
	return best
}
