package service

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/explain"
	"github.com/cellwake/cellwake/core/link"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// scene is a scenario with all that the page needs to show it. A survey may be
// megabytes, so it stands apart and travels only when it changes.
type scene struct {
	// Scenario and Fragment leave the survey out.
	Scenario scenario.Scenario `json:"scenario"`
	Fragment string            `json:"fragment"`
	APs      []scenario.Node   `json:"aps"`
	Users    []scenario.Node   `json:"users"`
	// Located is where the methods think the users are, if that is wrong.
	Located []scenario.Node `json:"located,omitempty"`
	// Pilots is each user's, if they are counted.
	Pilots []int           `json:"pilots,omitempty"`
	Area   scenario.Region `json:"area"`
	Notes  []string        `json:"notes,omitempty"`
	// Unable gives the reason for each method that cannot run on it.
	Unable map[plan.Method]string `json:"unable,omitempty"`
	// Placeless tells that the channel came with no places, so that those here mean nothing.
	Placeless bool `json:"placeless,omitempty"`
	// NoField says why the radio field cannot be known, if it cannot.
	NoField string `json:"no_field,omitempty"`
	// FixedW and AsleepW are what an AP draws awake and asleep, and ServingW what one more adds by serving.
	FixedW   float64 `json:"fixed_w"`
	AsleepW  float64 `json:"asleep_w"`
	ServingW float64 `json:"serving_w"`
	// RuleAPs is the rule of thumb's number of APs, and RuleHolds whether that can be trusted here.
	RuleAPs   float64 `json:"rule_aps"`
	RuleHolds bool    `json:"rule_holds,omitempty"`
	// Surveyed without Survey means the survey of the scene that was sent.
	Surveyed bool    `json:"surveyed,omitempty"`
	Survey   *survey `json:"survey,omitempty"`
}

type survey struct {
	// Pair is the survey's key and value in a link.
	Pair   string           `json:"pair"`
	Places []scenario.Point `json:"places"`
}

func (c *call) sceneOf(s scenario.Scenario, notes []string) (*scene, error) {
	made := &scene{Scenario: s, APs: s.Place(scenario.AP), Users: s.Place(scenario.User), Area: s.Area(), Notes: notes, Surveyed: s.Survey != nil, Placeless: !s.HasPlaces(), NoField: channel.FieldUnknown(s)}
	bill := s.PowerModel()
	made.FixedW, made.AsleepW, made.ServingW = bill.FixedW(), bill.AsleepW(), bill.ServingW()
	made.RuleAPs, made.RuleHolds = explain.RuleOfThumb(s)
	if s.Pilots > 0 && s.Statistics == nil {
		made.Pilots = s.UserPilots()
	}
	if s.Fixed() != "" && c.service.unable != nil {
		made.Unable = c.service.unable(s)
	}
	if s.Statistics != c.scenario.Statistics {
		made.Notes = append(made.Notes, s.Notes()...)
	}
	if !s.HasPlaces() && (c.scenario.HasPlaces() || s.Statistics != c.scenario.Statistics) {
		made.Notes = append(made.Notes, s.Fixed()+" have no places, so those on the map are only a picture")
	}
	if made.Scenario.Survey = nil; s.LocationErrorM > 0 {
		made.Located = s.Located()
	}
	if s.Survey == c.scenario.Survey {
		s.Survey = nil
	}
	fragment, err := link.Encode(s)
	const key = "survey="
	if rest, packed, found := strings.Cut(fragment, "&"+key); found { // it comes last
		fragment, made.Survey = rest, &survey{key + packed, s.Survey.Places}
	}
	made.Fragment = fragment
	return made, err
}

func unableMethods(s scenario.Scenario) map[plan.Method]string {
	unable := map[plan.Method]string{}
	for _, method := range plan.Builtin() {
		if err := method.Check(s); err != nil {
			unable[method.Name] = err.Error()
		}
	}
	return unable
}

// hold makes a request's scene the service's.
func (s *Service) hold(request Request) error {
	if request.Scene == "" {
		return nil
	}
	fragment := request.Scene
	if request.Survey != nil {
		fragment += "&" + *request.Survey
	}
	held, ignored := link.Decode(fragment)
	if request.Survey == nil {
		held.Survey = s.scenario.Survey
	}
	if s.scenario, s.scenes = held, s.scenes+1; len(ignored) > 0 {
		return fmt.Errorf("the scene did not reach the solver whole: %s", ignored[0])
	}
	return nil
}

// file returns the whole scenario as JSON.
func file(c *call, _ nothing) (string, error) {
	text, err := json.Marshal(c.scenario)
	return string(text), err
}

type levelsArguments struct {
	AP int `json:"ap"`
}

// levels is how well one AP is heard at each surveyed place.
type levels struct {
	// Percents run from 1 at the survey's WeakestDB to 100 at its StrongestDB; 0 is "not heard".
	Percents    []byte  `json:"percents"`
	WeakestDB   float64 `json:"weakest_db"`
	StrongestDB float64 `json:"strongest_db"`
}

func levelsOf(c *call, arguments levelsArguments) (l levels, err error) {
	v := c.scenario.Survey
	if v == nil || arguments.AP < 0 || arguments.AP >= len(v.GainDB) {
		return l, fmt.Errorf("no survey has an AP %d", arguments.AP)
	}
	l.WeakestDB, l.StrongestDB = math.Inf(1), math.Inf(-1)
	for _, row := range v.GainDB {
		for _, gain := range row {
			if gain > -math.MaxFloat64 && gain < l.WeakestDB {
				l.WeakestDB = gain
			}
			if gain > l.StrongestDB {
				l.StrongestDB = gain
			}
		}
	}
	l.Percents = make([]byte, len(v.Places))
	for i, gain := range v.GainDB[arguments.AP] {
		if gain >= l.WeakestDB {
			l.Percents[i] = 100 - byte(99*(l.StrongestDB-gain)/max(l.StrongestDB-l.WeakestDB, 1))
		}
	}
	return l, nil
}
