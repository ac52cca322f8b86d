// Package statsfile puts a file of b and v in place of a scenario's channel model.
package statsfile

import (
	"fmt"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/scenario"
)

// Apply takes the file's JSON. The arrays must fit the nodes that are listed, and the counts that are held; they give the others.
func Apply(s scenario.Scenario, text string, holdAPs, holdUsers bool) (scenario.Scenario, error) {
	keys := `{"statistics":` + text
	if s.APs.List == nil && holdAPs {
		keys += fmt.Sprintf(`,"aps":%d`, s.APs.Count)
	}
	if s.Users.List == nil && holdUsers {
		keys += fmt.Sprintf(`,"users":%d`, s.Users.Count)
	}
	given, err := s.Apply([]byte(keys + "}"))
	if err == nil && !given.HasPlaces() && matchesModel(given.Statistics, s) {
		given.APs.List, given.Users.List = s.Place(scenario.AP), s.Place(scenario.User)
	}
	return given, err
}

// matchesModel reports whether cellwake stats would write these for s, whose drawn places then go with them.
func matchesModel(given *scenario.Statistics, s scenario.Scenario) bool {
	const digitsKept = 1e-9 // by a tool that read and wrote them
	network, err := channel.New(s)
	return err == nil && s.Statistics == nil && len(given.B) == s.APs.Len() &&
		slices.EqualFunc(given.B[0], network.Measure(0).B, func(a, b float64) bool { return max(a-b, b-a) <= digitsKept*b })
}
