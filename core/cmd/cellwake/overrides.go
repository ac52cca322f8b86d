package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/scenario"
)

// override is the flag for one of the scenario's keys.
type override struct {
	key, name string
	flag      *pflag.Flag
}

var shorthands = map[string]string{"users": "K", "aps": "L", "antennas": "N"}

// defineOverrides adds the flags to shared. One whose name the command has taken
// for its own gets the suffix "-count".
func defineOverrides(shared, own *pflag.FlagSet) (all []override) {
	shared.String("preset", "", "Start from the preset of this `name`, in place of a file: "+strings.Join(presetNames(), ", "))
	for _, p := range scenario.Parameters() {
		name, label := strings.ReplaceAll(p.Key, "_", "-"), p.Label
		if own.Lookup(name) != nil {
			name += "-count"
		}
		if p.Unit != "" {
			label += " in " + p.Unit
		}
		shared.StringP(name, shorthands[p.Key], "", fmt.Sprintf("%s: %s (default %g)", label, strings.Replace(p.Allowed(), "number", "`number`", 1), p.Default))
		shown := "--" + name
		if short := shorthands[p.Key]; short != "" {
			shown = "-" + short
		}
		all = append(all, override{p.Key, shown, shared.Lookup(name)})
	}
	for _, o := range []struct{ key, name, help string }{
		{"precoder", "precoder", "Precoder: the `name` mr (the paper's), mr-mean or l-mmse (default mr)"},
		{"small_cells", "small-cells", "Serve each user from exactly one AP"},
		{"warm_start", "warm-start", "In a day, every method goes on from the APs that are awake"},
		{"traffic", "traffic", "Traffic, in a day: the `profile` earth (European), office or transport (a hub), 24 shares with commas, or a file of times and counts (default earth)"},
		{"statistics", "stats", "The `file` of your own b and v, as cellwake stats writes them or in a MAT-file or .npz, in place of the channel model"},
	} {
		if o.key == "warm_start" || o.key == "small_cells" {
			shared.Bool(o.name, false, o.help)
		} else {
			shared.String(o.name, "", o.help)
		}
		all = append(all, override{o.key, "--" + o.name, shared.Lookup(o.name)})
	}
	return all
}

// override applies the flags, and notes those that change nothing.
func (in *invocation) override(s scenario.Scenario) (_ scenario.Scenario, err error) {
	given := slices.DeleteFunc(slices.Clone(in.overrides), func(o override) bool { return !o.flag.Changed })
	// The block is held against the users and the pilots only once both are set.
	block := s.CoherenceSymbols
	s.CoherenceSymbols = 0
	hadPilotIndex := s.PilotIndex != nil
	for _, o := range given {
		switch text := o.flag.Value.String(); o.key {
		case "coherence_symbols":
		case "traffic":
			s, err = in.withTraffic(s, text)
		case "statistics":
			s, err = in.withStatistics(s, text)
		default:
			s, err = s.Set(o.key, text)
		}
		if err != nil {
			return s, badInput{fmt.Errorf("%s: %w", o.name, err)}
		}
	}
	text := strconv.Itoa(block)
	if in.given("coherence-symbols") {
		text = in.text("coherence-symbols")
	}
	if s, err = s.Set("coherence_symbols", text); err != nil {
		return s, badInput{fmt.Errorf("--coherence-symbols: %w", err)}
	}
	for _, o := range given {
		if !scenario.TraitsOf(o.key).Has(^in.command.ignores) {
			in.noteAtEnd(fmt.Sprintf("%s has no effect on cellwake %s", o.name, in.command.name))
		} else if why := s.Idle(o.key); why != "" && (in.command.name != "day" || o.key == "area_m" || o.key == "channel_draws" || s.Survey != nil && o.key != "seed") {
			in.noteAtEnd(fmt.Sprintf("%s does not change this network: %s", o.name, why))
		}
	}
	if hadPilotIndex && s.PilotIndex == nil {
		in.noteAtEnd("the users' own pilots were set aside, since --pilots gives another number of them")
	}
	for _, note := range s.Notes() {
		in.noteAtEnd(note)
	}
	return s, nil
}
