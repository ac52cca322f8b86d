package service

import (
	"errors"
	"fmt"
	"math"
	"slices"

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
	Edit       edit       `json:"edit"`
	Provenance provenance `json:"provenance,omitempty"`
	// With a Method, the reply also holds its answer if that is quick.
	Method plan.Method `json:"method,omitempty"`
}

type edited struct {
	Scene  scene   `json:"scene"`
	Answer *answer `json:"answer,omitempty"`
	// Ignored lists what a link held in vain.
	Ignored []string `json:"ignored,omitempty"`
}

func editScene(c *call, arguments editArguments) (reply edited, err error) {
	s, notes, err := arguments.Edit.apply(c.scenario, arguments.Provenance)
	if err != nil {
		return reply, err
	}
	changed, err := c.sceneOf(s, notes)
	if arguments.Edit.Action == "link" {
		reply.Ignored, changed.Notes = notes, s.Notes()
	}
	if reply.Scene = *changed; err == nil && arguments.Method != "" {
		reply.Answer = c.service.solveIfQuick(s, arguments.Method)
	}
	return reply, err
}

func (e edit) apply(s scenario.Scenario, imported provenance) (_ scenario.Scenario, notes []string, err error) {
	switch e.Action {
	case "link":
		s, notes = link.Decode(e.Text)
	case "open":
		s, err = scenario.Parse([]byte(e.Text))
	case "apply":
		s, err = s.Apply([]byte(e.Text))
	case "set":
		return set(s, e.Key, e.Text, imported)
	case "add":
		s, err = s.Add(e.Kind)
	case "remove":
		s, err = s.Remove(e.Kind, e.Index)
	case "move":
		s, err = s.Move(e.Kind, e.Index, e.X, e.Y)
	case "target":
		s, err = s.SetTarget(e.Index, e.Text)
	case "redraw":
		s, err = redraw(s, imported)
	default:
		err = fmt.Errorf("unknown edit %q", e.Action)
	}
	return s, notes, err
}

func set(before scenario.Scenario, key, text string, imported provenance) (scenario.Scenario, []string, error) {
	s, err := before.Set(key, text)
	if err != nil {
		return s, nil, err
	}
	// Dragging one node lists them all, and they would stay behind in a corner of the new area.
	if key == "area_m" && s.Fixed() == "" && before.Region == nil && !imported.hasImportedAPs(before) && !imported.has(scenario.User) {
		s.APs.List, s.Users.List = stretched(s.APs.List, s.AreaM/before.AreaM), stretched(s.Users.List, s.AreaM/before.AreaM)
		return s, nil, s.Validate()
	}
	if before.PilotIndex != nil && s.PilotIndex == nil {
		return s, []string{"The users' own pilots were set aside, since there is another number of them now"}, nil
	}
	if why := s.Idle(key); why != "" {
		return s, []string{key + " does not change this network: " + why}, nil
	}
	return s, nil, nil
}

// stretched keeps to whole centimetres, as drawn places do.
func stretched(nodes []scenario.Node, factor float64) []scenario.Node {
	nodes = slices.Clone(nodes)
	for i := range nodes {
		for _, metres := range []*float64{&nodes[i].X, &nodes[i].Y} {
			*metres = math.Round(*metres*factor*100) / 100
		}
	}
	return nodes
}

// redraw takes the next seed and lets it place everything but imported APs.
func redraw(s scenario.Scenario, imported provenance) (scenario.Scenario, error) {
	if own := s.Fixed(); own != "" {
		return s, errors.New(own + " replace the channel model, so there is no other layout to draw: choose a preset to leave them")
	}
	if s.Seed++; s.Validate() != nil {
		s.Seed = 0
	}
	s.Users, s.ShadowingDB, s.PilotIndex = scenario.Nodes{Count: s.Users.Len()}, nil, nil
	if !imported.hasImportedAPs(s) {
		s.APs = scenario.Nodes{Count: s.APs.Len()}
	}
	return s, nil
}
