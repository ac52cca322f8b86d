package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"

	"github.com/cellwake/cellwake/core/cmd/cellwake/internal/figure"
	"github.com/cellwake/cellwake/core/cmd/cellwake/internal/outfile"
)

// checkOutputs finds ahead of the work that a file cannot be written, or would replace an input.
func (in *invocation) checkOutputs(flag string, paths ...string) error {
	outliveClosedPipes()
	for _, path := range paths {
		err := outfile.Check(path)
		if info, statErr := os.Stat(path); err == nil && statErr == nil && info.Mode()&fs.ModeDevice == 0 {
			err = in.checkIsNotInUse(path, info)
		}
		if err != nil {
			return badInput{fmt.Errorf("--%s: %w", flag, err)}
		}
	}
	return nil
}

func (in *invocation) checkIsNotInUse(path string, info fs.FileInfo) error {
	isStream := func(stream any) bool {
		file, ok := stream.(*os.File)
		if !ok {
			return false
		}
		other, err := file.Stat()
		return err == nil && os.SameFile(info, other)
	}
	for _, name := range in.inputs {
		if other, err := os.Stat(name); err == nil && os.SameFile(info, other) || name == "-" && isStream(in.stdin) {
			return fmt.Errorf("%s is an input of this command, and would be lost: give another name", path)
		}
	}
	if isStream(in.stdout) {
		return fmt.Errorf("%s is also standard output, where the table goes: give another name", path)
	}
	return nil
}

// checkPlots makes the directory of --plot, if that is given.
func (in *invocation) checkPlots(directory string, filesIn func(string) []string) error {
	if directory == "" {
		return nil
	}
	if err := os.MkdirAll(directory, 0o777); err != nil {
		return badInput{fmt.Errorf("--plot: %w", err)}
	}
	return in.checkOutputs("plot", filesIn(directory)...)
}

func (in *invocation) plotFolder(directory string) figure.Folder {
	return figure.Folder{Path: directory, Description: provenance(in.args)}
}

// patientWriter keeps its first error for later, so that a reader who leaves does not end the work on the files.
type patientWriter struct {
	w   io.Writer
	err error
}

func (p *patientWriter) Write(data []byte) (int, error) {
	if p.err == nil {
		_, p.err = p.w.Write(data)
	}
	return len(data), nil
}

// stdoutBesideFiles returns standard output, and what gives its error once the files are written.
func (in *invocation) stdoutBesideFiles(writesFiles bool) (w io.Writer, errorOf func() error) {
	if !writesFiles {
		return in.stdout, func() error { return nil }
	}
	patient := &patientWriter{w: in.stdout}
	return patient, func() error {
		if errors.Is(patient.err, syscall.EPIPE) { // the reader has had all that it wants
			return nil
		}
		return patient.err
	}
}

// notePartial says what an interrupted command has printed. Its files are left alone, since they may hold a whole run.
func (in *invocation) notePartial(what string) {
	in.note("the output is partial: " + what)
	for _, flag := range []string{"plot", "npz"} {
		if in.given(flag) {
			in.note("nothing was written for --" + flag)
		}
	}
}
