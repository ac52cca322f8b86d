package plan

import (
	"errors"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/power"
)

func sparse() Definition {
	return Definition{
		Name: "sparse", Label: "Sparse", Description: "Reweights P2 until the power gathers at few APs, as in group-sparse beamforming.",
		New: decideFunc(decideByReweighting).new,
		traits: traits{title: "Sparse", origin: "reweighted", stateless: true, outline: []line{
			says("Wake every AP, and solve P2.", StepMeasure, StepInfeasible),
			says("Solve it 20 times more, each time making power dearer at the APs that used little. Rank them by their last power.", StepRank),
			says("Bisect for the shortest head of the ranking that meets every target.", StepTry),
			says("Prune it by Algorithm 2, and serve.", StepFeasible, StepSleep, StepKeep, StepServe),
		}},
	}
}

func decideByReweighting(p *Probe) ([]int, error) {
	allOn, err := p.startAllOn()
	if err != nil {
		return nil, err
	}
	powersW, err := reweight(p, allOn.APPowerW)
	if err != nil {
		return nil, err
	}
	ranking := descending(powersW)
	p.record(Step{Kind: StepRank, APs: ranking, Reason: reasonReweighted})
	head, err := p.bestHead(ranking, allOn)
	if err != nil {
		return nil, err
	}
	return p.prune(head)
}

// reweight returns each AP's power once P2 has been solved again and again, with
// the weight (P/ε + 1)^exponent on the power P that an AP had the round before.
func reweight(p *Probe, powersW []float64) ([]float64, error) {
	const rounds, exponent, smallShare = 20, -0.75, 1e-3
	powersW, smallW := slices.Clone(powersW), smallShare*slices.Max(powersW)
	weights, rows := make([]float64, p.aps), make([]*channel.Row, p.aps)
	for l := range rows {
		rows[l] = &channel.Row{B: make([]float64, p.users), V: make([]float64, p.users*p.users)}
	}
	for range rounds {
		// A weight a on an AP's power is the same as b/√a and v/a. No weight is over 1, so
		// the caps only loosen, and the heads of the ranking are held to the true ones.
		for l, row := range rows {
			weights[l] = math.Pow(powersW[l]/smallW+1, exponent)
			copy(row.B, p.meter.Row(l).B)
			copy(row.V, p.meter.Row(l).V)
			kernel.Scale(row.B, 1/math.Sqrt(weights[l]))
			kernel.Scale(row.V, 1/weights[l])
		}
		solution, err := p.solver.LeastPower(p.ctx, rows)
		if errors.Is(err, power.ErrNumerical) || err == nil && !solution.Feasible { // on the very edge: rank by the round before
			break
		} else if err != nil {
			return nil, err
		}
		for l, weighted := range solution.APPowerW {
			powersW[l] = weighted / weights[l]
		}
	}
	return powersW, nil
}
