// Package program runs a method in another process, which it asks one line of JSON at a time.
// The process is any command, or the user's Python with a file that defines decide(net).
package program

import (
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/internal/session"
	"github.com/cellwake/cellwake/core/plan"
)

// Options is how a program is run.
type Options struct {
	// Limit is how long it may take over each answer.
	Limit  time.Duration
	Stderr io.Writer
	// KeepGoing makes a fault the method's failure on that network, and not an error.
	KeepGoing bool
}

// Program is a command that is started when it is asked. No process of it is asked about the same network twice.
type Program struct {
	name    plan.Method
	launch  launch
	options Options
	// hint follows the news that it gave no answer.
	hint string

	mutex sync.Mutex
	// running tells of each process whether it is being ended.
	running map[*process]bool
	// latest goes on with the day that it began.
	latest *line
	lines  int // counts those opened
	// ending tells of each process that was ended whether it left an answer over.
	ending []<-chan bool
	// Under KeepGoing: its faults, and the first of them by the order of the lines.
	faults     int
	firstFault error
	faultyLine int
	// timeOuts counts those since the last answer on any line.
	timeOuts    int
	isAbandoned bool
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
	return &Program{name: plan.Method(name), launch: launch{words: words}, options: options, hint: "does it flush each line, and read only its standard input?"}, nil
}

// Definition returns the program as a method. Each new network gets a new process, but in a sweep one serves
// a run of them. A day's decisions all go to one process, provided that nothing else asks the program meanwhile.
func (p *Program) Definition() plan.Definition {
	offer := session.Offer{Decider: p, Open: func() session.Session { return p.open() }}
	return plan.Definition{Name: p.name, New: func() plan.Decider { return offer }}
}

// Decide implements [plan.Decider].
func (p *Program) Decide(probe *plan.Probe) (serving []int, err error) {
	l := p.swapLatest(nil)
	if l == nil || probe.Decision() == 0 {
		l.End()
		l = p.open()
	}
	defer func() { p.swapLatest(l).End() }()
	return l.Decide(probe)
}

func (p *Program) swapLatest(l *line) (before *line) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	before, p.latest = p.latest, l
	return before
}

func (p *Program) open() *line {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.lines++
	return &line{program: p, number: p.lines}
}

// Close ends every process's input, and kills whatever is left of them after the grace. It returns an error
// if a process answered more than it was asked, since its answers may then have gone to the wrong networks.
// The program can be asked again afterwards.
func (p *Program) Close(grace time.Duration) error {
	if l := p.swapLatest(nil); l != nil {
		l.end(grace)
	}
	p.mutex.Lock()
	for child, isEnding := range p.running {
		if !isEnding || grace == 0 {
			child.kill()
		}
	}
	ending := p.ending
	p.ending = nil
	p.mutex.Unlock()
	hasExtraLine := false
	for _, answerLeft := range ending {
		hasExtraLine = <-answerLeft || hasExtraLine
	}
	if hasExtraLine {
		return fmt.Errorf("program %s: %w", p.name, errExtraLine)
	}
	return nil
}

// Faults tells what KeepGoing has passed over, or returns "".
func (p *Program) Faults() string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.faults == 0 {
		return ""
	}
	abandoned := ""
	if p.isAbandoned {
		abandoned = fmt.Sprintf(" After %d time-outs in a row it was asked no more.", mostTimeOuts)
	}
	return fmt.Sprintf("%s crashed or hung at %d of its decisions, and each counts as failed.%s The first: %v", p.name, p.faults, abandoned, p.firstFault)
}
