// Package service answers the page's requests, JSON in and JSON out. It knows
// nothing of browsers, so it is tested natively. www/src/solver/protocol.ts is
// its other half.
package service

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

// Request is one call from the page.
type Request struct {
	Operation string
	Body      []byte
	// Files holds the APs' file and the users', for an import. Either may be nil.
	Files    [2][]byte
	Progress func(body any)
}

// Service keeps one network between requests, so that a slider recomputes only
// the statistics that it touches.
type Service struct {
	busy    sync.Mutex // long requests take turns; the rest run whenever one yields
	network channel.Network
}

// arguments is every operation's; each reads its own.
type arguments struct {
	Scenario scenario.Scenario `json:"scenario"`
	Edit     edit              `json:"edit"`
	Method   plan.Method       `json:"method"`
	Result   plan.Result       `json:"result"`
	Drop     int               `json:"drop"`
	Drops    []sweep.Drop      `json:"drops"`
}

// Handle returns the reply to a request, for encoding as JSON.
func (s *Service) Handle(ctx context.Context, request Request) (any, error) {
	args := arguments{Scenario: scenario.Default()}
	if err := json.Unmarshal(request.Body, &args); err != nil {
		return nil, err
	}
	switch request.Operation {
	case "describe":
		return description{scenario.Parameters(), sweep.DefaultDrops}, nil
	case "edit":
		edited, err := args.Edit.apply(args.Scenario, request.Files)
		if err == nil && args.Method != "" {
			edited.Answer = s.solveIfQuick(edited.Scenario, args.Method)
		}
		return edited, err
	case "tables":
		return tables(args.Scenario, args.Result)
	case "drop":
		return sweep.RunDrop(ctx, experiment(args.Scenario), args.Drop)
	case "summarise":
		return summarise(experiment(args.Scenario), args.Drops)
	}

	s.busy.Lock()
	defer s.busy.Unlock()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := s.network.Update(args.Scenario); err != nil {
		return nil, err
	}
	switch request.Operation {
	case "solve":
		return solve(ctx, &s.network, args.Method, request.Progress)
	case "maxMin":
		return plan.MaxMinSE(ctx, &s.network)
	case "allOn":
		totalW, feasible, err := plan.AllOn(ctx, &s.network)
		if !feasible {
			return nil, err
		}
		return totalW, nil
	}
	return nil, fmt.Errorf("unknown operation %q", request.Operation)
}

// WarmUp runs each method once. A browser compiles WebAssembly as it is first
// called, and that would otherwise be shown as the first solve's time.
func (s *Service) WarmUp() {
	for _, method := range plan.Methods() {
		body := fmt.Sprintf(`{"scenario": {"users": 4, "aps": 8, "target_se": 2.7}, "method": %q}`, method)
		s.Handle(context.Background(), Request{Operation: "solve", Body: []byte(body), Progress: func(any) {}})
	}
}

type description struct {
	Parameters []scenario.Parameter `json:"parameters"`
	Drops      int                  `json:"drops"`
}

func tables(s scenario.Scenario, result plan.Result) (any, error) {
	var aps, users strings.Builder
	if err := report.APs(&aps, s, result); err != nil {
		return nil, err
	}
	err := report.Users(&users, s, result)
	return map[scenario.Kind]string{scenario.AP: aps.String(), scenario.User: users.String()}, err
}

// experiment is the paper's sweep. The short time limit keeps the figures
// filling in on a network too large for the exact search.
func experiment(s scenario.Scenario) sweep.Config {
	targets, _ := sweep.ParseTargets(sweep.DefaultTargets)
	return sweep.Config{Scenario: s, TargetsSE: targets, Methods: plan.Methods(), TimeLimit: time.Second}
}

func summarise(config sweep.Config, drops []sweep.Drop) (any, error) {
	rows := sweep.Summarise(config, drops)
	var csv strings.Builder
	err := report.Sweep(&csv, rows)
	return map[string]any{"rows": rows, "csv": csv.String()}, err
}
