package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites"
)

// read returns the bytes of a file, or of standard input for "-". Either may block, so Ctrl-C does not wait for it.
func (in *invocation) read(path string) ([]byte, error) { return in.readUpTo(path, input.MaxBytes) }

func (in *invocation) readUpTo(path string, limit int64) ([]byte, error) {
	if path == "-" && in.stdinTaken {
		return nil, badInput{errors.New("standard input (-) is named twice, but can be read only once")}
	}
	in.stdinTaken = in.stdinTaken || path == "-"
	in.inputs = append(in.inputs, path)
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = readPath(path, in.stdin, limit)
		done <- err
	}()
	select {
	case <-in.ctx.Done():
		return nil, in.ctx.Err()
	case err := <-done:
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		if err != nil {
			return nil, badInput{fmt.Errorf("%s: %w", displayName(path), err)}
		}
		return data, nil
	}
}

func readPath(path string, stdin io.Reader, limit int64) ([]byte, error) {
	if path == "-" {
		return input.ReadUpTo(stdin, limit)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return input.ReadUpTo(file, limit)
}

func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// scenarios returns each file's scenario under the flags, or else the default one.
func (in *invocation) scenarios() ([]scenario.Scenario, error) {
	all, err := in.bases()
	for i := 0; i < len(all) && err == nil; i++ {
		all[i], err = in.underFlags(all[i])
	}
	return all, err
}

// bases returns the scenarios to which the flags apply.
func (in *invocation) bases() (all []scenario.Scenario, err error) {
	if err := in.checkPresetFlag(); err != nil {
		return nil, err
	}
	if len(in.files) == 0 {
		readsStdin := slices.ContainsFunc([]string{"stats", "traffic"}, func(flag string) bool { return in.text(flag) == "-" })
		// Reading it unasked would hang a script that leaves it open, and eat the input of a loop.
		if !readsStdin && !in.given("channel") && !in.given("preset") && mayHoldInput(in.stdin) {
			in.noteAtEnd(fmt.Sprintf("piped input was ignored, and the default network used; to read standard input, write cellwake %s -", in.command.name))
		}
		s, err := in.start()
		return []scenario.Scenario{s}, err
	}
	for _, path := range in.files {
		s, err := in.scenario(path)
		if err != nil {
			return nil, err
		}
		all = append(all, s)
	}
	return all, nil
}

func (in *invocation) underFlags(s scenario.Scenario) (_ scenario.Scenario, err error) {
	if s, err = in.withChannel(s); err != nil {
		return s, err
	}
	return in.override(s)
}

func (in *invocation) scenario(path string) (s scenario.Scenario, err error) {
	file, err := in.siteFile(path)
	if err != nil {
		return s, err
	}
	if s, err = scenario.Parse(file.Data); err != nil {
		if isPython(path) {
			err = fmt.Errorf("this is not a scenario, but looks like a method: try cellwake %s --python %s", in.command.name, path)
		} else if isChannel, _ := sites.IsChannel(*file, false); isChannel {
			err = fmt.Errorf("this is not a scenario, but looks like a channel: try cellwake %s --channel %s", in.command.name, path)
		} else if holdsSites(file) {
			err = fmt.Errorf("this is not a scenario, but looks like a file of sites: try cellwake import --aps %s | cellwake %s -", path, in.command.name)
		}
		return s, badInput{fmt.Errorf("%s: %w", file.Name, err)}
	}
	if _, guessed, _ := input.Text(file.Data); guessed {
		in.note(file.Name + ": " + input.GuessNote("Windows-1252") + ", or pass it through cellwake import --encoding NAME --aps")
	}
	return s, nil
}

func holdsSites(file *sites.File) bool {
	isTable := false
	_, _, err := sites.Import(sites.Request{Base: scenario.Default(), APs: file, OnPreview: func(p sites.Preview) { isTable = len(p.Rows) > 0 && p.Columns[0] > 0 }})
	return err == nil || isTable || errors.As(err, new(*sites.CropError))
}

// base is for the commands that take at most one file.
func (in *invocation) base() (scenario.Scenario, error) {
	if len(in.files) > 1 {
		return scenario.Scenario{}, badInput{fmt.Errorf("this command takes one file, not %d", len(in.files))}
	}
	all, err := in.bases()
	if err != nil {
		return scenario.Scenario{}, err
	}
	return all[0], nil
}

func (in *invocation) network() (*channel.Network, error) {
	s, err := in.base()
	if err == nil {
		s, err = in.underFlags(s)
	}
	if err != nil {
		return nil, err
	}
	return channel.New(s)
}

// mayHoldInput tells, without reading it, whether anything was piped or redirected in.
func mayHoldInput(stdin io.Reader) bool {
	file, ok := stdin.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	if err != nil || info.Mode().IsRegular() {
		return err == nil && info.Size() > 0
	}
	return info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0 && !isDrained(file)
}
