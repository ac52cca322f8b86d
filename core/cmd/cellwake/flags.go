package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/plan"
)

func newFlagSet() *pflag.FlagSet {
	flags := pflag.NewFlagSet("cellwake", pflag.ContinueOnError)
	flags.SortFlags, flags.Usage = false, func() {}
	flags.SetOutput(io.Discard)
	return flags
}

// parse lets nothing pass in silence: neither a flag given twice, nor one that swallowed the next.
func (in *invocation) parse(args []string) error {
	flags := in.flags
	err := flags.ParseAll(args, func(flag *pflag.Flag, value string) error {
		wanted, _ := pflag.UnquoteUsage(flag)
		switch again := flag.Changed && flag.Value.String() != value; {
		case strings.HasPrefix(value, "--") || len(value) > 1 && value[0] == '-' && flags.ShorthandLookup(value[1:2]) != nil:
			return fmt.Errorf("--%s needs a %s before %s", flag.Name, wanted, input.Quote(value))
		case value == "" && (wanted == "file" || wanted == "directory"):
			return fmt.Errorf("--%s needs a %s, but is empty", flag.Name, wanted)
		case flag.Name == "around" && !strings.Contains(value, ","):
			return fmt.Errorf("--around needs a comma and no space between latitude and longitude, as in 42.3654,-71.1037, not %s", input.Quote(value))
		case again && wanted == "file":
			return fmt.Errorf("--%s is given twice, but takes one file: join the two first", flag.Name)
		case again:
			in.noteAtEnd(fmt.Sprintf("--%s is given twice, and the last counts: %s", flag.Name, input.Clip(value)))
		}
		return flags.Set(flag.Name, value)
	})
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		return suggestFlag(flags, unknown)
	}
	in.files = flags.Args()
	return err
}

func suggestFlag(flags *pflag.FlagSet, unknown *pflag.NotExistError) error {
	typed, dashes := unknown.GetSpecifiedName(), "--"
	if letters := unknown.GetSpecifiedShortnames(); letters != "" {
		typed, dashes = letters, "-"
	}
	typed, _, _ = strings.Cut(typed, "=")
	var names []string
	flags.VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	meant := "--" + input.Nearest(strings.ReplaceAll(typed, "_", "-"), names)
	if len(typed) == 1 && flags.ShorthandLookup(strings.ToUpper(typed)) != nil {
		meant = "-" + strings.ToUpper(typed)
	}
	for _, other := range commands {
		own := newFlagSet()
		if other.define(own); own.Lookup(typed) != nil && dashes == "--" {
			return fmt.Errorf("unknown flag --%s: it belongs to cellwake %s; did you mean %s?", typed, other.name, meant)
		}
	}
	return fmt.Errorf("unknown flag %s%s: did you mean %s?", dashes, input.Clip(typed), meant)
}

func (in *invocation) given(flag string) bool { return in.flags.Changed(flag) }

// defineTimeLimit returns what reads the flag, given the methods that will run.
func defineTimeLimit(flags *pflag.FlagSet) func(*invocation, ...plan.Method) (time.Duration, error) {
	text := flags.String("time-limit", plan.DefaultTimeLimit.String(), "the `duration` after which an exact search returns its best plan")
	return func(in *invocation, methods ...plan.Method) (time.Duration, error) {
		limit, err := time.ParseDuration(*text)
		if err != nil || limit <= 0 {
			return 0, badInput{fmt.Errorf("--time-limit must be a duration above 0, such as 10s or 500ms, not %s", input.Quote(*text))}
		}
		if in.given("time-limit") && !slices.Contains(methods, plan.Optimal) {
			in.noteAtEnd("--time-limit has no effect here: it bounds only the method optimal")
		}
		return limit, nil
	}
}

func defineMethods(flags *pflag.FlagSet) func() []plan.Method {
	names := flags.String("methods", "paper,optimal,predictive", "the `names`, with commas")
	return func() (methods []plan.Method) {
		for name := range strings.SplitSeq(*names, ",") {
			if method := plan.Method(strings.TrimSpace(name)); !slices.Contains(methods, method) {
				methods = append(methods, method)
			}
		}
		return methods
	}
}

func definePlot(flags *pflag.FlagSet, what string) *string {
	return flags.String("plot", "", "draw "+what+" into this `directory`, as SVG, PDF and PNG")
}
