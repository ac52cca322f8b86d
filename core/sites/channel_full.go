//go:build !lean

package sites

import (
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
	if im.APs != nil {
		o.APs = im.scenario.Place(scenario.AP)
	}
	if im.Users != nil {
		o.Users = im.scenario.Users.List
	}
	source := im.source(im.Channel)
	set, err := channel.Read(&source, o)
	preview := Preview{Role: "channel", Taken: set.Taken, Setups: set.Setups, Stated: set.Stated()}
	for _, a := range set.Arrays {
		preview.Arrays = append(preview.Arrays, [2]string{a.Name, a.String()})
	}
	if err := im.finish(&source, preview, err); err != nil {
		return err
	}
	setups := &Setups{Count: set.Setups, Statistics: set.Statistics, name: source.Name, apply: set.Apply}
	if im.OnSetups != nil {
		im.OnSetups(setups)
	}
	im.notes = append(source.Report(set.Took), im.notes...)
	if given.Statistics {
		return nil
	}
	im.scenario, err = setups.Apply(set.WithRadio(im.scenario), given.Setup)
	return err
}
