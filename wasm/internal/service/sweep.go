package service

import (
	"maps"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

// settings are the keys, as text, in which a point of a figure differs from its scene.
type settings map[string]string

func (set settings) applyTo(s scenario.Scenario) (_ scenario.Scenario, err error) {
	for _, key := range slices.Sorted(maps.Keys(set)) {
		if s, err = s.Set(key, set[key]); err != nil {
			break
		}
	}
	return s, err
}

// question asks for some methods' outcomes at one point.
type question struct {
	Set     settings      `json:"set,omitempty"`
	Methods []plan.Method `json:"methods"`
	// IsHard asks for the long search, on a network that the brief one has left unproven.
	IsHard bool `json:"is_hard,omitempty"`
}

// A figure's exact searches are bounded by multiply-adds, so that a slow machine draws what a fast one does.
// In a browser these take about half a second and five seconds.
const briefWork, longWork = 5e8, 5e9

func (q question) config(s scenario.Scenario) (c sweep.Config, err error) {
	s, err = q.Set.applyTo(s)
	c = sweep.Config{Scenario: s, TargetsSE: []float64{s.TargetSE}, Methods: q.Methods, Work: briefWork}
	if q.IsHard {
		c.Work = longWork
	}
	return c, err
}

type networkArguments struct {
	question
	Network int                `json:"network"`
	Script  []recordedDecision `json:"script,omitempty"`
}

// sweepNetwork returns an outcome for each method.
func sweepNetwork(c *call, a networkArguments) ([]sweep.Outcome, error) {
	config, err := a.config(c.scenario)
	if err != nil {
		return nil, err
	}
	config.Own = c.ownMethod(a.Script)
	drop, err := sweep.RunDrop(c.ctx, config, a.Network)
	return slices.Concat(drop...), err
}

type pointsArguments struct {
	Network   int        `json:"network"`
	Questions []question `json:"questions"`
}

// outcomes are those of one network at one point.
type outcomes map[plan.Method]sweep.Outcome

type solvedPoints struct {
	// Outcomes has one entry for each question.
	Outcomes []outcomes `json:"outcomes"`
	// IsSilent tells that no link of the network is heard.
	IsSilent bool `json:"is_silent"`
}

// sweepPoints solves one network at every point of a figure.
func sweepPoints(c *call, a pointsArguments) (reply solvedPoints, err error) {
	var network channel.Network
	for _, q := range a.Questions {
		config, err := q.config(c.scenario)
		if err != nil {
			return reply, err
		}
		drop, err := sweep.RunDropOn(c.ctx, &network, config, a.Network)
		if err != nil {
			return reply, err
		}
		found := outcomes{}
		for m, method := range q.Methods {
			found[method] = drop[0][m]
		}
		reply.Outcomes = append(reply.Outcomes, found)
	}
	const faintestDB = -250 // which stands for every link of a file's setup in which none is heard
	reply.IsSilent = c.scenario.GainDB != nil && slices.Max(slices.Concat(c.scenario.GainDB...)) <= faintestDB
	return reply, nil
}
