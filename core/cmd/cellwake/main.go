// Command cellwake plans which access points of a cell-free network to wake.
// Run it with --help for its commands.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/program"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites"
)

// Exit codes. "Infeasible" is an answer, so it exits with 0.
const (
	exitAnswer      = 0
	exitFailure     = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// command is one verb of the command line.
type command struct {
	name, arguments, summary, examples string
	// A key that has only the traits that it ignores has no effect on it.
	ignores scenario.Traits
	// define adds the command's flags, and returns what to run once they are parsed.
	define func(flags *pflag.FlagSet) func(*invocation) error
}

var commands []command

// The commands suggest each other's flags, so they cannot be a plain initial value.
func init() {
	commands = []command{solveCommand, maxMinCommand, statsCommand, sweepCommand, dayCommand, importCommand}
}

// invocation is one run of a command.
type invocation struct {
	ctx             context.Context
	args            []string
	command         command
	flags           *pflag.FlagSet
	files           []string
	overrides       []override
	stdin           io.Reader
	stdinTaken      bool
	stdout, stderr  io.Writer
	told, lastNotes []string
	inputs          []string // the files read, which no output may replace
	programs        []*program.Program
	traffic         scenario.Traffic // of --traffic FILE, once read
	statistics      string           // the text of --stats, once read
	// Of --channel or --stats, once read.
	arrays      []byte
	setups      *sites.Setups
	keepsPlaces bool // the scenario's places go with every setup
}

func (in *invocation) note(notes ...string) {
	for _, note := range notes {
		if !slices.Contains(in.told, note) {
			in.told = append(in.told, note)
			fmt.Fprintln(in.stderr, "cellwake:", note)
		}
	}
}

// noteAtEnd keeps a note until after the answer, where it is seen. An error stands alone.
func (in *invocation) noteAtEnd(note string) {
	if !slices.Contains(in.lastNotes, note) {
		in.lastNotes = append(in.lastNotes, note)
	}
}

// badInput marks an error as the fault of a file or flag.
type badInput struct{ error }

func (b badInput) Unwrap() error { return b.error }

// SIGHUP and SIGPIPE, which not every target names.
const hangUp, brokenPipe = syscall.Signal(1), syscall.Signal(13)

// outliveClosedPipes makes a write to one an error like any other, and not the end of the process.
func outliveClosedPipes() { signal.Notify(make(chan os.Signal, 1), brokenPipe) }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, hangUp)
	context.AfterFunc(ctx, func() {
		stop() // a second Ctrl-C ends the process outright
		// Time for an exact search to print its best plan, but not to wait on a blocked write.
		time.Sleep(time.Second)
		os.Exit(exitInterrupted)
	})
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	in := &invocation{ctx: ctx, args: args, stdin: stdin, stdout: stdout, stderr: stderr}
	err := dispatch(args, in)
	err = cmp.Or(err, in.endPrograms())
	for _, p := range in.programs {
		if faults := p.Faults(); faults != "" {
			in.noteAtEnd(faults)
		}
	}
	switch {
	case err == nil && ctx.Err() == nil:
		in.note(in.lastNotes...)
		return exitAnswer
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "cellwake: interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(stderr, "cellwake:", err)
	if errors.As(err, new(badInput)) || errors.As(err, new(*program.Error)) {
		return exitBadInput
	}
	return exitFailure
}

func dispatch(args []string, in *invocation) error {
	if len(args) == 2 && args[0] == "help" {
		args = []string{args[1], "--help"}
	}
	if len(args) == 0 || args[0] == "help" || args[0] == "--help" || args[0] == "-h" {
		printOverview(in.stdout)
		return nil
	}
	if args[0] == "--version" || args[0] == "version" {
		_, err := fmt.Fprintln(in.stdout, version())
		return err
	}
	var names []string
	for _, c := range commands {
		if c.name == args[0] {
			return c.run(args[1:], in)
		}
		names = append(names, c.name)
	}
	return badInput{fmt.Errorf("the command must be one of %s, not %s: did you mean %s?", strings.Join(names, ", "), input.Quote(args[0]), input.Nearest(args[0], names))}
}

func (c command) run(args []string, in *invocation) error {
	own, shared, all := newFlagSet(), newFlagSet(), newFlagSet()
	action := c.define(own)
	in.command, in.flags, in.overrides = c, all, defineOverrides(shared, own)
	defineChannelFlags(own)
	all.AddFlagSet(own)
	all.AddFlagSet(shared)
	if err := in.parse(args); errors.Is(err, pflag.ErrHelp) {
		fmt.Fprintf(in.stdout, "%s\n\nUsage:\n  cellwake %s %s\n\nExamples:\n%s\n\n", c.summary, c.name, c.arguments, c.examples)
		if own.HasFlags() {
			fmt.Fprintf(in.stdout, "Flags:\n%s\n", own.FlagUsages())
		}
		fmt.Fprintf(in.stdout, "Scenario flags, which override the file:\n%s", shared.FlagUsages())
		return nil
	} else if err != nil {
		return badInput{fmt.Errorf("%w (see cellwake %s --help)", err, c.name)}
	}
	if err := in.checkChannelFlags(); err != nil {
		return err
	}
	return action(in)
}

func printOverview(w io.Writer) {
	fmt.Fprint(w, "cellwake plans which access points (APs) of a cell-free network to wake.\n\nUsage:\n  cellwake COMMAND [FILE] [flags]\n\nCommands:\n")
	for _, c := range commands {
		fmt.Fprintf(w, "  %-8s%s\n", c.name, c.summary)
	}
	fmt.Fprint(w, "\nMethods:\n")
	for _, method := range plan.Builtin() {
		fmt.Fprintf(w, "  %-12s%s\n", method.Name, method.Description)
	}
	fmt.Fprint(w, `
FILE is a scenario in JSON. No file means the paper's setting; - means standard input.

Examples:
  cellwake solve -K 7 -L 15 --target-se 2 --seed 3
  cellwake solve --preset city --curve
  cellwake sweep --plot figures
  cellwake sweep --preset city --vary antennas=1,2,4,8,16
  cellwake sweep --methods all --python mine.py
  cellwake sweep --methods all --channel setups.mat
  cellwake day --warm-start
  cellwake solve --help
  cellwake --version
`)
}
