package referee

import (
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/scenario"
)

// withinMargin gives the method raised targets, or the true ones if those are
// impossible. It leaves the decision with the true ones, at which the set is billed.
func (d *decision) withinMargin(decide func() ([]int, error)) ([]int, error) {
	truth := d.known
	if d.entry.Memory == nil || truth.MarginDB == 0 {
		return decide()
	}
	raised := withMargin(truth)
	// The last set nearly always shows that they are possible, which spares the other APs' statistics.
	solution, err := leastPower(d.ctx, d.network, raised, d.awake)
	if err == nil && !solution.Feasible {
		solution, err = leastPower(d.ctx, d.network, raised, Every(d.aps))
	}
	if err != nil {
		return nil, err
	}
	if d.known.MarginDB = 0; !solution.Feasible {
		return decide()
	}
	d.aim(raised)
	d.marginDB, d.possibility = truth.MarginDB, possible
	serving, err := decide()
	if d.possibility == impossible { // on the very edge
		serving = Every(d.aps)
	}
	if d.aim(truth); d.bound != nil { // which was for the raised targets
		d.bound.lowerW = 0
	}
	return serving, err
}

// aim changes the targets.
func (d *decision) aim(s scenario.Scenario) {
	d.known, d.powerModel, d.offered, d.possibility = s, s.PowerModel(), nil, unknown
	d.solver.Reset(s.DataTargets(), s.MaxPowerW)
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
