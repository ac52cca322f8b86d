package main

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

//go:embed lmmse.py
var numpyScript string

type numpyAnswer struct {
	B       [][]float64
	V       [][][]float64
	Seconds float64
	Version string
}

// askNumpy runs on one core, with the BLAS kernels that numpy picks for itself.
func askNumpy(s scenario.Scenario) (answer numpyAnswer) {
	network := testcase.Must(channel.New(s))
	aps, users := network.Places()
	gain, angle := make([][]float64, len(aps)), make([][]float64, len(aps))
	for l, ap := range aps {
		for k, db := range network.MeasureGains(l) {
			gain[l] = append(gain[l], math.Pow(10, (db-s.NoiseDownDBm+30)/10))
			angle[l] = append(angle[l], math.Atan2(users[k].Y-ap.Y, users[k].X-ap.X))
		}
	}
	job := map[string]any{"gain": gain, "angle": angle, "antennas": s.Antennas, "draws": s.ChannelDraws, "pilot_noise": s.PilotNoise(), "spread": s.AngularSpreadDeg * math.Pi / 180}
	python, found := testcase.PythonWithNumpy()
	if !found {
		panic("no Python has numpy, which make bench installs")
	}
	command := exec.Command(python, "-c", numpyScript)
	command.Env = append(slices.DeleteFunc(os.Environ(), func(pair string) bool { return strings.HasPrefix(pair, "OPENBLAS_") }), "OPENBLAS_NUM_THREADS=1")
	command.Stdin, command.Stderr = bytes.NewReader(testcase.Must(json.Marshal(job))), os.Stderr
	if err := json.Unmarshal(testcase.Must(command.Output()), &answer); err != nil {
		panic(err)
	}
	return answer
}

func printRadio() {
	fmt.Print("\n| l-mmse, paper size | measured |\n| --- | --- |\n")
	s := scenario.Default()
	s.Precoder = scenario.LocalMMSE
	least := func(s scenario.Scenario) float64 {
		seconds := math.Inf(1)
		for range 10 {
			seconds = min(seconds, repeat(func() { testcase.Rows(s) }))
		}
		return seconds
	}
	ours, theirs := least(s), askNumpy(s)
	var apartB, apartV []float64
	for l, row := range testcase.Rows(s) {
		for k, leaks := range row.Variances() {
			apartB = append(apartB, math.Abs(row.B[k]/theirs.B[l][k]-1))
			for i, v := range leaks {
				apartV = append(apartV, math.Abs(v/theirs.V[l][k][i]-1))
			}
		}
	}
	fmt.Printf("| statistics for every AP, on one core; in numpy %s | %s; %s, %.1f× as long |\n", theirs.Version, format(ours), format(theirs.Seconds), theirs.Seconds/ours)
	fmt.Printf("| how far the two sets of draws leave b and v apart, medians | %.1f%%, %.1f%% |\n", 100*median(apartB), 100*median(apartV))
	for _, draws := range []int{s.ChannelDraws / 4, s.ChannelDraws, 4 * s.ChannelDraws} {
		varied := s
		varied.ChannelDraws = draws
		fmt.Printf("| %d draws: statistics; a plan's true SE from its target, rms over 60 networks | %s; %.2f%% |\n", draws, format(least(varied)), 100*samplingError(varied))
	}
}

// samplingError solves at SE 1 to 5 in turn, and takes the true SE from 100 times the default draws.
func samplingError(s scenario.Scenario) float64 {
	var squares []float64
	for seed := 1; seed <= 60; seed++ {
		s.Seed, s.TargetSE = int64(seed), float64(1+seed%5)
		result := solve(testcase.Must(channel.New(s)), plan.Optimal)
		if result.Status != plan.OK {
			continue
		}
		for _, se := range testcase.TrueSE(s, result.Serving, result.RhoW) {
			squares = append(squares, math.Pow(se/s.TargetSE-1, 2))
		}
	}
	return math.Sqrt(mean(squares))
}
