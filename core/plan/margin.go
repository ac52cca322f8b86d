package plan

import (
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan/internal/meter"
	"github.com/cellwake/cellwake/core/scenario"
)

// decideWithMargin gives the method raised targets, or the true ones if those are
// impossible. It leaves the probe with the true ones, at which the set is billed.
func decideWithMargin(p *Probe, past *history, network *channel.Network) ([]int, error) {
	truth := p.scenario
	raised := withMargin(truth)
	// The last set nearly always shows that they are possible, which spares the other APs' statistics.
	judge := newProbe(p.ctx, meter.New(network), Options{})
	judge.aim(raised)
	possible, _, err := judge.Try(past.awakeAmong(p.aps)...)
	if err == nil && !possible.Feasible {
		possible, _, err = judge.Try(indices(p.aps)...)
	}
	if err != nil {
		return nil, err
	}
	if p.scenario.MarginDB = 0; !possible.Feasible {
		return past.decide(p)
	}
	p.aim(raised)
	p.marginDB = truth.MarginDB
	serving, err := past.decide(p)
	if p.aim(truth); err == errInfeasible { // on the very edge
		serving, err = indices(p.aps), nil
	}
	if p.ctx.Err() != nil {
		p.bound = nil
	} else if p.bound != nil { // which was for the raised targets
		_, proven := p.bound()
		p.bound = func() (float64, bool) { return 0, proven }
	}
	return serving, err
}

// aim changes the targets.
func (p *Probe) aim(s scenario.Scenario) {
	p.scenario, p.best = s, trial{}
	p.solver.Reset(s.DataTargets(), s.MaxPowerW)
}

// withMargin returns s with its margin worked into its targets.
func withMargin(s scenario.Scenario) scenario.Scenario {
	const highestTarget = 20
	share, factor := s.DataShare(), math.Pow(10, s.MarginDB/10)
	raise := func(se float64) float64 {
		return max(se, min(share*math.Log1p(math.Expm1(se/share*math.Ln2)*factor)/math.Ln2, highestTarget))
	}
	s.TargetSE, s.Users.List, s.MarginDB = raise(s.TargetSE), slices.Clone(s.Users.List), 0
	for k, user := range s.Users.List {
		s.Users.List[k].TargetSE = raise(user.TargetSE)
	}
	return s
}
