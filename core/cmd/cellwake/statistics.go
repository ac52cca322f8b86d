package main

import (
	"fmt"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/internal/statsfile"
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
	usual := scenario.Default()
	given, err := statsfile.Apply(s, in.statistics, in.given("aps") || s.APs.Count != usual.APs.Count, in.given("users") || s.Users.Count != usual.Users.Count)
	if err != nil {
		return s, fmt.Errorf("%s: %w", displayName(path), err)
	}
	return given, nil
}
