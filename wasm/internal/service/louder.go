package service

import (
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/explain"
	drawn "github.com/cellwake/cellwake/wasm/internal/scene"
)

type louderArguments struct {
	Serve []int `json:"serve"`
	// TransmitDBm is what each of those APs sends in all, and AlongDBm the powers along the chart.
	TransmitDBm float64   `json:"transmit_dbm"`
	AlongDBm    []float64 `json:"along_dbm"`
}

// loudness is what the users get when no power is fitted to them.
type loudness struct {
	Users  []explain.Hearing `json:"users"`
	Moment drawn.Moment      `json:"moment"`
	// SlowestSE is the slowest user's rate at each power along the chart.
	SlowestSE []float64 `json:"slowest_se"`
	// CouldPass tells that every user would have its target, if only the APs sent enough.
	CouldPass bool `json:"could_pass"`
}

func louder(c *call, a louderArguments) (reply loudness, err error) {
	const endlessDBm = 200
	err = c.onNetwork(func(network *channel.Network) error {
		watts := func(dbm float64) float64 { return math.Pow(10, dbm/10-3) }
		var heard [][]explain.Hearing
		for _, dbm := range append([]float64{a.TransmitDBm, endlessDBm}, a.AlongDBm...) {
			users, err := explain.AtEqualPower(c.ctx, network, a.Serve, watts(dbm))
			if err != nil {
				return err
			}
			heard = append(heard, users)
		}
		reply.Users, reply.CouldPass = heard[0], true
		for _, users := range heard[2:] {
			slowest := math.Inf(1)
			for _, user := range users {
				slowest = min(slowest, user.SE)
			}
			reply.SlowestSE = append(reply.SlowestSE, slowest)
		}
		m, targets := &reply.Moment, c.scenario.Targets()
		for k, target := range targets {
			m.Rates = append(m.Rates, byte(min(100, 100*reply.Users[k].SE/target)))
			reply.CouldPass = reply.CouldPass && heard[1][k].SE >= target
		}
		m.States = make([]byte, c.scenario.APs.Len())
		for _, l := range a.Serve {
			m.States[l] = drawn.Serving
		}
		if serving := m.InState(drawn.Serving); len(serving) > 0 {
			row := slices.Repeat([]float64{watts(a.TransmitDBm) / float64(len(targets))}, len(targets))
			m.Light = lightOf(network, serving, slices.Repeat([][]float64{row}, len(serving)))
		}
		return nil
	})
	return reply, err
}
