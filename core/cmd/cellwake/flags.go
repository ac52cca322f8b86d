package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/internal/input"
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
	// A switch would leave a value after a space to be taken for a file.
	for _, o := range in.overrides {
		if i := slices.Index(args, o.name); o.flag.Value.Type() == "bool" && i >= 0 && i+1 < len(args) && (args[i+1] == "true" || args[i+1] == "false") {
			args = slices.Concat(args[:i], []string{args[i] + "=" + args[i+1]}, args[i+2:])
		}
	}
	err := flags.ParseAll(args, func(flag *pflag.Flag, value string) error {
		wanted, _ := pflag.UnquoteUsage(flag)
		switch again := flag.Changed && flag.Value.String() != value && flag.Value.Type() != "stringArray"; {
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

func definePlot(flags *pflag.FlagSet, what string) *string {
	return flags.String("plot", "", "draw "+what+" into this `directory`, as SVG, PDF and PNG")
}

// isOn reads a switch.
func (in *invocation) isOn(flag string) bool {
	on, _ := in.flags.GetBool(flag)
	return on
}
