package program

import (
	"encoding/json"
	"fmt"
	"math"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/plan"
)

// maxRequests ends a decision that would otherwise go on for ever.
const maxRequests = 100_000

type message map[string]any

// converse carries one decision through: ask sends a message, and returns the answer.
func converse(probe *plan.Probe, ask func(any) ([]byte, error)) ([]int, error) {
	next, err := decide(probe)
	for requests := 0; err == nil; requests++ {
		if requests == maxRequests {
			return nil, fmt.Errorf("it made %d requests, which is the limit, and did not serve", maxRequests)
		}
		var line []byte
		if line, err = ask(next); err != nil {
			break
		}
		var verb string
		var aps []int
		switch verb, aps, err = parseAnswer(string(line)); verb {
		case "measure":
			next, err = measured(probe, aps)
		case "try":
			next, err = tried(probe, aps)
		case "serve":
			_, err = probe.Measure(aps...)
			return aps, err
		}
	}
	return nil, err
}

func parseAnswer(line string) (verb string, aps []int, err error) {
	var list gjson.Result
	members := 0
	if answer, err := input.JSON(line); err == nil && answer.IsObject() {
		for key, value := range answer.ForEach {
			verb, list, members = key.Str, value, members+1
		}
	}
	if members != 1 || verb != "measure" && verb != "try" && verb != "serve" || !list.IsArray() && list.Type != gjson.Number {
		return "", nil, fmt.Errorf(`it printed %s, where {"measure": […]}, {"try": […]} or {"serve": […]} must stand; anything else belongs on standard error`, input.Quote(line))
	}
	aps = []int{}
	for _, ap := range list.Array() { // MATLAB writes a list of one as a bare number
		if ap.Type != gjson.Number || ap.Num != math.Trunc(ap.Num) || math.Abs(ap.Num) > math.MaxInt32 {
			return "", nil, fmt.Errorf("there is no AP %s: %s takes whole numbers from 0", input.Clip(ap.Raw), verb)
		}
		aps = append(aps, int(ap.Num))
	}
	return verb, aps, nil
}

func decide(probe *plan.Probe) (message, error) {
	file, err := json.Marshal(probe.Scenario())
	known := map[string]json.RawMessage{}
	if err == nil {
		err = json.Unmarshal(file, &known)
	}
	delete(known, "seed") // the probe has set it to 0, which would mislead
	return message{"type": "decide", "decision": probe.Decision(), "awake": probe.Awake(), "scenario": known}, err
}

func measured(probe *plan.Probe, aps []int) (message, error) {
	rows, err := probe.Measure(aps...)
	b, v := [][]float64{}, [][][]float64{}
	for _, row := range rows {
		b, v = append(b, row.B), append(v, row.Variances())
	}
	return message{"type": "measured", "aps": aps, "b": b, "v": v}, err
}

// tried gives powers of 0 for a set that misses a target, and slacks of 0 for one that does not.
func tried(probe *plan.Probe, aps []int) (message, error) {
	solution, totalW, err := probe.Try(aps...)
	powersW, slacks := make([]float64, len(aps)), make([]float64, probe.Scenario().Users.Len())
	if copy(powersW, solution.APPowerW); err == nil && !solution.Feasible {
		slacks, err = probe.Slacks(aps...)
	}
	return message{"type": "tried", "feasible": solution.Feasible, "total_power_w": totalW, "ap_power_w": powersW, "slacks": slacks}, err
}
