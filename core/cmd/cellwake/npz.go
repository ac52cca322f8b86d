package main

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"compress/flate"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/cmd/cellwake/internal/outfile"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

// npzWriter writes a sweep's inputs and plans as numpy arrays. The networks come one by one, and a zip archive
// takes one array after another, so each waits in a file of its own. Under --vary, the values' networks follow one another.
type npzWriter struct {
	path, directory string
	targets         []float64
	networks        int
	settings        []savedSetting
	arrays          []*spool
	// err is kept for the end, so that a full disk does not cost the table too.
	err error
}

// spool is one array, with what it takes from each sample.
type spool struct {
	name, dtype string
	shape       []int // after the networks
	// isInput tells that it is the same at every target.
	isInput bool
	take    func(data []byte, value int, sample sweep.Sample) []byte
	file    *os.File
	*bufio.Writer
}

func (in *invocation) newNPZWriter(path string, e experiment) (w *npzWriter, err error) {
	first := e.configs[0]
	for i, c := range e.configs {
		if c.Scenario.HasPlaces() != first.Scenario.HasPlaces() || c.Scenario.APs.Len() != first.Scenario.APs.Len() || c.Scenario.Users.Len() != first.Scenario.Users.Len() {
			return nil, badInput{fmt.Errorf("--npz cannot hold this sweep: its arrays have one shape, and %s=%s has other numbers of APs or users. Use --trace, or a file for each value", e.key, e.values[i])}
		}
	}
	if e.key == "target_se" {
		return nil, badInput{errors.New("--npz has an axis for the targets: give them with --se, and not with --vary")}
	}
	if err := in.checkOutputs("npz", path); err != nil {
		return nil, err
	}
	w = &npzWriter{path: path, targets: first.TargetsSE, networks: e.networks(), settings: sharedSettings(e)}
	if slices.ContainsFunc(first.Scenario.Users.List, hasOwnTarget) {
		in.noteAtEnd("--npz does not hold the users' own targets: --trace does")
	}
	if w.directory, err = outfile.Scratch(path); err != nil {
		return nil, badInput{fmt.Errorf("--npz: %w", err)}
	}
	spools := inputSpools(e)
	for _, method := range first.Methods {
		spools = append(spools, planSpools(first, method)...)
	}
	for _, s := range spools {
		if s.file, err = os.CreateTemp(w.directory, ""); err != nil {
			w.discard()
			return nil, err
		}
		s.Writer = bufio.NewWriter(s.file)
		w.arrays = append(w.arrays, &s)
	}
	return w, nil
}

func planSpools(c sweep.Config, method plan.Method) []spool {
	aps, users := c.Scenario.APs.Len(), c.Scenario.Users.Len()
	array := func(name, dtype string, take func([]byte, sweep.Plan) []byte, shape ...int) spool {
		return spool{
			name: string(method) + "_" + name, dtype: dtype, shape: append([]int{len(c.TargetsSE)}, shape...),
			take: func(data []byte, _ int, sample sweep.Sample) []byte { return take(data, sample.Plans[method]) },
		}
	}
	has := func(status plan.Status) func([]byte, sweep.Plan) []byte {
		return func(data []byte, p sweep.Plan) []byte {
			if p.Status == status {
				return append(data, 1)
			}
			return append(data, 0)
		}
	}
	return []spool{
		array("serving", "|b1", func(b []byte, p sweep.Plan) []byte { return appendMask(b, p.Serving, aps) }, aps),
		array("measured", "|b1", func(b []byte, p sweep.Plan) []byte { return appendMask(b, p.Measured, aps) }, aps),
		array("rho_w", "<f8", func(b []byte, p sweep.Plan) []byte { return appendFloats(b, slices.Concat(p.RhoW...)...) }, aps, users),
		array("total_power_w", "<f8", appendTotal),
		array("failed", "|b1", has(plan.Short)),
		array("unproven", "|b1", has(plan.TimeLimit)),
	}
}

// inputSpools has the gains and the places where they are known, and each network's value of the key that is varied.
func inputSpools(e experiment) (spools []spool) {
	s := e.configs[0].Scenario
	input := func(name string, take func([]byte, scenario.Scenario) []byte, shape ...int) {
		spools = append(spools, spool{name: name, dtype: "<f8", shape: shape, isInput: true,
			take: func(data []byte, _ int, sample sweep.Sample) []byte { return take(data, sample.Scenario) }})
	}
	if s.Statistics == nil {
		input("gain_db", appendGains, s.APs.Len(), s.Users.Len())
	}
	if s.HasPlaces() {
		input("ap_pos", func(b []byte, s scenario.Scenario) []byte { return appendPlaces(b, s.APs.List) }, s.APs.Len(), 2)
		input("ue_pos", func(b []byte, s scenario.Scenario) []byte { return appendPlaces(b, s.Users.List) }, s.Users.Len(), 2)
	}
	if c := s.Correlation; c != nil {
		input("correlation", appendCorrelation, s.APs.Len(), s.Users.Len(), c.Antennas(), c.Antennas())
		spools[len(spools)-1].dtype = "<c16"
	}
	if s.Pilots > 0 && e.key != "pilots" && s.Statistics == nil {
		input("pilot_index", appendPilots, s.Users.Len())
		spools[len(spools)-1].dtype = "<i8"
	}
	if e.key != "" {
		spools = append(spools, valueSpool(e))
	}
	return spools
}

