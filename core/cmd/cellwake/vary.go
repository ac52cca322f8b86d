package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites"
	"github.com/cellwake/cellwake/core/sweep"
)

// experiment is one sweep, or with --vary one for each value of a key.
type experiment struct {
	key     string
	values  []string
	configs []sweep.Config
}

func (e experiment) keys() []string {
	if e.key == "" {
		return nil
	}
	return []string{e.key}
}

func (e experiment) networks() (count int) {
	for _, c := range e.configs {
		count += c.Drops
	}
	return count
}

// at says at which value an error arose.
func (e experiment) at(value int, err error) error {
	if e.key == "" {
		return err
	}
	return fmt.Errorf("--vary %s=%s: %w", e.key, input.Clip(e.values[value]), err)
}

// experiment makes every sweep before any is run, so that a refusal costs no work.
func (in *invocation) experiment(entered *contest) (e experiment, err error) {
	base, err := in.base()
	if err != nil {
		return e, err
	}
	if in.given("vary") {
		return in.variedExperiment(base, entered)
	}
	s, err := in.withChannel(base)
	if err == nil {
		s, err = in.override(s)
	}
	if err != nil {
		return e, err
	}
	config, err := in.sweepConfig(s, entered)
	return experiment{values: []string{""}, configs: []sweep.Config{config}}, err
}

func (in *invocation) variedExperiment(base scenario.Scenario, entered *contest) (e experiment, err error) {
	varied, values, err := in.readVary()
	if err != nil {
		return e, fmt.Errorf("--vary: %w", err)
	}
	e.key, e.values = varied.key, values
	flag := &variedFlag{in: in, name: varied.flag.Name}
	scenarios, err := sweep.Vary(base, e.key, values, flag.set)
	if err != nil {
		return e, fmt.Errorf("--vary %w", err)
	}
	e.configs = make([]sweep.Config, len(values))
	for i, s := range scenarios {
		in.setups = flag.setups[i]
		if e.configs[i], err = in.sweepConfig(s, entered); err != nil {
			return e, e.at(i, err)
		}
	}
	for i := range e.configs { // a method that cannot run at one value is left out of all
		e.configs[i].Methods = entered.methods
	}
	return e, nil
}

// variedFlag gives a value as its flag would: in its turn among the other flags, and to the files that it bears on.
type variedFlag struct {
	in          *invocation
	name        string
	withChannel scenario.Scenario // as last read
	setups      []*sites.Setups   // for each value so far
}

func (f *variedFlag) set(base scenario.Scenario, key, value string) (s scenario.Scenario, err error) {
	in := f.in
	if err := in.flags.Set(f.name, value); err != nil {
		return s, fmt.Errorf("%s must be true or false", key)
	}
	switch key { // the last value named another file
	case "statistics":
		in.statistics, in.arrays = "", nil
	case "traffic":
		in.traffic = scenario.Traffic{}
	}
	if f.setups == nil || key == "noise_dl_dbm" || key == "pilots" { // these bear on how the channel's file is read
		if f.withChannel, err = in.withChannel(base); err != nil {
			return s, err
		}
	}
	f.setups = append(f.setups, in.setups)
	return in.override(f.withChannel)
}

func (in *invocation) readVary() (varied override, values []string, err error) {
	given, _ := in.flags.GetStringArray("vary")
	if len(given) > 1 {
		return varied, nil, errors.New("only one setting can be varied, beside the targets of --se")
	}
	name, list, found := strings.Cut(given[0], "=")
	if !found {
		return varied, nil, fmt.Errorf("give KEY=A,B,C or KEY=FROM:TO:STEP, such as users=4:12:2, not %s", input.Quote(given[0]))
	}
	var keys []string
	for _, o := range in.overrides {
		if keys = append(keys, o.key); name == o.key || name == o.flag.Name || name != "" && name == o.flag.Shorthand {
			varied = o
		}
	}
	switch {
	case varied.key == "":
		return varied, nil, fmt.Errorf("no setting with a flag is called %s: did you mean %s?", input.Quote(name), input.Nearest(name, keys))
	case varied.flag.Changed:
		return varied, nil, fmt.Errorf("%s is also set by %s: give one of the two", varied.key, varied.name)
	case varied.key == "target_se" && in.given("se"):
		return varied, nil, errors.New("the targets are also set by --se: give one of the two")
	case varied.key == "statistics" && in.given("channel"):
		return varied, nil, errors.New("statistics cannot be varied beside --channel: each replaces the channel model")
	}
	values, err = sweep.ParseValues(list)
	return varied, values, err
}
