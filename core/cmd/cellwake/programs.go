package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/spf13/pflag"
	"golang.org/x/sync/errgroup"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/program"
)

// programGrace is how long a program has to exit once its input ends.
const programGrace = 2 * time.Second

// definePrograms adds the flags for methods of the user's own, and returns what makes them. None outlives the invocation.
func definePrograms(flags *pflag.FlagSet) func(*invocation, time.Duration) ([]plan.Definition, error) {
	flags.StringArray("python", nil, "enter a method of your own, as a `[NAME=]FILE` that defines decide(net); more files may follow, as from *.py")
	flags.StringArray("program", nil, "enter a method in any language, as `NAME=COMMAND`; it may be repeated")
	keepGoing := flags.Bool("keep-going", false, "count a method of your own that crashes or hangs as failed there, and go on")

	return func(in *invocation, limit time.Duration) (own []plan.Definition, err error) {
		options := program.Options{Limit: limit, Stderr: in.stderr, KeepGoing: *keepGoing}
		if _, isFile := in.stderr.(*os.File); !isFile {
			options.Stderr = &lockedWriter{w: in.stderr}
		}
		enter := func(p *program.Program, err error) error {
			if err != nil {
				return err
			}
			own, in.programs = append(own, p.Definition()), append(in.programs, p)
			context.AfterFunc(in.ctx, func() { p.Close(0) })
			outliveClosedPipes()
			_, err = plan.Find(plan.Paper, own...)
			return err
		}
		commands, _ := flags.GetStringArray("program")
		for _, text := range commands {
			if err := enter(program.Parse(text, options)); err != nil {
				return nil, fmt.Errorf("--program: %w", err)
			}
		}
		for _, file := range in.pythonFiles(namesOf(own)) {
			if err := enter(program.Python(file.String(), options)); err != nil {
				return nil, fmt.Errorf("--python: %w", err)
			}
			in.inputs = append(in.inputs, file.path)
		}
		if *keepGoing && len(own) == 0 {
			in.noteAtEnd("--keep-going has no effect without --python or --program")
		}
		return own, nil
	}
}

// endPrograms comes before a table is printed, since only a program's end shows that it answered no more than it was asked.
func (in *invocation) endPrograms() error {
	var ending errgroup.Group
	faults := make([]error, len(in.programs))
	for i, p := range in.programs {
		ending.Go(func() error {
			faults[i] = p.Close(programGrace)
			return faults[i]
		})
	}
	err := ending.Wait()
	if err == nil {
		return nil
	} else if keepGoing, _ := in.flags.GetBool("keep-going"); !keepGoing {
		return badInput{err}
	}
	for _, fault := range faults {
		if fault != nil {
			in.noteAtEnd(fault.Error() + "; its figures cannot be trusted")
		}
	}
	return nil
}

type lockedWriter struct {
	mutex sync.Mutex
	w     io.Writer
}

func (l *lockedWriter) Write(data []byte) (int, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.w.Write(data)
}
