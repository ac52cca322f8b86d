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
func (im *importer) takeChannel() (err error) {
	given := im.ChannelOptions
	f := &channel.File{Source: im.source(im.Channel), NoiseDBm: im.scenario.NoiseDownDBm}
	f.WantsStatistics, f.Given = given.Statistics, slices.Collect(maps.Keys(given.Settings))
	if im.APs != nil {
		f.APs = im.scenario.Place(scenario.AP)
	}
	if im.Users != nil {
		f.Users = im.scenario.Users.List
	}
	if im.APs == nil || !im.unit.OnEarth() { // else it was the APs' unit, and they have an origin of their own now
		f.PlacesUnit = im.unit
	}
	err = f.Read(given.Arrays, given.Unit, given.Axes)
	preview := Preview{Role: "channel", Taken: f.Taken, Setups: f.Setups, Stated: []string{"aps"}, Numbers: f.Numbers()}
	if f.Survey == nil {
		preview.Stated = append(preview.Stated, "users")
	}
	for _, a := range f.Arrays {
		if a.Unusable == "" && a.Len() > 1 {
			preview.Arrays = append(preview.Arrays, [2]string{a.Name, a.String()})
		}
	}
	if !given.Statistics {
		err = cmp.Or(err, im.takeSettings(f, &preview))
	}
	if err := im.finish(&f.Source, preview, err); err != nil {
		return err
	}
	setups := &Setups{f.Setups, f.Statistics, f.Name, f.IsPlacedLast, f.Apply}
	if im.OnSetups != nil {
		im.OnSetups(setups)
	}
	if !given.Statistics {
		im.scenario, err = setups.Apply(im.scenario, given.Setup)
	}
	if f.NotePilots(im.scenario.Pilots); err == nil && !f.IsOwn {
		f.DoubtPlaces(im.scenario)
	}
	im.noteUnused(f)
	im.notes = append(f.Report(f.Took), im.notes...)
	return err
}

// noteUnused tells of each part of the request that this file leaves without an effect.
func (im *importer) noteUnused(f *channel.File) {
	placeFile := cmp.Or(im.APs, im.Users)
	if im.Unit != "" && placeFile == nil && cmp.Or(f.Taken["aps"], f.Taken["cells"]) == "" {
		f.Note("no places were taken from it, so the unit given was not used")
	}
	if f.Titles == nil && (f.Sheet != "" || im.Encoding != "" && cmp.Or(placeFile, im.Traffic) == nil) {
		f.Note("it is not a table, so the sheet or the encoding given was not used")
	}
	if f.Statistics != "" && placeFile != nil && im.scenario.APs.List == nil && im.scenario.Users.List == nil {
		f.Note("the places in %s do not go with it, and were not used", placeFile.Name)
	}
}

// takeSettings sets each key as it is given, or else as the file states it.
func (im *importer) takeSettings(f *channel.File, preview *Preview) (err error) {
	// The file's own users and channel come later. The block is held against the pilots, which come before it.
	s := im.scenario
	s.Users, s.PilotIndex, s.ShadowingDB, s.CoherenceSymbols = scenario.Nodes{Count: 1}, nil, nil, 0
	s.GainDB, s.Correlation, s.Statistics = nil, nil, nil
	if seed, isStated := f.Stated["seed"]; isStated && f.IsOwn { // which is the first network's
		f.Stated["seed"] = channel.Setting{Variable: seed.Variable, Value: seed.Value + float64(im.ChannelOptions.Setup)}
	}
	parameters := scenario.Parameters()
	for _, key := range channel.Keys() {
		stated, isStated := f.Stated[key]
		text, isGiven := im.ChannelOptions.Settings[key]
		isIdle := f.Statistics != "" && !scenario.TraitsOf(key).Has(scenario.Limits)
		if !isStated && (isIdle || !slices.Contains(channel.RadioKeys, key)) {
			continue
		}
		used := Setting{key, stated.Value, stated.Variable, isGiven, stated.Word}
		at := slices.IndexFunc(parameters, func(p scenario.Parameter) bool { return p.Key == key })
		if isStated || isGiven {
			preview.Stated = append(preview.Stated, key)
		} else {
			used.Value = parameters[at].In(im.scenario)
		}
		if !isGiven {
			text = cmp.Or(used.Word, strconv.FormatFloat(used.Value, 'g', -1, 64))
		}
		if next, refusal := s.Set(key, text); refusal != nil && isStated && !isGiven {
			err = cmp.Or(err, fmt.Errorf("%w, as %s has it: give the setting %s", refusal, stated.Variable, key))
		} else if err = cmp.Or(err, refusal); refusal == nil {
			s = next
		}
		if at >= 0 {
			used.Value = parameters[at].In(s)
		} else {
			used.Word = text
		}
		preview.Settings = append(preview.Settings, used)
	}
	s.Users = im.scenario.Users
	im.scenario = s
	return err
}
