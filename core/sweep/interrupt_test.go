package sweep_test

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"github.com/cellwake/cellwake/core/internal/session"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

func TestAnInterruptedRunHasTheRowsOfAShorterOne(t *testing.T) {
	c := sweep.Config{Scenario: scenario.Default(), Drops: sweep.MaxDrops, TargetsSE: []float64{1, 2},
		Methods: plan.Methods()}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	finished := 0
	rows, err := sweep.Run(ctx, c, func(done int) {
		if finished = done; done == 5 {
			cancel()
		}
	})
	c.Drops = finished
	if want := testcase.Must(sweep.Run(t.Context(), c, nil)); !errors.Is(err, context.Canceled) ||
		!reflect.DeepEqual(rows, want) {
		t.Errorf("after %d networks, got %v and %+v", finished, err, rows)
	}
}

type inSession struct{ plan.Decider }

func (inSession) End() {}

func TestAProgramsLaterAnswersStayOutOfAnInterruptedRun(t *testing.T) {
	allOn := testcase.Must(plan.Find("all-on"))
	open := func() session.Session { return inSession{allOn.New()} }
	c := sweep.Config{
		Scenario: testcase.Network(2, 4, 1, 1), Drops: 200, TargetsSE: []float64{1},
		Methods: []plan.Method{plan.Paper, "mine"},
		Own: []plan.Definition{{Name: "mine", New: func() plan.Decider {
			return session.Offer{Decider: allOn.New(), Open: open}
		}}},
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	rows, _ := sweep.RunAndTrace(ctx, c, nil, func(sample sweep.Sample) error {
		if sample.Drop == 3 {
			cancel()
		}
		return ctx.Err()
	})
	if len(rows) != 2 || rows[0].Drops != 3 || rows[1].Drops != 3 {
		t.Errorf("got %+v", rows)
	}
}
