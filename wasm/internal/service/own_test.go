package service

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/cellwake/cellwake/core/plan"
)

func TestARecordedMethodIsJudgedByItsReplay(t *testing.T) {
	container := NewRecorder(func(_ string, ask func(string) string) string {
		ask(`{"measure": [9], "line": 2}`)
		ask(`{"try": [0], "line": 3}`)
		return `{"serve": [0, 1, 2, 3], "line": 4}`
	})
	recorded, err := container.Record(Request{Operation: "solve", Scene: "seed=1", Body: []byte(`{"method": "yours"}`), Progress: func(any) {}})
	if err != nil {
		t.Fatal(err)
	}
	var r recording
	json.Unmarshal(recorded, &r)
	script, _ := json.Marshal(r.Script)
	a, lines := ask[answer](t, New(), "solve", "seed=1", fmt.Sprintf(`{"method": "yours", "script": %s}`, script)), []int{}
	for _, step := range a.Result.Steps {
		lines = append(lines, step.Line)
	}
	if got := fmt.Sprint(a.Result.Status, a.Result.Measured, lines); got != "ok[0 1 2 3 9] [2 3 3 4 4]" {
		t.Errorf("got %s", got)
	}
	// A script that claims a set which misses a target earns a failure, whatever else it says.
	forged := `{"method": "yours", "script": [{"requests": [{"verb": "serve", "aps": [0], "total_power_w": 0}]}]}`
	if r := ask[answer](t, New(), "solve", "seed=1", forged).Result; r.Status != plan.Short || len(r.Serving) != 15 {
		t.Errorf("got %s from %v", r.Status, r.Serving)
	}
}

func TestEveryStepHasEachUsersRate(t *testing.T) {
	for _, method := range plan.Builtin() {
		for _, scene := range []string{"target_se=2.75&seed=46", "target_se=9"} {
			a := ask[answer](t, New(), "solve", scene, fmt.Sprintf(`{"method": %q}`, method.Name))
			for i, step := range a.Result.Steps {
				var awake []int
				for _, before := range a.Result.Steps[:i+1] {
					if before.Kind == plan.StepAccess || before.Kind == plan.StepMeasure {
						awake = append(awake, before.APs...)
					}
				}
				if step.Kind == plan.StepTry || step.Kind == plan.StepServe {
					awake = step.APs
				} else if step.Kind != plan.StepAccess && step.Kind != plan.StepMeasure {
					continue
				}
				serve, _ := json.Marshal(awake)
				want := ask[answer](t, New(), "solve", scene, fmt.Sprintf(`{"method": "manual", "serve": %s}`, serve)).After[0].Moment.Rates
				if len(want) != 7 || string(a.After[i].Moment.Rates) != string(want) {
					t.Errorf("%s, %s, step %d: got %v, want %v", method.Name, scene, i, a.After[i].Moment.Rates, want)
				}
			}
		}
	}
}
