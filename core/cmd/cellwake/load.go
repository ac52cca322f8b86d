package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// overrides holds a flag for each of the scenario's parameters.
type overrides []override

type override struct {
	key, name string
	flag      *pflag.Flag
}

var shorthands = map[string]string{"users": "K", "aps": "L", "antennas": "N"}

// define adds the flags to shared. One whose name the command has taken for
// its own gets the suffix "-count".
func (o *overrides) define(shared, own *pflag.FlagSet) {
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
		*o = append(*o, override{p.Key, shown, shared.Lookup(name)})
	}
}

func (o overrides) apply(s scenario.Scenario) (scenario.Scenario, error) {
	for _, f := range o {
		if !f.flag.Changed {
			continue
		}
		var err error
		if s, err = s.Set(f.key, f.flag.Value.String()); err != nil {
			return s, badInput{fmt.Errorf("%s: %w", f.name, err)}
		}
	}
	return s, nil
}

// read returns the bytes of a file, or of standard input for "-".
func (in *invocation) read(path string) (data []byte, err error) {
	if path == "-" {
		data, err = input.ReadAll(in.stdin)
	} else if file, openErr := os.Open(path); openErr != nil {
		err = openErr
	} else {
		defer file.Close()
		data, err = input.ReadAll(file)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, badInput{fmt.Errorf("%s: %w", displayName(path), err)}
	}
	return data, nil
}

func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// scenarios returns each file's scenario under the flags, or else the default one.
func (in *invocation) scenarios() ([]scenario.Scenario, error) {
	if len(in.files) == 0 {
		s, err := in.overrides.apply(scenario.Default())
		return []scenario.Scenario{s}, err
	}
	var all []scenario.Scenario
	for _, path := range in.files {
		data, err := in.read(path)
		if err != nil {
			return nil, err
		}
		s, err := scenario.Parse(data)
		if err != nil {
			return nil, badInput{fmt.Errorf("%s: %w", displayName(path), err)}
		}
		if s, err = in.overrides.apply(s); err != nil {
			return nil, err
		}
		all = append(all, s)
	}
	return all, nil
}

// network is for the commands that take at most one file.
func (in *invocation) network() (*channel.Network, error) {
	if len(in.files) > 1 {
		return nil, badInput{fmt.Errorf("this command takes one file, not %d", len(in.files))}
	}
	all, err := in.scenarios()
	if err != nil {
		return nil, err
	}
	return channel.New(all[0])
}

func defineTimeLimit(flags *pflag.FlagSet) func() (time.Duration, error) {
	text := flags.String("time-limit", plan.DefaultTimeLimit.String(), "the `duration` after which an exact search returns its best plan")
	return func() (time.Duration, error) {
		limit, err := time.ParseDuration(*text)
		if err != nil || limit <= 0 {
			return 0, badInput{fmt.Errorf("--time-limit must be a duration above 0, such as 10s or 500ms, not %s", input.Quote(*text))}
		}
		return limit, nil
	}
}
