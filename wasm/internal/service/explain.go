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
