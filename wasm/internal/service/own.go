package service

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/program/protocol"
)

// A visitor's Python runs in a container, beside a copy of this service that answers its requests and
// records them. The page trusts nothing from there: it has its own service replay the record, and judge it.

// yours is the name of the visitor's method.
const yours plan.Method = "yours"

// recordedDecision is what a method asked in one decision, ending with serve.
type recordedDecision struct {
	Decision int                `json:"decision"`
	Requests []protocol.Request `json:"requests"`
}

// ownMethod is the visitor's method: live in the container, and elsewhere a replay of the script, a decision at a time.
func (c *call) ownMethod(script []recordedDecision) []plan.Definition {
	var decider plan.Decider = &replay{script}
	if c.service.recorder != nil {
		decider = c.service.recorder
	}
	return []plan.Definition{{Name: yours, New: func() plan.Decider { return decider }}}
}

type replay struct{ left []recordedDecision }

func (r *replay) Decide(probe *plan.Probe) ([]int, error) {
	if len(r.left) == 0 || len(r.left[0].Requests) == 0 {
		return nil, errors.New("it has not answered")
	}
	requests, conversation := r.left[0].Requests, protocol.Conversation{Probe: probe}
	r.left = r.left[1:]
	for _, request := range requests {
		if request.Verb != "try" {
			request.Verb = "serve" // which wakes the same APs, and writes no statistics
		}
		if _, err := conversation.Answer(request); err != nil {
			return nil, err
		}
	}
	return requests[len(requests)-1].APs, nil
}

// Python runs one decision. It calls ask with each request, and returns its last line: serve, or error.
type Python func(opening string, ask func(request string) (reply string)) (last string)

// mistake is an error in the visitor's code.
type mistake struct {
	Text     string `json:"text"`
	Line     int    `json:"line"`
	Decision int    `json:"decision"`
	// IsEndless tells that it reached the limit on requests, which counts as a time-out.
	IsEndless bool `json:"is_endless,omitempty"`
}

// recording is all that leaves the container. A decision with a mistake gives up.
type recording struct {
	Script  []recordedDecision `json:"script"`
	Mistake *mistake           `json:"mistake,omitempty"`
}

type recorder struct {
	python Python
	// kept is how many of a decision's requests are recorded one by one, to be shown as steps.
	kept int
	recording
}

// NewRecorder returns the container's service.
func NewRecorder(python Python) *Service {
	s := New()
	s.recorder = &recorder{python: python}
	return s
}

// Record runs a request with the visitor's method, and returns as JSON what that method did.
func (s *Service) Record(request Request) ([]byte, error) {
	const keptOfASolve = 400
	r := s.recorder
	if r.recording, r.kept = (recording{}), 0; request.Operation == "solve" {
		r.kept = keptOfASolve
	}
	if _, err := s.Accept(context.Background(), request)(); err != nil {
		return nil, err
	}
	return json.Marshal(r.recording)
}

func (r *recorder) Decide(probe *plan.Probe) ([]int, error) {
	conversation := protocol.Conversation{Probe: probe}
	opening, err := conversation.Open()
	if err != nil {
		return nil, err
	}
	var requests []protocol.Request
	isEndless := false
	last, err := protocol.Parse(r.python(string(opening), func(line string) string {
		request, err := protocol.Parse(line)
		var reply []byte
		if err == nil {
			reply, err = conversation.Answer(request)
		}
		if err != nil {
			isEndless = isEndless || errors.Is(err, protocol.ErrEndless)
			reply, _ = json.Marshal(map[string]string{"error": err.Error()})
		} else if len(requests) < r.kept {
			requests = append(requests, request)
		}
		return string(reply)
	}))
	if isEndless { // also if the method caught the error
		last.APs, err = nil, cmp.Or(err, protocol.ErrEndless)
	}
	if err != nil && (r.Mistake == nil || isEndless) {
		r.Mistake = &mistake{err.Error(), last.Line, probe.Decision(), isEndless}
	}
	last = protocol.Request{Verb: "serve", APs: slices.Concat([]int{}, last.APs), Line: last.Line}
	r.Script = append(r.Script, recordedDecision{probe.Decision(), append(requests, protocol.Request{Verb: "measure", APs: probe.Measured()}, last)})
	return last.APs, nil
}
