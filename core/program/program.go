// Package program runs a method in another process, which it asks one line of JSON at a time.
// The process is any command, or the user's Python with a file that defines decide(net).
package program

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/program/protocol"
)

// Options is how a program is run.
type Options struct {
	// Limit is how long it may take over each answer.
	Limit  time.Duration
	Stderr io.Writer
	// KeepGoing makes a fault the method's failure on that network, and not an error.
	KeepGoing bool
}

// Program is a command that is started when first asked, and again for each decision made alongside.
type Program struct {
	name               plan.Method
	words, environment []string
	options            Options
	// hint follows the news that it gave no answer.
	hint string

	mutex      sync.Mutex
	idle, busy []*process
	// Under KeepGoing: its faults, the first of them, and the time-outs since its last answer.
	faults, timeOuts int
	firstFault       error
}

// mostTimeOuts in a row end the wait for a program that would otherwise take its time limit on every network.
const mostTimeOuts = 10

// Error is a program's fault.
type Error struct {
	Name     plan.Method
	Decision int
	Cause    error
}

func (e *Error) Error() string {
	return fmt.Sprintf("program %s, decision %d: %v", e.Name, e.Decision, e.Cause)
}
func (e *Error) Unwrap() error { return e.Cause }

// Parse reads NAME=COMMAND.
func Parse(text string, options Options) (*Program, error) {
	name, command, _ := strings.Cut(text, "=")
	words, err := splitWords(command, runtime.GOOS == "windows")
	if err != nil {
		return nil, fmt.Errorf("the command %s %w", input.Quote(command), err)
	}
	if len(words) == 0 {
		return nil, fmt.Errorf(`give NAME=COMMAND, such as mine="python3 mine.py", not %s`, input.Quote(text))
	}
	if _, err := exec.LookPath(words[0]); err != nil {
		return nil, fmt.Errorf("%s cannot be started: %w", input.Clip(name), err)
	}
	return &Program{name: plan.Method(name), words: words, options: options, hint: "does it flush each line, and read only its standard input?"}, nil
}

// Definition returns the program as a method. A day's decisions all go to
// one process, provided that nothing else asks the program meanwhile.
func (p *Program) Definition() plan.Definition {
	return plan.Definition{Name: p.name, New: func() plan.Decider { return p }}
}

// Decide implements [plan.Decider].
func (p *Program) Decide(probe *plan.Probe) (serving []int, err error) {
	child, err := p.take()
	if err == nil {
		serving, err = p.converse(probe, child)
		p.release(child, err)
	}
	switch {
	case err == nil:
		return serving, nil
	case probe.Context().Err() != nil:
		return nil, probe.Context().Err()
	case errors.Is(err, errSilent):
		err = fmt.Errorf("%w; %s", err, p.hint)
	}
	if !p.options.KeepGoing {
		return nil, &Error{p.name, probe.Decision(), err}
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.faults, p.firstFault = p.faults+1, cmp.Or(p.firstFault, err)
	return nil, nil
}

func (p *Program) converse(probe *plan.Probe, child *process) ([]int, error) {
	conversation := protocol.Conversation{Probe: probe}
	message, err := conversation.Open()
	var request protocol.Request
	for message != nil && err == nil {
		var line string
		if line, err = child.ask(probe.Context(), message, p.options.Limit); err == nil {
			request, err = protocol.Parse(line)
		}
		if err == nil {
			message, err = conversation.Answer(request)
		}
	}
	if err == nil && child.hasAnswerWaiting() {
		err = errExtraLine
	}
	return request.APs, err
}

func (p *Program) take() (child *process, err error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if last := len(p.idle) - 1; p.timeOuts >= mostTimeOuts {
		return nil, errSilent
	} else if last >= 0 {
		child, p.idle = p.idle[last], p.idle[:last]
	} else if child, err = start(p.words, p.environment, p.options.Stderr); err != nil {
		return nil, errors.New("it cannot be started: " + err.Error())
	}
	p.busy = append(p.busy, child)
	return child, nil
}

// release keeps a process for the next decision, unless it has lost the thread of the conversation.
func (p *Program) release(child *process, err error) {
	isFit := err == nil || errors.As(err, new(protocol.Mistake))
	if !isFit {
		child.close(0)
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.busy = slices.DeleteFunc(p.busy, func(other *process) bool { return other == child }); isFit {
		p.idle = append(p.idle, child)
	}
	if errors.Is(err, errSilent) {
		p.timeOuts++
	} else if p.timeOuts < mostTimeOuts {
		p.timeOuts = 0
	}
}

// Close ends every process's input, and kills whatever is left of them after the grace. It returns an error
// if a process answered more than it was asked, since its answers may then have gone to the wrong networks.
// The program can be asked again afterwards.
func (p *Program) Close(grace time.Duration) error {
	p.mutex.Lock()
	idle := p.idle
	for _, child := range p.busy {
		child.kill()
	}
	p.idle = nil
	p.mutex.Unlock()
	var ending errgroup.Group
	for _, child := range idle {
		ending.Go(func() error {
			if child.close(grace) {
				return fmt.Errorf("program %s: %w", p.name, errExtraLine)
			}
			return nil
		})
	}
	return ending.Wait()
}

// Faults tells what KeepGoing has passed over, or returns "".
func (p *Program) Faults() string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.faults == 0 {
		return ""
	}
	abandoned := ""
	if p.timeOuts >= mostTimeOuts {
		abandoned = fmt.Sprintf(" After %d time-outs in a row it was asked no more.", mostTimeOuts)
	}
	return fmt.Sprintf("%s crashed or hung at %d of its decisions, and each counts as failed.%s The first: %v", p.name, p.faults, abandoned, p.firstFault)
}
