// Package service answers the page's requests, JSON in and JSON out. It knows
// nothing of browsers, so it is tested natively. A test writes the page's half,
// www/src/solver/operations.ts, from the types here.
package service

import (
	"context"
	"encoding/json"
	"fmt"
	"sync"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

// New returns the solver's service, which holds the default scenario.
func New() *Service {
	return &Service{scenario: scenario.Default(), unable: unableMethods, operations: map[string]operation{
		"describe":    handle(describe),
		"edit":        handle(editScene),
		"solve":       handle(solve),
		"allOn":       handle(allOn),
		"maxMin":      handle(maxMin),
		"curve":       handle(findCurve),
		"price":       handle(price),
		"fixedSet":    handle(fixedSet),
		"tables":      handle(tables),
		"network":     handle(sweepNetwork),
		"axis":        handle(axisOf),
		"points":      handle(sweepPoints),
		"field":       handle(field),
		"picture":     handle(picture),
		"louder":      handle(louder),
		"means":       handle(means),
		"causes":      handle(causes),
		"whatIf":      handle(whatIf),
		"summarise":   handle(summarise),
		"contest":     handle(contest),
		"rank":        handle(rank),
		"reception":   handle(receptionOf),
		"file":        handle(file),
		"levels":      handle(levelsOf),
		"hint":        handle(hint),
		"puzzle":      handle(puzzle),
		"day":         handle(dayFrames),
		"describeDay": handle(describeDay),
		"dayTable":    handle(dayTable),
		"moment":      handle(moment),
	}}
}

type operation interface {
	run(c *call) (reply any, err error)
}

type handler[Arguments, Reply any] func(*call, Arguments) (Reply, error)

func handle[Arguments, Reply any](h func(*call, Arguments) (Reply, error)) operation {
	return handler[Arguments, Reply](h)
}

func (h handler[Arguments, Reply]) run(c *call) (any, error) {
	var arguments Arguments
	if err := json.Unmarshal(c.Body, &arguments); err != nil {
		return nil, err
	}
	return h(c, arguments)
}

// Request is one call from the page.
type Request struct {
	Operation string
	Body      []byte
	// Scene is the link of the scenario to work on. It is empty if that is the
	// last request's, which spares sending and parsing it again.
	Scene string
	// Survey is the Scene's pair for its survey, or "" for none. It is nil if that is as before.
	Survey *string
	// Files holds an import's files. Any may be nil.
	Files    [][]byte
	Progress func(body any)
}

// Service keeps one network between requests, so that a slider recomputes only
// the statistics that it touches.
type Service struct {
	operations map[string]operation
	// unable is nil in a service that knows no methods.
	unable   func(scenario.Scenario) map[plan.Method]string
	scenario scenario.Scenario
	scenes   int // counts those held so far
	day      *dayRun
	setups   setups     // the last import's
	recorder *recorder  // set only in the container of a visitor's Python
	busy     sync.Mutex // long requests take turns; the rest run whenever one yields
	network  channel.Network
}

// setups is a *sites.Setups. Naming that type here would put the readers' word lists in the solver's download.
type setups interface {
	Apply(s scenario.Scenario, setup int) (scenario.Scenario, error)
	InSweep(s scenario.Scenario, setup int) (scenario.Scenario, error)
}

// call is a request with the scenario that it is about.
type call struct {
	Request
	ctx      context.Context
	scenario scenario.Scenario
	scene    int // the service's count of them
	service  *Service
}

// Accept takes requests in the order sent. The function that it returns may run
// at any time, and gives the reply for encoding as JSON.
func (s *Service) Accept(ctx context.Context, request Request) func() (any, error) {
	err := s.hold(request)
	c := &call{request, ctx, s.scenario, s.scenes, s}
	return func() (any, error) {
		if err != nil {
			return nil, err
		}
		if op, ok := s.operations[request.Operation]; ok {
			return op.run(c)
		}
		return nil, fmt.Errorf("unknown operation %q", request.Operation)
	}
}

// onNetwork waits for the service's network, and lends it as the call's.
func (c *call) onNetwork(use func(*channel.Network) error) error {
	c.service.busy.Lock()
	defer c.service.busy.Unlock()
	if err := c.ctx.Err(); err != nil {
		return err
	}
	if err := c.service.network.Update(c.scenario); err != nil {
		return err
	}
	return use(&c.service.network)
}

type nothing struct{}

type description struct {
	Parameters []scenario.Parameter `json:"parameters"`
	Networks   int                  `json:"networks"`
	Decisions  int                  `json:"decisions"`
}

func describe(*call, nothing) (description, error) {
	return description{scenario.Parameters(), sweep.DefaultDrops, day.DefaultDecisions}, nil
}
