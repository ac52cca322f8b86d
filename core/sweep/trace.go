package sweep

import (
	"context"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// Sample is one network at one target, with what each method made of it.
type Sample struct {
	Drop int `json:"drop"`
	// Scenario has its APs, users and shadowing listed.
	Scenario scenario.Scenario    `json:"scenario"`
	Plans    map[plan.Method]Plan `json:"plans"`
}

// Plan is the part of a [plan.Result] that a data set needs.
type Plan struct {
	Status      plan.Status `json:"status"`
	Measured    []int       `json:"measured"`
	Serving     []int       `json:"serving"`
	TotalPowerW float64     `json:"total_power_w"`
	RhoW        [][]float64 `json:"rho_w"`
}

// Trace gives each every sample in order, and its error ends the run. The memory used does not grow with the networks.
func Trace(ctx context.Context, c Config, each func(Sample) error) error {
	_, err := RunAndTrace(ctx, c, nil, each)
	return err
}

// listed leaves nothing to be drawn, and puts a survey's gains as shadowing.
func listed(network *channel.Network) scenario.Scenario {
	drawn := network.Scenario()
	if drawn.Statistics != nil || drawn.GainDB != nil {
		return drawn
	}
	s := drawn
	s.APs, s.Users = scenario.Nodes{List: drawn.Place(scenario.AP)}, scenario.Nodes{List: drawn.Place(scenario.User)}
	s.Survey, s.ShadowingDB = nil, make([][]float64, s.APs.Len())
	for l := range s.ShadowingDB {
		for k := range s.Users.Len() {
			shadowingDB := drawn.Shadowing(l, k)
			if drawn.Survey != nil {
				const widestDB = 200
				shadowingDB = max(-widestDB, min(network.MeasureGains(l)[k]-s.PathGainDB(network.Distance(l, k)), widestDB))
			}
			s.ShadowingDB[l] = append(s.ShadowingDB[l], shadowingDB)
		}
	}
	return s
}
