package service

import (
	"errors"
	"fmt"

	"github.com/cellwake/cellwake/core/link"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites"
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
	Names  [2]string     `json:"names"`
	Around *sites.Circle `json:"around"`
}

// scene is a scenario with all that the page needs to show it.
type scene struct {
	Scenario scenario.Scenario `json:"scenario"`
	Fragment string            `json:"fragment"`
	APs      []scenario.Node   `json:"aps"`
	Users    []scenario.Node   `json:"users"`
	Area     scenario.Region   `json:"area"`
	Notes    []string          `json:"notes,omitempty"`
	// Answer is set if one was asked for and came quickly.
	Answer *answer `json:"answer,omitempty"`
}

// Detail returns what the page can do about an error, if anything, for encoding as JSON.
func Detail(err error) any {
	if crop, ok := errors.AsType[*sites.CropError](err); ok {
		return map[string]any{"sample": crop.Sample, "suggestion": crop.Suggestion}
	}
	return nil
}

func (e edit) apply(s scenario.Scenario, files [2][]byte) (_ *scene, err error) {
	var notes []string
	switch e.Action {
	case "link":
		s, notes = link.Decode(e.Text)
	case "open":
		s, err = scenario.Parse([]byte(e.Text))
	case "apply":
		s, err = s.Apply([]byte(e.Text))
	case "set":
		s, err = s.Set(e.Key, e.Text)
	case "add":
		s, err = s.Add(e.Kind)
	case "remove":
		s, err = s.Remove(e.Kind, e.Index)
	case "move":
		s, err = s.Move(e.Kind, e.Index, e.X, e.Y)
	case "target":
		s, err = s.SetTarget(e.Index, e.Text)
	case "redraw":
		s = redraw(s)
	case "import":
		file := func(i int) *sites.File {
			if files[i] == nil {
				return nil
			}
			return &sites.File{Name: e.Names[i], Data: files[i]}
		}
		s, notes, err = sites.Import(sites.Request{Base: s, APs: file(0), Users: file(1), Around: e.Around})
	default:
		err = fmt.Errorf("unknown edit %q", e.Action)
	}
	if err != nil {
		return nil, err
	}
	fragment, err := link.Encode(s)
	return &scene{s, fragment, s.Place(scenario.AP), s.Place(scenario.User), s.Area(), notes, nil}, err
}

// redraw takes the next seed and lets it place everything but imported APs.
func redraw(s scenario.Scenario) scenario.Scenario {
	if s.Seed++; s.Validate() != nil {
		s.Seed = 0
	}
	s.Users, s.ShadowingDB = scenario.Nodes{Count: s.Users.Len()}, nil
	if s.Region == nil {
		s.APs = scenario.Nodes{Count: s.APs.Len()}
	}
	return s
}
