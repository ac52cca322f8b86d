package main

import (
	"errors"
	"fmt"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/internal/statsfile"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites"
)

// withStatistics puts the file of --stats in place of a scenario's channel model.
func (in *invocation) withStatistics(s scenario.Scenario, path string) (scenario.Scenario, error) {
	if in.statistics == "" {
		var err error
		if in.statistics, err = in.readStatistics(path); err != nil {
			return s, err
		}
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

// readStatistics returns b and v as JSON, from that or from a file of arrays.
func (in *invocation) readStatistics(path string) (string, error) {
	r := sites.Request{Base: scenario.Default(), Sheets: map[*sites.File]string{}}
	if err := in.addChannel(&r, path); err != nil {
		return "", err
	}
	if r.ChannelOptions.Statistics = true; sites.HoldsArrays(r.Channel.Data) {
		_, notes, err := importAll(r)
		if in.note(notes...); err != nil {
			return "", err
		}
		return in.setups.Statistics, nil
	}
	text, _, err := input.Text(r.Channel.Data)
	if err == nil {
		_, err = input.JSON(text)
	}
	if err == nil && in.given("array") {
		err = errors.New("--array is for a MAT-file or .npz, and this is JSON")
	}
	if r.Sheets[r.Channel] != "" {
		in.note(r.Channel.Name + ": it is JSON, so the sheet given was not used")
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", displayName(path), err)
	}
	return text, nil
}
