package program

import (
	"errors"
	"fmt"
	"time"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/program/protocol"
)

// usualGrace is how long a process has to exit, once it is asked no more.
const usualGrace = 2 * time.Second

// line is a series of decisions that go to one process, and to another only if that one is lost.
type line struct {
	program *Program
	number  int
	child   *process
	// timeOuts counts those since its last answer.
	timeOuts int
}

// Decide implements [plan.Decider].
func (l *line) Decide(probe *plan.Probe) (serving []int, err error) {
	p := l.program
	if err = l.start(); err == nil {
		serving, err = l.converse(probe)
	}
	// Only after a mistake that it reported itself does a process still have the thread of the conversation.
	if err != nil && !errors.As(err, new(protocol.Mistake)) {
		l.drop()
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if errors.Is(err, errSilent) || errors.Is(err, protocol.ErrEndless) {
		l.timeOuts, p.timeOuts = l.timeOuts+1, p.timeOuts+1
		err = fmt.Errorf("%w; %s", err, p.hint)
	} else {
		l.timeOuts, p.timeOuts = 0, 0
	}
	switch {
	case err == nil:
		return serving, nil
	case probe.Context().Err() != nil:
		return nil, probe.Context().Err()
	case !p.options.KeepGoing:
		return nil, &Error{p.name, probe.Decision(), err}
	}
	if !errors.Is(err, errAbandoned) && (p.firstFault == nil || l.number < p.faultyLine) {
		p.firstFault, p.faultyLine = err, l.number
	}
	p.faults++
	p.isAbandoned = p.isAbandoned || max(l.timeOuts, p.timeOuts) >= mostTimeOuts
	return nil, nil
}

var errAbandoned = errors.New("it is asked no more")

func (l *line) start() (err error) {
	p := l.program
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.isAbandoned {
		return errAbandoned
	} else if l.child != nil {
		return nil
	}
	if l.child, err = start(p.launch, p.options.Stderr); err != nil {
		return errors.New("it cannot be started: " + err.Error())
	}
	if p.running == nil {
		p.running = map[*process]bool{}
	}
	p.running[l.child] = false
	return nil
}

func (l *line) converse(probe *plan.Probe) ([]int, error) {
	conversation := protocol.Conversation{Probe: probe}
	message, err := conversation.Open()
	var request protocol.Request
	for message != nil && err == nil {
		var answer string
		if answer, err = l.child.ask(probe.Context(), message, l.program.options.Limit); err == nil {
			request, err = protocol.Parse(answer)
		}
		if err == nil {
			message, err = conversation.Answer(request)
		}
	}
	if err == nil && l.child.hasAnswerWaiting() {
		err = errExtraLine
	}
	return request.APs, err
}

// drop kills the process, whose fault has been told already.
func (l *line) drop() {
	if l.child != nil {
		l.program.retire(l.child, 0)
		l.child = nil
	}
}

// End lets the process exit, and does not wait for it. A nil line has none.
func (l *line) End() {
	if l != nil {
		l.end(usualGrace)
	}
}

func (l *line) end(grace time.Duration) {
	child, p := l.child, l.program
	if child == nil {
		return
	}
	l.child = nil
	answerLeft := make(chan bool, 1)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.running[child], p.ending = true, append(p.ending, answerLeft)
	go func() { answerLeft <- p.retire(child, grace) }()
}

func (p *Program) retire(child *process, grace time.Duration) (answerLeft bool) {
	answerLeft = child.close(grace)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	delete(p.running, child)
	return answerLeft
}
