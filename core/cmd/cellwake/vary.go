package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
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
	var varied override
	if e.values = []string{""}; in.given("vary") {
		if varied, e.values, err = in.readVary(); err != nil {
			return e, fmt.Errorf("--vary: %w", err)
		}
	}
	e.key = varied.key
	var withChannel scenario.Scenario
	for i, value := range e.values {
		if e.key != "" {
			if err := in.flags.Set(varied.flag.Name, value); err != nil {
				return e, e.at(i, fmt.Errorf("%s must be true or false", e.key))
			}
			in.forget(e.key)
		}
		if i == 0 || e.key == "noise_dl_dbm" || e.key == "pilots" { // these bear on how the file is read
			if withChannel, err = in.withChannel(base); err != nil {
				return e, err
			}
		}
		s, err := in.override(withChannel)
		if fixed := sweep.CheckVaried(s, e.key); err == nil && fixed != nil {
			return e, fmt.Errorf("--vary: %w", fixed)
		}
		var config sweep.Config
		if err == nil {
			config, err = in.sweepConfig(s, entered)
		}
		if err != nil {
			return e, e.at(i, err)
		}
		e.configs = append(e.configs, config)
	}
	for i := range e.configs { // a method that cannot run at one value is left out of all
		e.configs[i].Methods = entered.methods
	}
	return e, nil
}

// forget drops the file that a flag named for its last value.
func (in *invocation) forget(key string) {
	switch key {
	case "statistics":
		in.statistics, in.arrays = "", nil
	case "traffic":
		in.traffic = scenario.Traffic{}
	}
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
