package program

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/cellwake/cellwake/core/program/protocol"
)

// maxLineBytes bounds an answer. One that names every AP of the largest network takes 6 KB.
const maxLineBytes = 1 << 20

// process is a running program, with all that it starts.
type process struct {
	input, output *os.File
	// lines is closed at the end of the output, and readErr then tells why.
	lines   chan string
	readErr error
	exited  chan struct{}
	ending  error // once exited
	kill    func()
}

var (
	errSilent    = errors.New("it gave no answer within the --time-limit")
	errExtraLine = errors.New("it printed a line that nothing asked for: it must print one line for each that it reads, and only one serve in a decision")
)

// launch is how a process is started.
type launch struct {
	words, environment []string
	// files, if any, are written to a directory that lasts as long as the process, and that CELLWAKE_FILES names.
	files map[string]string
}

// writeFiles returns "" if there are none or they cannot be written, and the process must then do without.
func (l launch) writeFiles() string {
	if l.files == nil {
		return ""
	}
	directory, err := os.MkdirTemp("", "cellwake-")
	for name, text := range l.files {
		if err == nil {
			err = os.WriteFile(filepath.Join(directory, name), []byte(text), 0o600)
		}
	}
	return directory
}

func start(l launch, stderr io.Writer) (*process, error) {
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

	command := exec.Command(l.words[0], l.words[1:]...)
	command.Stdin, command.Stdout, command.Stderr, command.WaitDelay = theirInput, theirOutput, stderr, time.Second
	files := l.writeFiles()
	command.Env = slices.Concat(os.Environ(), l.environment, []string{"CELLWAKE_FILES=" + files})
	killAll, err := startGroup(command)
	if err != nil {
		return nil, errors.Join(err, input.Close(), output.Close(), os.RemoveAll(files))
	}
	p := &process{input: input, output: output, lines: make(chan string, 16), exited: make(chan struct{}), kill: sync.OnceFunc(killAll)}
	go func() {
		p.ending = wait(command, p.kill)
		os.RemoveAll(files)
		close(p.exited)
	}()
	go func() {
		defer close(p.lines)
		lines := bufio.NewScanner(output)
		for lines.Buffer(nil, maxLineBytes); lines.Scan(); {
			p.lines <- lines.Text()
		}
		p.readErr = lines.Err()
	}()
	return p, nil
}

// ask sends a line, and returns the one that answers it. After an error the process is of no more use.
func (p *process) ask(ctx context.Context, line []byte, limit time.Duration) (string, error) {
	go p.input.Write(append(line, '\n')) // if it has stopped reading, its output says why
	silence := time.NewTimer(limit)
	defer silence.Stop()
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case <-silence.C:
		return "", p.endingOr(0, fmt.Errorf("%w of %v", errSilent, limit))
	case answer, ok := <-p.lines:
		if ok {
			return answer, nil
		} else if errors.Is(p.readErr, bufio.ErrTooLong) {
			return "", fmt.Errorf("it sent a line over the limit of %d MB", maxLineBytes>>20)
		}
		return "", p.endingOr(5*time.Second, errors.New("it closed its output without an answer"))
	}
}

// hasAnswerWaiting takes an unasked line, if one has already come. One that comes later is found by close.
func (p *process) hasAnswerWaiting() bool {
	select {
	case line := <-p.lines:
		_, err := protocol.Parse(line)
		return err == nil
	default:
		return false
	}
}

// endingOr tells how the process ended if it does so in time, and otherwise gives the other cause.
func (p *process) endingOr(wait time.Duration, other error) error {
	if p.exitsWithin(wait) {
		return p.ending
	}
	return other
}

func (p *process) exitsWithin(wait time.Duration) bool {
	select {
	case <-p.exited:
		return true
	case <-time.After(max(wait, time.Millisecond)):
		return false
	}
}

// close reports whether an answer was left over. Each answer before it may then have gone to the wrong question.
func (p *process) close(grace time.Duration) (answerLeft bool) {
	p.input.Close()
	p.exitsWithin(grace)
	p.kill()
	<-p.exited
	// Something out of reach may still hold the pipe open.
	defer time.AfterFunc(time.Second, func() { p.output.Close() }).Stop()
	defer p.output.Close()
	for line := range p.lines {
		if _, err := protocol.Parse(line); err == nil {
			answerLeft = true
		}
	}
	return answerLeft
}
