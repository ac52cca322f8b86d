// Package outfile writes files so that a failure leaves the old one whole, and a link, a pipe or a device stays what it is.
package outfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// destination is where a path leads. Its info is nil if nothing is there yet.
type destination struct {
	path string
	info fs.FileInfo
}

// resolve follows links, also to a file that is yet to be made.
func resolve(path string) (destination, error) {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return destination{}, errors.New("it is a directory")
	case err == nil && !info.Mode().IsRegular():
		return destination{path, info}, nil
	case err == nil:
		path, err = filepath.EvalSymlinks(path)
		return destination{path, info}, err
	case !errors.Is(err, fs.ErrNotExist):
		return destination{}, err
	}
	directory, name := filepath.Split(path)
	if name == "" {
		return destination{}, errors.New("it names a directory")
	}
	target, err := os.Readlink(path)
	if err != nil {
		return destination{path: path}, nil
	} else if !filepath.IsAbs(target) {
		target = directory + target
	}
	return resolve(target)
}

func (d destination) isStream() bool { return d.info != nil && !d.info.Mode().IsRegular() }

// scratch makes a directory from which a file can be renamed into place.
func (d destination) scratch() (string, error) {
	if directory, _ := filepath.Split(d.path); !d.isStream() {
		return os.MkdirTemp(directory+".", ".cellwake-")
	}
	return os.MkdirTemp("", "cellwake-")
}

// Scratch makes a directory for the parts of a file, on the file's own disk. The caller removes it.
func Scratch(path string) (directory string, err error) {
	d, err := resolve(path)
	if err == nil {
		directory, err = d.scratch()
	}
	return directory, explained(path, err)
}

// Check tells ahead of the work whether a path can be written. It changes nothing.
func Check(path string) error {
	d, err := resolve(path)
	if err != nil || d.isStream() { // opening a pipe would wait for its reader, and closing it would end that
		return explained(path, err)
	}
	if d.info != nil {
		file, err := os.OpenFile(d.path, os.O_WRONLY, 0)
		if err != nil {
			return explained(path, err)
		}
		file.Close()
	}
	directory, err := d.scratch()
	return explained(path, errors.Join(err, os.RemoveAll(directory)))
}

// Write puts a file in place only once fill has written all of it.
func Write(path string, fill func(io.Writer) error) error {
	d, err := resolve(path)
	if err == nil {
		err = d.write(fill)
	}
	return explained(path, err)
}

func (d destination) write(fill func(io.Writer) error) error {
	if d.isStream() {
		return writeInPlace(d.path, fill)
	}
	directory, err := d.scratch()
	if err != nil {
		return err
	}
	defer os.RemoveAll(directory)
	whole := filepath.Join(directory, "whole")
	if err := writeInPlace(whole, fill); err != nil {
		return err
	}
	if d.info == nil {
		return os.Rename(whole, d.path)
	}
	if hasOtherNames(d.info) { // renaming would part it from them
		return writeInPlace(d.path, func(w io.Writer) error { return copyFile(w, whole) })
	}
	os.Chmod(whole, d.info.Mode().Perm()) // not every disk has modes
	return os.Rename(whole, d.path)
}

func writeInPlace(path string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(fill(file), file.Close())
}

func copyFile(w io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(w, file)
	return err
}

// explained names the path that was given, and not that of a temporary file.
func explained(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s cannot be written: %w", path, err)
}
