package service

import (
	"context"
	"sync"
	"time"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

type progress struct {
	Measured int     `json:"measured"`
	Best     *answer `json:"best,omitempty"`
}

type solveArguments struct {
	Method plan.Method `json:"method"`
	// Serve is the APs for the method "manual".
	Serve  []int              `json:"serve,omitempty"`
	Script []recordedDecision `json:"script,omitempty"`
}

// warmUp runs each method once. A browser compiles WebAssembly as it is first called,
// and that would otherwise be shown as the first solve's time. Figures and Day show no times, and do without.
var warmUp = sync.OnceFunc(func() {
	s := scenario.Default()
	s.Users.Count, s.APs.Count, s.TargetSE = 4, 8, 2.7
	var network channel.Network
	if network.Update(s) == nil {
		for _, method := range plan.Methods() {
			plan.Solve(context.Background(), &network, plan.Options{Method: method})
		}
	}
})

func solve(c *call, arguments solveArguments) (reply answer, err error) {
	if c.service.recorder == nil {
		warmUp()
	}
	err = c.onNetwork(func(network *channel.Network) error {
		result, err := arguments.solve(c, network)
		if result.Status == "" { // a cancelled exact search still has a plan to give
			return err
		}
		if c.service.recorder == nil {
			reply = *answerOf(network, result)
		}
		if len(arguments.Script) > 0 && result.Status == plan.OK {
			requests := arguments.Script[0].Requests
			result.Steps[len(result.Steps)-1].Line = requests[len(requests)-1].Line
		}
		return nil
	})
	return reply, err
}

func (a solveArguments) solve(c *call, network *channel.Network) (plan.Result, error) {
	if a.Method == plan.Manual {
		return plan.Serve(c.ctx, network, a.Serve)
	}
	return plan.Solve(c.ctx, network, plan.Options{Method: a.Method, Own: c.ownMethod(a.Script), Progress: func(p plan.Progress) {
		update := progress{Measured: p.Measured}
		if p.Best != nil {
			update.Best = answerOf(network, *p.Best)
		}
		c.Progress(update)
	}})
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
// small solve. It gives up within two frames, and the page then asks as usual.
func (s *Service) solveIfQuick(edited scenario.Scenario, method plan.Method) *answer {
	const patience, mostLinksToSearch = 30 * time.Millisecond, 400
	if method != plan.Paper && edited.APs.Len()*edited.Users.Len() > mostLinksToSearch || !s.busy.TryLock() {
		return nil
	}
	defer s.busy.Unlock()
	if s.network.Update(edited) != nil {
		return nil
	}
	warmUp()
	result, err := plan.Solve(hurried{context.Background(), time.Now().Add(patience)}, &s.network, plan.Options{Method: method})
	if err != nil {
		return nil
	}
	return answerOf(&s.network, result)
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
