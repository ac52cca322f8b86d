//go:build !lean

package sites

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/array"
	"github.com/cellwake/cellwake/core/sites/internal/channel"
)

// MaxChannelBytes is the size of the largest file of arrays that is read.
func MaxChannelBytes() int64 { return array.MaxBytes }

// takeChannel comes after the places, which it takes for the channel's.
func (im *importer) takeChannel() error {
	given := im.ChannelOptions
	o := channel.Options{Arrays: given.Arrays, Unit: given.Unit, Axes: given.Axes, WantsStatistics: given.Statistics, NoiseDBm: im.scenario.NoiseDownDBm}
	o.Given = slices.Collect(maps.Keys(given.Settings))
	if im.APs != nil {
		o.APs = im.scenario.Place(scenario.AP)
	}
	if im.Users != nil {
		o.Users = im.scenario.Users.List
	}
	source := im.source(im.Channel)
	set, err := channel.Read(&source, o)
	preview := Preview{Role: "channel", Taken: set.Taken, Setups: set.Setups, Stated: []string{"aps"}}
	if set.HasUsers() {
		preview.Stated = append(preview.Stated, "users")
	}
	if set.Statistics == "" && !given.Statistics {
		err = cmp.Or(err, im.takeSettings(set.Settings(), &preview))
	}
	if aside := set.SetsPilotsAside(im.scenario.Pilots); aside != "" {
		source.Note("%s", aside)
	}
	for _, a := range set.Arrays {
		preview.Arrays = append(preview.Arrays, [2]string{a.Name, a.String()})
	}
	if err := im.finish(&source, preview, err); err != nil {
		return err
	}
	setups := &Setups{Count: set.Setups, Statistics: set.Statistics, name: source.Name, apply: set.Apply, isPlacedLast: set.IsPlacedLast()}
	if im.OnSetups != nil {
		im.OnSetups(setups)
	}
	im.notes = append(source.Report(set.Took), im.notes...)
	if given.Statistics {
		return nil
	}
	im.scenario, err = setups.Apply(im.scenario, given.Setup)
	return err
}

// takeSettings sets each key as it is given, or else as the file states it.
func (im *importer) takeSettings(found []channel.Setting, preview *Preview) (err error) {
	parameters := scenario.Parameters()
	keys := "" // set at once, since they are valid only together
	for _, setting := range found {
		p := parameters[slices.IndexFunc(parameters, func(p scenario.Parameter) bool { return p.Key == setting.Key })]
		used := Setting{Key: p.Key, Value: p.In(im.scenario), Variable: setting.Variable}
		if text, isGiven := im.ChannelOptions.Settings[p.Key]; isGiven {
			alone, refusal := scenario.Scenario{Users: scenario.Nodes{Count: 1}}.Set(p.Key, text)
			used.Value, used.IsGiven, err = p.In(alone), true, cmp.Or(err, refusal)
		} else if setting.Variable != "" {
			used.Value = setting.Value
		}
		if used.IsGiven || used.Variable != "" {
			preview.Stated = append(preview.Stated, p.Key)
			keys += fmt.Sprintf(",%q:%s", p.Key, strconv.FormatFloat(used.Value, 'g', -1, 64))
		}
		preview.Settings = append(preview.Settings, used)
	}
	// The file's own users and channel come later.
	s := im.scenario
	s.Users, s.PilotIndex, s.ShadowingDB, s.GainDB, s.Correlation, s.Statistics = scenario.Nodes{Count: 1}, nil, nil, nil, nil, nil
	if err == nil {
		s, err = s.Apply([]byte(`{"version":1` + keys + "}"))
	}
	if s.Users = im.scenario.Users; err == nil {
		im.scenario = s
	}
	return err
}
