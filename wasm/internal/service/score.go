package service

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

type contestArguments struct {
	FirstSeed  string     `json:"first_seed"`
	Provenance provenance `json:"provenance,omitempty"`
}

// contest returns the first network of a score. It has the scene's settings and whatever was imported,
// but nothing that a click on the map can change, so that the same method always gets the same score.
func contest(c *call, a contestArguments) (*scene, error) {
	s := c.scenario.WithDefaults(scenario.Daily)
	if s.Fixed() == "" {
		if !a.Provenance.hasImportedAPs(s) {
			s.APs = scenario.Nodes{Count: s.APs.Len()}
		}
		if !a.Provenance.has(scenario.User) {
			s.Users, s.PilotIndex = scenario.Nodes{Count: s.Users.Len()}, nil
		}
		s.ShadowingDB = nil
	}
	s.Users.List = slices.Clone(s.Users.List)
	for k := range s.Users.List {
		if s.Fixed() != "" { // a channel's file gives no targets, so these are from a card
			s.Users.List[k].TargetSE = 0
		}
	}
	s, err := s.Set("seed", a.FirstSeed)
	if err != nil {
		return nil, err
	}
	return c.sceneOf(s, nil)
}

type rankArguments struct {
	Methods []plan.Method `json:"methods"`
	// Networks have an outcome for each method.
	Networks [][]sweep.Outcome `json:"networks"`
	// Causes tells why each method failed where it did.
	Causes map[plan.Method]string `json:"causes"`
	// Command repeats the ranking.
	Command string `json:"command"`
}

// score is a ranking by power with waking, and the networks on which the visitor's method lost most to the optimum.
type score struct {
	Rows []sweep.Row `json:"rows"`
	CSV  string      `json:"csv"`
	// Ranks has one for each row.
	Ranks  []int  `json:"ranks"`
	Losses []loss `json:"losses"`
}

type loss struct {
	Network int     `json:"network"`
	Gap     float64 `json:"gap"`
	Failed  bool    `json:"failed"`
}

func rank(c *call, a rankArguments) (s score, err error) {
	var drops []sweep.Drop
	for _, outcomes := range a.Networks {
		drops = append(drops, sweep.Drop{outcomes})
	}
	s.Rows, s.Losses = sweep.Summarise(sweep.Config{Methods: a.Methods, TargetsSE: []float64{c.scenario.TargetSE}}, drops), lossesOf(a)
	meanW := func(row sweep.Row) float64 { return cmp.Or(row.WithWakingW.Mean, math.Inf(1)) }
	slices.SortStableFunc(s.Rows, func(a, b sweep.Row) int { return cmp.Compare(meanW(a), meanW(b)) })
	var scores []float64
	for _, row := range s.Rows {
		scores = append(scores, row.WithWakingW.Mean)
	}
	var csv strings.Builder
	err = report.Marks(&csv, s.Rows, a.Causes, a.Command)
	s.Ranks, s.CSV = sweep.Ranks(scores), csv.String()
	return s, err
}

func lossesOf(a rankArguments) []loss {
	const mostLosses, leastGap = 5, 1e-4
	losses := []loss{}
	own, optimal := slices.Index(a.Methods, yours), slices.Index(a.Methods, plan.Optimal)
	if own < 0 || optimal < 0 {
		return losses
	}
	for network, outcomes := range a.Networks {
		got, best := outcomes[own], outcomes[optimal]
		if best.TotalPowerW > 0 && got.TotalPowerW > best.TotalPowerW*(1+leastGap) {
			losses = append(losses, loss{network, got.TotalPowerW/best.TotalPowerW - 1, got.Status == plan.Short})
		}
	}
	slices.SortStableFunc(losses, func(a, b loss) int { return cmp.Compare(b.Gap, a.Gap) })
	return losses[:min(len(losses), mostLosses)]
}
