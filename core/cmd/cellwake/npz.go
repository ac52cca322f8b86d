package main

import (
	"archive/zip"
	"bufio"
	"compress/flate"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/sweep"
)

// npzWriter writes a sweep's plans as numpy arrays. The networks come one by one, and a zip archive
// takes one array after another, so each waits in a file of its own. The archive appears only when whole.
type npzWriter struct {
	path, directory string
	config          sweep.Config
	arrays          []*spool
}

// spool is one array of one method, with what it takes from each plan.
type spool struct {
	name, dtype string
	shape       []int // after the networks and the targets
	method      plan.Method
	take        func([]byte, sweep.Plan) []byte
	file        *os.File
	*bufio.Writer
}

func newNPZWriter(path string, c sweep.Config) (w *npzWriter, err error) {
	w = &npzWriter{path: path, config: c}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fmt.Errorf("--npz needs a file, but %s is a directory", path)
	}
	if w.directory, err = os.MkdirTemp(filepath.Dir(path), ".cellwake-"); err != nil {
		return nil, fmt.Errorf("--npz: %s cannot be written: %w", path, errors.Unwrap(err))
	}
	aps, users := c.Scenario.APs.Len(), c.Scenario.Users.Len()
	for _, method := range c.Methods {
		for _, s := range []spool{
			{name: "serving", dtype: "|b1", shape: []int{aps}, take: func(b []byte, p sweep.Plan) []byte { return appendMask(b, p.Serving, aps) }},
			{name: "measured", dtype: "|b1", shape: []int{aps}, take: func(b []byte, p sweep.Plan) []byte { return appendMask(b, p.Measured, aps) }},
			{name: "rho_w", dtype: "<f8", shape: []int{aps, users}, take: func(b []byte, p sweep.Plan) []byte { return appendFloats(b, slices.Concat(p.RhoW...)...) }},
			{name: "total_power_w", dtype: "<f8", take: appendTotal},
			{name: "failed", dtype: "|b1", take: func(b []byte, p sweep.Plan) []byte { return append(b, map[bool]byte{true: 1}[p.Status == plan.Short]) }},
			{name: "unproven", dtype: "|b1", take: func(b []byte, p sweep.Plan) []byte {
				return append(b, map[bool]byte{true: 1}[p.Status == plan.TimeLimit])
			}},
		} {
			if s.file, err = os.CreateTemp(w.directory, ""); err != nil {
				w.discard()
				return nil, err
			}
			s.name, s.method, s.Writer = string(method)+"_"+s.name, method, bufio.NewWriter(s.file)
			w.arrays = append(w.arrays, &s)
		}
	}
	return w, nil
}

func appendMask(data []byte, members []int, count int) []byte {
	data = append(data, make([]byte, count)...)
	for _, member := range members {
		data[len(data)-count+member] = 1
	}
	return data
}

func appendFloats(data []byte, values ...float64) []byte {
	for _, value := range values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(value))
	}
	return data
}

func appendTotal(data []byte, p sweep.Plan) []byte {
	if p.Status == plan.Infeasible {
		return appendFloats(data, math.NaN())
	}
	return appendFloats(data, p.TotalPowerW)
}

func (w *npzWriter) add(sample sweep.Sample) error {
	for _, s := range w.arrays {
		if _, err := s.Write(s.take(s.AvailableBuffer(), sample.Plans[s.method])); err != nil {
			return err
		}
	}
	return nil
}

func (w *npzWriter) finish() error {
	file, err := os.Create(filepath.Join(w.directory, "whole.npz"))
	if err != nil {
		return err
	}
	archive, targets := zip.NewWriter(file), w.config.TargetsSE
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	err = writeNPY(archive, "target_se", "<f8", []int{len(targets)}, strings.NewReader(string(appendFloats(nil, targets...))))
	for _, s := range w.arrays {
		if err = errors.Join(err, s.Flush()); err == nil {
			err = writeNPY(archive, s.name, s.dtype, append([]int{w.config.Drops, len(targets)}, s.shape...), io.NewSectionReader(s.file, 0, math.MaxInt64))
		}
	}
	if err := errors.Join(err, archive.Close(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), w.path)
}

// writeNPY gives every header 128 bytes, so that a reader with no parser can skip it.
func writeNPY(archive *zip.Writer, name, dtype string, shape []int, values io.Reader) error {
	entry, err := archive.Create(name + ".npy")
	if err != nil {
		return err
	}
	lengths := strings.ReplaceAll(strings.Trim(fmt.Sprint(shape), "[]"), " ", ", ")
	header := fmt.Sprintf("\x93NUMPY\x01\x00\x76\x00%-117s\n", fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s,)}", dtype, lengths))
	_, err = io.Copy(entry, io.MultiReader(strings.NewReader(header), values))
	return err
}

func (w *npzWriter) discard() {
	for _, s := range w.arrays {
		s.file.Close()
	}
	os.RemoveAll(w.directory)
}
