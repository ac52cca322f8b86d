package sweep_test

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

func TestAnInterruptedRunHasTheRowsOfAShorterOne(t *testing.T) {
	c := sweep.Config{Scenario: scenario.Default(), Drops: sweep.MaxDrops, TargetsSE: []float64{1, 2}, Methods: plan.Methods()}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	finished := 0
	rows, err := sweep.Run(ctx, c, func(done int) {
		if finished = done; done == 5 {
			cancel()
		}
	})
	c.Drops = finished
	if want := testcase.Must(sweep.Run(t.Context(), c, nil)); !errors.Is(err, context.Canceled) || !reflect.DeepEqual(rows, want) {
		t.Errorf("after %d networks, got %v and %+v", finished, err, rows)
	}
}
