package service

import (
	"context"
	"time"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// answer is a result with what the map needs beyond it: a light for each step,
// nil where the step changes no power.
type answer struct {
	Result plan.Result `json:"result"`
	Lights []*light    `json:"lights"`
}

type progress struct {
	Measured int     `json:"measured"`
	Best     *answer `json:"best,omitempty"`
}

type solveArguments struct {
	Method plan.Method `json:"method"`
}

func solve(c *call, arguments solveArguments) (reply answer, err error) {
	err = c.onNetwork(func(network *channel.Network) error {
		result, err := plan.Solve(c.ctx, network, plan.Options{Method: arguments.Method, Progress: func(p plan.Progress) {
			update := progress{Measured: p.Measured}
			if p.Best != nil {
				update.Best = illuminate(network, *p.Best)
			}
			c.Progress(update)
		}})
		if result.Status == "" { // a cancelled exact search still has a plan to give
			return err
		}
		reply = *illuminate(network, result)
		return nil
	})
	return reply, err
}

// allOn returns the total power with every AP on, or nil if even that misses the targets.
func allOn(c *call, _ nothing) (reply *float64, err error) {
	err = c.onNetwork(func(network *channel.Network) error {
		totalW, feasible, err := plan.AllOn(c.ctx, network)
		if feasible {
			reply = &totalW
		}
		return err
	})
	return reply, err
}

func maxMin(c *call, _ nothing) (se float64, err error) {
	err = c.onNetwork(func(network *channel.Network) error {
		se, err = plan.MaxMinSE(c.ctx, network)
		return err
	})
	return se, err
}

// solveIfQuick spares the page a second round trip, which takes longer than a
// small solve. It gives up within a frame, and the page then asks as usual.
func (s *Service) solveIfQuick(edited scenario.Scenario, method plan.Method) *answer {
	const patience = 12 * time.Millisecond
	if !s.busy.TryLock() {
		return nil
	}
	defer s.busy.Unlock()
	if s.network.Update(edited) != nil {
		return nil
	}
	result, err := plan.Solve(hurried{context.Background(), time.Now().Add(patience)}, &s.network, plan.Options{Method: method})
	if err != nil {
		return nil
	}
	return illuminate(&s.network, result)
}

// hurried ends by reading the clock: with one thread, a timer would never get to fire.
type hurried struct {
	context.Context
	until time.Time
}

func (h hurried) Err() error {
	if time.Now().After(h.until) {
		return context.DeadlineExceeded
	}
	return nil
}
