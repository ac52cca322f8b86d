package main

import (
	"fmt"
	"slices"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
)

// withStatistics puts the file of --stats in place of a scenario's channel model.
func (in *invocation) withStatistics(s scenario.Scenario, path string) (scenario.Scenario, error) {
	if in.statistics == "" {
		data, err := in.read(path)
		if err != nil {
			return s, err
		}
		text, _, err := input.Text(data)
		if err == nil {
			_, err = input.JSON(text)
		}
		if err != nil {
			return s, fmt.Errorf("%s: %w", displayName(path), err)
		}
		in.statistics = text
	}
	if !gjson.Parse(in.statistics).IsObject() {
		return s, fmt.Errorf(`%s must hold an object {"b": …, "v": …}`, displayName(path))
	}
	// A count that was asked for is held against the arrays. Otherwise they give it.
	keys, usual := `{"statistics":`+in.statistics, scenario.Default()
	if s.APs.List == nil && (in.given("aps") || s.APs.Count != usual.APs.Count) {
		keys += fmt.Sprintf(`,"aps":%d`, s.APs.Count)
	}
	if s.Users.List == nil && (in.given("users") || s.Users.Count != usual.Users.Count) {
		keys += fmt.Sprintf(`,"users":%d`, s.Users.Count)
	}
	given, err := s.Apply([]byte(keys + "}"))
	if err != nil {
		return s, fmt.Errorf("%s: %w", displayName(path), err)
	}
	if !given.HasPlaces() && areItsOwn(given.Statistics, s) {
		given.APs.List, given.Users.List = s.Place(scenario.AP), s.Place(scenario.User)
	}
	return given, nil
}

// areItsOwn reports whether cellwake stats would write these for s, whose drawn places then go with them.
func areItsOwn(given *scenario.Statistics, s scenario.Scenario) bool {
	const digitsKept = 1e-9 // by a tool that read and wrote them
	network, err := channel.New(s)
	return err == nil && s.Statistics == nil && len(given.B) == s.APs.Len() &&
		slices.EqualFunc(given.B[0], network.Measure(0).B, func(a, b float64) bool { return max(a-b, b-a) <= digitsKept*b })
}