// valueSpool holds numbers if every value is one, and otherwise text.
func valueSpool(e experiment) spool {
	s := spool{name: "vary_" + e.key, dtype: "<f8", isInput: true}
	numbers, longest := make([]float64, len(e.values)), 0
	var notNumber error
	for i, value := range e.values {
		number, err := strconv.ParseFloat(value, 64)
		numbers[i], notNumber, longest = number, cmp.Or(notNumber, err), max(longest, len([]rune(value)))
	}
	s.take = func(data []byte, value int, _ sweep.Sample) []byte { return appendFloats(data, numbers[value]) }
	if notNumber != nil {
		s.dtype = fmt.Sprint("<U", longest)
		s.take = func(data []byte, value int, _ sweep.Sample) []byte {
			return appendText(data, e.values[value], longest)
		}
	}
	return s
}

// appendGains takes a sample's scenario, in which everything is listed.
func appendGains(data []byte, s scenario.Scenario) []byte {
	if s.GainDB != nil {
		return appendFloats(data, slices.Concat(s.GainDB...)...)
	}
	for l, ap := range s.APs.List {
		for k, user := range s.Users.List {
			data = appendFloats(data, s.PathGainDB(ap.Distance(user))+s.ShadowingDB[l][k])
		}
	}
	return data
}

func appendCorrelation(data []byte, s scenario.Scenario) []byte {
	for l := range s.APs.Len() {
		for k := range s.Users.Len() {
			data, _ = binary.Append(data, binary.LittleEndian, s.Correlation.Link(l, k))
		}
	}
	return data
}

func appendPilots(data []byte, s scenario.Scenario) []byte {
	for _, pilot := range s.UserPilots() {
		data = binary.LittleEndian.AppendUint64(data, uint64(pilot))
	}
	return data
}

// appendText pads to a length, in numpy's four bytes a character.
func appendText(data []byte, text string, length int) []byte {
	padded := make([]rune, length)
	copy(padded, []rune(text))
	data, _ = binary.Append(data, binary.LittleEndian, padded)
	return data
}

func appendPlaces(data []byte, nodes []scenario.Node) []byte {
	for _, node := range nodes {
		data = appendFloats(data, node.X, node.Y)
	}
	return data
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

func (w *npzWriter) add(value int, sample sweep.Sample) error {
	isFirstTarget := len(w.targets) == 1 || sample.Scenario.TargetSE == w.targets[0]
	for _, s := range w.arrays {
		if w.err == nil && (isFirstTarget || !s.isInput) {
			_, w.err = s.Write(s.take(s.AvailableBuffer(), value, sample))
		}
	}
	return nil
}

func (w *npzWriter) finish() error {
	return outfile.Write(w.path, func(file io.Writer) error {
		archive := zip.NewWriter(file)
		archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
		err := cmp.Or(w.err, writeNPY(archive, "target_se", "<f8", []int{len(w.targets)}, bytes.NewReader(appendFloats(nil, w.targets...))))
		for _, s := range w.settings {
			err = cmp.Or(err, writeNPY(archive, s.key, s.dtype, nil, bytes.NewReader(s.value)))
		}
		for _, s := range w.arrays {
			if err = cmp.Or(err, s.Flush()); err == nil {
				err = writeNPY(archive, s.name, s.dtype, append([]int{w.networks}, s.shape...), io.NewSectionReader(s.file, 0, math.MaxInt64))
			}
		}
		return cmp.Or(err, archive.Close())
	})
}

// writeNPY gives every header 128 bytes, so that a reader with no parser can skip it.
func writeNPY(archive *zip.Writer, name, dtype string, shape []int, values io.Reader) error {
	entry, err := archive.Create(name + ".npy")
	if err != nil {
		return err
	}
	lengths := strings.ReplaceAll(strings.Trim(fmt.Sprint(shape), "[]"), " ", ", ")
	if shape != nil {
		lengths += ","
	}
	header := fmt.Sprintf("\x93NUMPY\x01\x00\x76\x00%-117s\n", fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s)}", dtype, lengths))
	_, err = io.Copy(entry, io.MultiReader(strings.NewReader(header), values))
	return err
}

func (w *npzWriter) discard() {
	for _, s := range w.arrays {
		s.file.Close()
	}
	os.RemoveAll(w.directory)
}
