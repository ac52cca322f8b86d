package testcase

import (
	"embed"
	"encoding/json"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/scenario"
)

//go:embed radio
var radioFiles embed.FS

// Radio is a scenario under one precoder, with an independent implementation's answers. Under local MMSE they are from 400,000 draws.
type Radio struct {
	Name     string
	Scenario scenario.Scenario
	scenario.Statistics
	Optimum struct {
		Serving     []int
		TotalPowerW float64 `json:"total_power_w"`
	}
}

// Radios returns every such case.
func Radios() (all []Radio) {
	for _, name := range []string{"one-antenna", "paper-size", "textbook"} {
		var answers map[scenario.Precoder]Radio
		if err := json.Unmarshal(Must(radioFiles.ReadFile("radio/"+name+".want.json")), &answers); err != nil {
			panic(err)
		}
		for precoder, c := range answers {
			c.Name, c.Scenario = name+", "+string(precoder), Must(scenario.Parse(Must(radioFiles.ReadFile("radio/"+name+".json"))))
			c.Scenario.Precoder = precoder
			all = append(all, c)
		}
	}
	return all
}

// TrueSE returns what some powers achieve under 100 times the default draws.
func TrueSE(s scenario.Scenario, serving []int, rhoW [][]float64) []float64 {
	s.ChannelDraws = 100 * scenario.Default().ChannelDraws
	network := Must(channel.New(s))
	var rows []*channel.Row
	var powers [][]float64
	for _, l := range serving {
		rows, powers = append(rows, network.Measure(l)), append(powers, rhoW[l])
	}
	return SE(rows, powers)
}
