package service

import (
	"errors"
	"fmt"

	"github.com/cellwake/cellwake/core/link"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// edit is one change to a scenario. Its Action says which fields count.
type edit struct {
	Action string        `json:"action"`
	Key    string        `json:"key"`
	Text   string        `json:"text"`
	Kind   scenario.Kind `json:"kind"`
	Index  int           `json:"index"`
	X      float64       `json:"x"`
	Y      float64       `json:"y"`
}

type editArguments struct {
	Edit edit `json:"edit"`
	// With a Method, the reply also holds its answer if that is quick.
	Method plan.Method `json:"method,omitempty"`
}

type edited struct {
	Scene  scene   `json:"scene"`
	Answer *answer `json:"answer,omitempty"`
}

func editScene(c *call, arguments editArguments) (reply edited, err error) {
	s, notes, err := arguments.Edit.apply(c.scenario)
	if err != nil {
		return reply, err
	}
	changed, err := c.sceneOf(s, notes)
	if reply.Scene = *changed; err == nil && arguments.Method != "" {
		reply.Answer = c.service.solveIfQuick(s, arguments.Method)
	}
	return reply, err
}

func (e edit) apply(s scenario.Scenario) (_ scenario.Scenario, notes []string, err error) {
	switch e.Action {
	case "link":
		s, notes = link.Decode(e.Text)
	case "open":
		s, err = scenario.Parse([]byte(e.Text))
	case "apply":
		s, err = s.Apply([]byte(e.Text))
	case "set":
		if s, err = s.Set(e.Key, e.Text); s.Idle(e.Key) != "" {
			notes = []string{e.Key + " does not change this network: " + s.Idle(e.Key)}
		}
	case "add":
		s, err = s.Add(e.Kind)
	case "remove":
		s, err = s.Remove(e.Kind, e.Index)
	case "move":
		s, err = s.Move(e.Kind, e.Index, e.X, e.Y)
	case "target":
		s, err = s.SetTarget(e.Index, e.Text)
	case "redraw":
		s, err = redraw(s)
	default:
		err = fmt.Errorf("unknown edit %q", e.Action)
	}
	return s, notes, err
}

// redraw takes the next seed and lets it place everything but imported APs.
func redraw(s scenario.Scenario) (scenario.Scenario, error) {
	if own := s.Fixed(); own != "" {
		return s, errors.New(own + " replace the channel model, so there is no other layout to draw: choose a preset to leave them")
	}
	if s.Seed++; s.Validate() != nil {
		s.Seed = 0
	}
	s.Users, s.ShadowingDB = scenario.Nodes{Count: s.Users.Len()}, nil
	if s.Region == nil && s.Survey == nil {
		s.APs = scenario.Nodes{Count: s.APs.Len()}
	}
	return s, nil
}
