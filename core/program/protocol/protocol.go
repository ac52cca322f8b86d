// Package protocol is the lines of JSON by which a method outside Go uses a [plan.Probe].
// It starts no process, so the page runs it too. docs/method.md describes the messages.
package protocol

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/internal/stats"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

const (
	// maxRequests ends a decision that would otherwise go on for ever.
	maxRequests = 100_000
	// maxTriesShown keeps a method that tries every set from filling the result with steps.
	maxTriesShown = 200
)

// ErrEndless is the error of a method that has reached the limit on requests. It counts as a time-out.
var ErrEndless = fmt.Errorf("it made %d requests, which is the limit, and did not serve", maxRequests)

// Request is one line from a method.
type Request struct {
	// Verb is measure, try or serve.
	Verb string `json:"verb"`
	APs  []int  `json:"aps"`
	// Line, if set, is where the method's source made the request. A try is then a step of the result.
	Line int `json:"line,omitempty"`
}

// Mistake is an error that a method has reported itself. The method can go on to the next decision.
type Mistake string

func (m Mistake) Error() string { return string(m) }

// Parse reads a method's line. The error is a [Mistake] if the line reports one.
func Parse(line string) (r Request, err error) {
	var list gjson.Result
	verbs := 0
	if answer, err := input.JSON(line); err == nil && answer.IsObject() {
		for key, value := range answer.ForEach {
			if key.Str == "line" && value.Type == gjson.Number {
				r.Line = int(max(0, min(value.Num, math.MaxInt32)))
			} else {
				r.Verb, list, verbs = key.Str, value, verbs+1
			}
		}
	}
	if verbs == 1 && r.Verb == "error" && list.Type == gjson.String {
		return r, Mistake(list.Str)
	}
	if verbs != 1 || r.Verb != "measure" && r.Verb != "try" && r.Verb != "serve" || !list.IsArray() && list.Type != gjson.Number {
		return r, fmt.Errorf(`it printed %s, where {"measure": […]}, {"try": […]} or {"serve": […]} must stand; anything else belongs on standard error`, input.Quote(line))
	}
	r.APs = []int{}
	for _, ap := range list.Array() { // MATLAB writes a list of one as a bare number
		if ap.Type != gjson.Number || ap.Num != math.Trunc(ap.Num) || math.Abs(ap.Num) > math.MaxInt32 {
			return r, fmt.Errorf("there is no AP %s: %s takes whole numbers from 0", input.Clip(ap.Raw), r.Verb)
		}
		r.APs = append(r.APs, int(ap.Num))
	}
	return r, nil
}

// Conversation is one decision.
type Conversation struct {
	Probe           *plan.Probe
	requests, shown int
}

type message map[string]any

// Open returns the message that asks for the decision.
func (c *Conversation) Open() ([]byte, error) {
	s := c.Probe.Scenario()
	s.PilotIndex = s.UserPilots()
	file, err := json.Marshal(s)
	known := map[string]json.RawMessage{}
	if err == nil {
		err = json.Unmarshal(file, &known)
	}
	if err != nil {
		return nil, err
	}
	delete(known, "seed") // the probe has set it to 0, which would mislead
	return json.Marshal(message{"type": "decide", "decision": c.Probe.Decision(), "awake": c.Probe.Awake(), "scenario": known})
}

// Answer carries out a request, and returns the message that answers it: none for serve.
func (c *Conversation) Answer(r Request) ([]byte, error) {
	if c.requests++; c.requests >= maxRequests && r.Verb != "serve" {
		return nil, ErrEndless
	}
	var reply message
	err := c.Probe.Record(plan.Step{Kind: plan.StepMeasure, APs: c.asleepAmong(r.APs), Reason: "asked", Line: r.Line})
	switch {
	case isFatal(err):
	case r.Verb == "try":
		reply, err = c.tried(r)
	case r.Verb == "measure":
		reply, err = c.measured(r.APs)
	default:
		_, err = c.Probe.Measure(r.APs...) // for its check of the APs
	}
	if isFatal(err) {
		return nil, err
	} else if reply == nil {
		return nil, nil
	}
	return json.Marshal(reply)
}

// isFatal passes over the news that the targets are impossible. The protocol has no
// message for it, so the method goes on, and every set that it tries fails at once.
func isFatal(err error) bool { return err != nil && !errors.Is(err, plan.ErrInfeasible) }

func (c *Conversation) asleepAmong(aps []int) []int {
	return slices.DeleteFunc(c.Probe.Sleeping(), func(l int) bool { return !slices.Contains(aps, l) })
}

func (c *Conversation) measured(aps []int) (message, error) {
	rows, err := c.Probe.Measure(aps...)
	b, v := [][]float64{}, [][][]float64{}
	for _, row := range rows {
		b, v = append(b, row.B), append(v, row.Variances())
	}
	reply := message{"type": "measured", "aps": aps, "b": b, "v": v}
	if len(rows) > 0 && rows[0].Shared != nil {
		re, im := stats.Means(rows)
		reply["c"] = scenario.Means{Re: re, Im: im}
	}
	return reply, err
}

// tried gives powers of 0 for a set that misses a target, and slacks of 0 for one that does not.
func (c *Conversation) tried(r Request) (message, error) {
	solution, totalW, err := c.Probe.Try(r.APs...)
	powersW, slacks := make([]float64, len(r.APs)), make([]float64, len(solution.Lambda))
	step := plan.Step{Kind: plan.StepTry, APs: r.APs, TotalPowerW: totalW, RhoW: solution.RhoW, Line: r.Line}
	if copy(powersW, solution.APPowerW); !isFatal(err) && !solution.Feasible {
		slacks, err = c.Probe.Slacks(r.APs...)
		step.Reason, step.Slacks = "short", slacks
	}
	if err == nil && r.Line > 0 && len(r.APs) > 0 && c.shown < maxTriesShown {
		c.shown++
		err = c.Probe.Record(step)
	}
	return message{"type": "tried", "feasible": solution.Feasible, "total_power_w": totalW, "ap_power_w": powersW, "slacks": slacks}, err
}
