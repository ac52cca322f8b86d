package service

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

func TestOneUnprovenNetworkLeavesTheOptimumOutOfItsPoint(t *testing.T) {
	s := New()
	x := ask[axis](t, s, "axis", "seed=1", `{"key": "target_se", "values": "1,2"}`)
	network := func(status plan.Status) outcomes {
		return outcomes{plan.Paper: {Status: plan.OK, TotalPowerW: 12}, plan.Optimal: {Status: status, TotalPowerW: 10}}
	}
	body, _ := json.Marshal(summariseArguments{x, []plan.Method{plan.Paper, plan.Optimal}, [][]outcomes{
		{network(plan.OK), network(plan.OK)}, {network(plan.OK), network(plan.TimeLimit)},
	}})
	f := ask[figure](t, s, "summarise", "", string(body))
	if whole := f.Points[0]; whole.WithoutOptimum || len(whole.Rows) != 2 || whole.Rows[0].Gap == nil {
		t.Errorf("got %+v", whole)
	}
	if cut := f.Points[1]; !cut.WithoutOptimum || len(cut.Rows) != 1 || cut.Rows[0].Drops != 2 || cut.Rows[0].Gap != nil {
		t.Errorf("got %+v", cut)
	}
	if strings.Count(f.CSV, "target_se") != 1 {
		t.Error(f.CSV)
	}
}

func TestAFiguresSearchIsBoundedByWorkAndNotByTheClock(t *testing.T) {
	config, err := question{Methods: []plan.Method{plan.Optimal}}.config(scenario.Default())
	config.Scenario.Users.Count, config.TimeLimit = 12, 1
	if drop, _ := sweep.RunDrop(t.Context(), config, 0); err != nil || drop[0][0].Status != plan.OK {
		t.Errorf("with no time, got %+v, %v", drop, err)
	}
}

func TestAnAxisNamesTheValueAtFault(t *testing.T) {
	request := Request{Operation: "axis", Scene: "coherence_symbols=20",
		Body: []byte(`{"key": "users", "values": "5,30"}`)}
	if _, err := New().Accept(t.Context(), request)(); err == nil || !strings.HasPrefix(err.Error(), "users=30: ") {
		t.Errorf("got %v", err)
	}
}
