// Package program runs a method in another process, which it asks one line of JSON at a time.
package program

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/plan"
)

// Program is a command that is started when first asked, and again for each decision made alongside.
type Program struct {
	name   plan.Method
	words  []string
	limit  time.Duration
	stderr io.Writer

	mutex     sync.Mutex
	all, idle []*process
}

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

// Parse reads NAME=COMMAND. The limit is how long the program may take over each answer.
func Parse(text string, limit time.Duration, stderr io.Writer) (*Program, error) {
	name, command, _ := strings.Cut(text, "=")
	words, err := shellquote.Split(command)
	if err != nil {
		return nil, fmt.Errorf("the command %s has an open quotation mark, or ends in a backslash", input.Quote(command))
	}
	if len(words) == 0 {
		return nil, fmt.Errorf(`give NAME=COMMAND, such as mine="python3 mine.py", not %s`, input.Quote(text))
	}
	if _, err := exec.LookPath(words[0]); err != nil {
		return nil, fmt.Errorf("%s cannot be started: %w", input.Clip(name), err)
	}
	return &Program{name: plan.Method(name), words: words, limit: limit, stderr: stderr}, nil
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
		serving, err = converse(probe, func(message any) ([]byte, error) {
			line, err := json.Marshal(message)
			if err != nil {
				return nil, err
			}
			return child.ask(probe.Context(), append(line, '\n'), p.limit)
		})
	}
	if err != nil {
		if child != nil {
			child.kill()
		}
		if stopped := probe.Context().Err(); stopped != nil {
			return nil, stopped
		}
		return nil, &Error{p.name, probe.Decision(), err}
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.idle = append(p.idle, child)
	return serving, nil
}

func (p *Program) take() (*process, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if last := len(p.idle) - 1; last >= 0 {
		child := p.idle[last]
		p.idle = p.idle[:last]
		return child, nil
	}
	child, err := start(p.words, p.stderr)
	if err != nil {
		return nil, errors.New("it cannot be started: " + err.Error())
	}
	p.all = append(p.all, child)
	return child, nil
}

// Close ends every process's input, and kills whatever is left of them after the grace.
func (p *Program) Close(grace time.Duration) {
	p.mutex.Lock()
	all := p.all
	p.mutex.Unlock()
	var ending sync.WaitGroup
	for _, child := range all {
		ending.Go(func() { child.close(grace) })
	}
	ending.Wait()
}
