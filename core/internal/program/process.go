package program

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"
)

// maxLineBytes bounds an answer. One that names every AP of the largest network takes 6 KB.
const maxLineBytes = 1 << 20

// process is a running program, with all that it starts.
type process struct {
	input, output *os.File
	lines         *bufio.Scanner
	exited        chan struct{}
	state         *os.ProcessState // once exited
	kill          func()
}

func start(words []string, stderr io.Writer) (*process, error) {
	theirInput, input, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer theirInput.Close()
	output, theirOutput, err := os.Pipe()
	if err != nil {
		return nil, errors.Join(err, input.Close())
	}
	defer theirOutput.Close()

	command := exec.Command(words[0], words[1:]...)
	command.Stdin, command.Stdout, command.Stderr, command.WaitDelay = theirInput, theirOutput, stderr, time.Second
	isolate(command)
	if err := command.Start(); err != nil {
		return nil, errors.Join(err, input.Close(), output.Close())
	}
	p := &process{input: input, output: output, lines: bufio.NewScanner(output), exited: make(chan struct{})}
	p.lines.Buffer(nil, maxLineBytes)
	p.kill = sync.OnceFunc(func() { killAll(command.Process) })
	go func() {
		command.Wait() // its state tells more than its error
		p.state = command.ProcessState
		close(p.exited)
	}()
	return p, nil
}

// ask sends a line, and returns the one that answers it. After an error the process is of no more use.
func (p *process) ask(ctx context.Context, line []byte, limit time.Duration) ([]byte, error) {
	answered := make(chan bool, 1)
	go func() {
		p.input.Write(line) // if it has stopped reading, its output says why
		answered <- p.lines.Scan()
	}()
	silence := time.NewTimer(limit)
	defer silence.Stop()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-silence.C:
		return nil, p.ending(0, fmt.Sprintf("it gave no answer within the --time-limit of %v; does it flush each line?", limit))
	case ok := <-answered:
		if errors.Is(p.lines.Err(), bufio.ErrTooLong) {
			return nil, fmt.Errorf("it sent a line over the limit of %d MB", maxLineBytes>>20)
		} else if !ok {
			return nil, p.ending(time.Second, "it closed its output without an answer")
		}
		return p.lines.Bytes(), nil
	}
}

// ending tells how the process ended if it does so in time, and otherwise gives the other cause.
func (p *process) ending(wait time.Duration, other string) error {
	if p.exitsWithin(wait) {
		return fmt.Errorf("it ended without an answer (%v)", p.state)
	}
	return errors.New(other)
}

func (p *process) exitsWithin(wait time.Duration) bool {
	select {
	case <-p.exited:
		return true
	case <-time.After(max(wait, time.Millisecond)):
		return false
	}
}

func (p *process) close(grace time.Duration) {
	p.input.Close()
	p.exitsWithin(grace)
	p.kill()
	<-p.exited
	p.output.Close()
}
