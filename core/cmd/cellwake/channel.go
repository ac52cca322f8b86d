package main

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites"
)

func defineChannelFlags(flags *pflag.FlagSet) {
	flags.String("channel", "", "the `file` of your own gains, covariances or radio map: a MAT-file, .npy, .npz, or a bare matrix")
	flags.String("setup", "", "the `number` of the setup to take from that file, from 0 (default 0; sweep takes all)")
	flags.StringArray("array", nil, "the variable for a role, as `ROLE=NAME`: gain, covariance, aps, users, cells, "+
		"b, v, c, pilot_index, or a setting's key such as antennas; it may be repeated")
	flags.String("gain-unit", "", "the gains' `unit`: db, linear, loss-db, db-over-noise, linear-over-noise or linear-over-noise-w")
	flags.String("axes", "", "the gains' `axes` in order, with commas: setup, ap, user, y, x")
	if flags.Lookup("unit") == nil { // import has it for all its files
		flags.String("unit", "", "the `unit` of the places in that file: m, km, ft, deg or mercator (default m)")
	}
}

func (in *invocation) text(flag string) string { return in.flags.Lookup(flag).Value.String() }

func (in *invocation) checkChannelFlags() error {
	switch {
	case in.given("channel") && in.given("stats"):
		return badInput{errors.New("give --channel or --stats, not both: each replaces the channel model")}
	case in.given("channel"):
		return nil
	case in.given("unit") && in.command.name != "import":
		return in.refuseWithout("--channel FILE", "unit")
	case in.given("stats"):
		return in.refuseWithout("--channel FILE", "setup", "gain-unit", "axes")
	}
	return in.refuseWithout("--channel FILE", "setup", "array", "gain-unit", "axes")
}

// addChannel puts a file of arrays in a request, with the flags that say how to read it.
func (in *invocation) addChannel(r *sites.Request, path string) (err error) {
	o := &r.ChannelOptions
	o.Unit, o.Arrays, r.OnSetups = in.text("gain-unit"), map[string]string{}, func(all *sites.Setups) { in.setups = all }
	o.Settings = map[string]string{}
	for _, given := range in.overrides {
		if given.flag.Changed {
			o.Settings[given.key] = given.flag.Value.String()
		}
	}
	if in.given("axes") {
		o.Axes = strings.Split(in.text("axes"), ",")
	}
	if o.Setup, err = strconv.Atoi(in.text("setup")); err != nil && in.given("setup") {
		return badInput{fmt.Errorf("--setup must be a whole number from 0, not %s", input.Quote(in.text("setup")))}
	}
	pairs, _ := in.flags.GetStringArray("array")
	for _, pair := range pairs {
		role, name, found := strings.Cut(pair, "=")
		if !found || o.Arrays[role] != "" {
			return badInput{fmt.Errorf("--array must be ROLE=NAME, such as gain=beta, with each role once, not %s", input.Quote(pair))}
		}
		o.Arrays[role] = name
	}
	path, sheet, _ := cutSheet(path)
	if in.arrays == nil {
		if in.arrays, err = in.readUpTo(path, sites.MaxChannelBytes()); err != nil {
			return err
		}
	}
	r.Channel = &sites.File{Name: displayName(path), Data: in.arrays}
	if sheet != "" {
		r.Sheets[r.Channel] = sheet
	}
	return nil
}

// withNoise applies --noise-dl-dbm early, since gains over the noise are read by it.
func (in *invocation) withNoise(s scenario.Scenario) scenario.Scenario {
	if noisy, err := s.Set("noise_dl_dbm", in.text("noise-dl-dbm")); err == nil {
		return noisy
	}
	return s // the flag is left out, or is refused with the others
}

// withChannel puts the file of --channel, if there is one, in place of a scenario's channel model.
func (in *invocation) withChannel(s scenario.Scenario) (scenario.Scenario, error) {
	if !in.given("channel") {
		return s, nil
	}
	r := sites.Request{Base: in.withNoise(s), Unit: in.text("unit"), Sheets: map[*sites.File]string{}}
	if err := in.addChannel(&r, in.text("channel")); err != nil {
		return s, err
	}
	r.OnPreview = func(p sites.Preview) {
		hasTargets := slices.ContainsFunc([]string{"se", "target-se", "vary"}, in.given)
		if in.command.name == "sweep" && !hasTargets && slices.Contains(p.Stated, "target_se") {
			in.noteAtEnd("the file's target_se was not used: a sweep takes its targets from --se")
		}
	}
	given, notes, err := importAll(r)
	if err != nil {
		return s, err
	}
	// A scenario's own places go with gains that have none.
	if hasOwn := s.APs.List != nil && s.Users.List != nil; hasOwn && !given.HasPlaces() && s.APs.Len() == given.APs.Len() && s.Users.Len() == given.Users.Len() {
		given.APs, given.Users, in.keepsPlaces = s.APs, s.Users, true
		notes = append(slices.DeleteFunc(notes, func(note string) bool { return strings.Contains(note, "neither places") }), "the places are the scenario's")
	} else if s.APs.List != nil || s.Users.List != nil || s.ShadowingDB != nil || s.Fixed() != "" {
		notes = append(notes, "--channel replaces the scenario's own APs, users and channel")
	}
	in.note(append(notes, in.setupNote()...)...)
	return given, nil
}

func (in *invocation) setupNote() []string {
	if in.setups == nil || in.setups.Count == 1 || in.given("setup") || in.command.name == "sweep" {
		return nil
	}
	return []string{fmt.Sprintf("this is setup 0 of %d: choose another with --setup, or take all with cellwake sweep", in.setups.Count)}
}

// setupOf returns what makes each setup of --channel a network of the sweep.
func (in *invocation) setupOf(first scenario.Scenario) func(int) (scenario.Scenario, error) {
	setups := in.setups
	return func(setup int) (scenario.Scenario, error) {
		s, err := setups.InSweep(first, setup)
		if err != nil {
			return s, badInput{errors.New(withFlags.Replace(err.Error()))}
		}
		if in.keepsPlaces {
			s.APs, s.Users = first.APs, first.Users
		}
		return s, nil
	}
}

// limitGarbage keeps a large file from doubling the memory in use, since Go lets garbage grow as large as what is held.
func limitGarbage() {
	const mostBytes = 32 << 20
	var memory runtime.MemStats
	if runtime.ReadMemStats(&memory); memory.HeapAlloc > mostBytes {
		debug.SetGCPercent(int(max(1, 100*mostBytes/memory.HeapAlloc)))
	}
}
