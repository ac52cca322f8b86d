package service

import (
	"errors"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
)

type hintArguments struct {
	Serve []int `json:"serve"`
}

func hint(c *call, arguments hintArguments) (step plan.Step, err error) {
	err = c.onNetwork(func(network *channel.Network) error {
		step, err = plan.Hint(c.ctx, network, arguments.Serve)
		return err
	})
	return step, err
}

type puzzleArguments struct {
	Provenance provenance `json:"provenance,omitempty"`
}

// puzzle draws layouts until the paper's method serves from more APs than need be. Failing that, it takes the one on
// which that method wastes most power.
func puzzle(c *call, a puzzleArguments) (*scene, error) {
	const mostLayouts, mostLinks, work, leastGap = 300, 200_000, 4e7, 1e-3
	s, hardest, widestGap, isEverServed := c.scenario, c.scenario, 0.0, false
	for range min(mostLayouts, 1+mostLinks/(s.APs.Len()*s.Users.Len()*s.Antennas)) {
		var err error
		if s, err = redraw(s, a.Provenance); err != nil {
			return nil, err
		}
		network, err := channel.New(s)
		if err != nil {
			return nil, err
		}
		paper, err := plan.Solve(c.ctx, network, plan.Options{Method: plan.Paper})
		if err != nil {
			return nil, err
		} else if paper.Status != plan.OK {
			continue
		}
		best, err := plan.Solve(c.ctx, network, plan.Options{Method: plan.Optimal, Work: work})
		if err != nil {
			return nil, err
		}
		isEverServed = true
		if gap := paper.TotalPowerW/best.TotalPowerW - 1; gap > leastGap && len(best.Serving) < len(paper.Serving) {
			return c.sceneOf(s, nil)
		} else if gap > widestGap {
			hardest, widestGap = s, gap
		}
	}
	if widestGap > leastGap {
		return c.sceneOf(hardest, nil)
	} else if !isEverServed {
		return nil, errors.New("this target was impossible on every layout tried: lower it")
	}
	return nil, errors.New("at these settings the paper’s method did as well as the optimum on every layout tried: " +
		"try more APs, or a target near 1.5")
}
