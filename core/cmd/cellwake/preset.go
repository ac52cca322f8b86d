package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/assets"
	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
)

func presetNames() (names []string) {
	for _, id := range gjson.Get(assets.Presets, "#.id").Array() {
		names = append(names, id.Str)
	}
	return names
}

// start returns the scenario that stands where no file is named: that of --preset, or else the default.
func (in *invocation) start() (scenario.Scenario, error) {
	if !in.given("preset") {
		return scenario.Default(), nil
	}
	name, names := in.text("preset"), presetNames()
	at := slices.Index(names, name)
	if at < 0 {
		return scenario.Scenario{}, badInput{fmt.Errorf("--preset must be one of %s, not %s: did you mean %s?",
			strings.Join(names, ", "), input.Quote(name), input.Nearest(name, names))}
	}
	return scenario.Parse([]byte(gjson.Parse(assets.Presets).Array()[at].Get("scenario").Raw))
}

func (in *invocation) checkPresetFlag() error {
	if in.given("preset") && len(in.files) > 0 {
		return badInput{errors.New("give --preset or a file, not both: each is the scenario to start from")}
	}
	return nil
}
