package service

import (
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/explain"
	"github.com/cellwake/cellwake/core/plan"
)

type causesArguments struct {
	Serving []int `json:"serving"`
}

func causes(c *call, a causesArguments) (found []explain.Cause, err error) {
	err = c.onNetwork(func(network *channel.Network) error {
		found, err = explain.Causes(c.ctx, network, a.Serving)
		return err
	})
	return found, err
}

type whatIfArguments struct {
	Serving []int `json:"serving"`
	AP      int   `json:"ap"`
}

// change is what comes of waking an AP that sleeps, or of putting one that serves to sleep.
type change struct {
	// Unmet is the users who then miss their targets. MoreW counts only if there are none, before or after.
	Unmet []int   `json:"unmet"`
	MoreW float64 `json:"more_w"`
}

func whatIf(c *call, a whatIfArguments) (reply change, err error) {
	toggled := slices.DeleteFunc(slices.Clone(a.Serving), func(l int) bool { return l == a.AP })
	if len(toggled) == len(a.Serving) {
		toggled = append(toggled, a.AP)
	}
	err = c.onNetwork(func(network *channel.Network) error {
		before, err := plan.Serve(c.ctx, network, a.Serving)
		if err != nil {
			return err
		}
		after, err := plan.Serve(c.ctx, network, toggled)
		reply = change{append([]int{}, after.ShortUsers...), after.TotalPowerW - before.TotalPowerW}
		return err
	})
	return reply, err
}

type receptionArguments struct {
	// At some step, Heard is the APs whose signals the users get, Serving those that are lit, and Awake those that draw their fixed power.
	Heard   []int `json:"heard"`
	Serving []int `json:"serving"`
	Awake   []int `json:"awake"`
}

// reception is one step's figures for each user and each AP.
type reception struct {
	// IsShort tells that a target is missed, so that the users' figures are under P3's powers.
	IsShort             bool      `json:"is_short"`
	Signal              []float64 `json:"signal"`
	SelfInterference    []float64 `json:"self_interference"`
	Interference        []float64 `json:"interference"`
	PilotInterference   []float64 `json:"pilot_interference"`
	StrongestInterferer []int     `json:"strongest_interferer"`
	UserPowerW          []float64 `json:"user_power_w"`
	// TransmitW and DrawW are each AP's, as the step is billed.
	TransmitW []float64 `json:"transmit_w"`
	DrawW     []float64 `json:"draw_w"`
}

func receptionOf(c *call, a receptionArguments) (r reception, err error) {
	err = c.onNetwork(func(network *channel.Network) error {
		heard, err := plan.Closest(c.ctx, network, a.Heard)
		if err != nil {
			return err
		}
		lit, err := plan.Serve(c.ctx, network, a.Serving)
		r = reception{
			IsShort: heard.Status == plan.Short, Signal: heard.Signal, SelfInterference: heard.SelfInterference,
			Interference: heard.Interference, PilotInterference: heard.PilotInterference,
			StrongestInterferer: heard.StrongestInterferer, UserPowerW: make([]float64, len(heard.Signal)),
		}
		bill := c.scenario.PowerModel()
		for l, row := range lit.RhoW {
			drawW := bill.AsleepW()
			if slices.Contains(a.Serving, l) {
				drawW = bill.DrawW(sum(row), c.scenario.TrafficShare(row))
			} else if slices.Contains(a.Awake, l) {
				drawW = bill.FixedW()
			}
			r.TransmitW, r.DrawW = append(r.TransmitW, sum(row)), append(r.DrawW, drawW)
			for k, rho := range heard.RhoW[l] {
				r.UserPowerW[k] += rho
			}
		}
		return err
	})
	return r, err
}
