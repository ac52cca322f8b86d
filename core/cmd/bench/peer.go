package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/stats"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

//go:embed ecos.R
var peerScript []byte

const peerTimeLimit = 2 * time.Minute

type peerAnswer struct {
	Serving []int
	Total   float64
	Seconds float64
}

// askPeer solves the scenarios on ECOS. It returns fewer answers if time runs out.
func askPeer(method plan.Method, scenarios []scenario.Scenario) (answers []peerAnswer) {
	script := testcase.Must(os.CreateTemp("", "ecos*.R"))
	defer os.Remove(script.Name())
	defer script.Close()
	testcase.Must(script.Write(peerScript))

	var jobs bytes.Buffer
	for _, s := range scenarios {
		jobs.Write(append(testcase.Must(json.Marshal(job(method, s))), '\n'))
	}
	ctx, cancel := context.WithTimeout(context.Background(), peerTimeLimit)
	defer cancel()
	command := exec.CommandContext(ctx, "Rscript", script.Name())
	command.Stdin, command.Stderr = &jobs, os.Stderr
	output, err := command.Output()
	if err != nil && ctx.Err() == nil {
		panic(fmt.Errorf("running ECOS: %w", err))
	}
	for line := range bytes.Lines(output) {
		var answer peerAnswer
		if json.Unmarshal(line, &answer) == nil {
			answers = append(answers, answer)
		}
	}
	return answers
}

func job(method plan.Method, s scenario.Scenario) map[string]any {
	network := testcase.Must(channel.New(s))
	var b, distance [][]float64
	var v [][][]float64
	for l := range s.APs.Len() {
		row, distances := network.Measure(l), make([]float64, s.Users.Len())
		for k := range distances {
			distances[k] = network.Distance(l, k)
		}
		b, v, distance = append(b, row.B), append(v, row.Variances()), append(distance, distances)
	}
	fields := map[string]any{
		"method": method, "b": b, "v": v, "distance": distance,
		"gamma": power.SINR(s.TargetSE), "p_max": s.MaxPowerW, "p_bb": s.FixedPowerW, "delta": s.Delta,
	}
	if s.Pilots > 0 {
		re, im := stats.Means(testcase.Rows(s))
		fields["c"] = scenario.Means{Re: re, Im: im}
	}
	return fields
}

// compare prints one row: geometric means of both solvers' times and of their ratio, on the scenarios that both finished.
// The peer has no channel model, so the second ratio charges both with cellwake's time for the APs measured.
func compare(title string, method plan.Method, scenarios []scenario.Scenario) {
	batch := len(scenarios)
	if method == plan.Optimal {
		batch = 1 // so that one time-out costs one answer
	}
	var ours, theirs, ratios, wholeRatios []float64
	var remarks []string
	for part := range slices.Chunk(scenarios, batch) {
		answers := askPeer(method, part)
		for i, s := range part {
			name := fmt.Sprintf("seed %d, SE %g", s.Seed, s.TargetSE)
			if i >= len(answers) {
				remarks = append(remarks, fmt.Sprintf("%s: the peer timed out after %v, and is left out", name, peerTimeLimit))
				continue
			}
			result, seconds := timeSolve(s, method)
			ours, theirs = append(ours, seconds), append(theirs, answers[i].Seconds)
			ratios = append(ratios, answers[i].Seconds/seconds)
			statistics := repeat(func() {
				network := testcase.Must(channel.New(s))
				for _, l := range result.Measured {
					network.Measure(l)
				}
			})
			wholeRatios = append(wholeRatios, (answers[i].Seconds+statistics)/(seconds+statistics))
			if remark := disagreement(s, result, answers[i]); remark != "" {
				remarks = append(remarks, name+": "+remark)
			}
		}
	}
	fmt.Printf("| %s | %s | %s | %s | %s | %d of %d |\n", title, format(stat.GeometricMean(ours, nil)), format(stat.GeometricMean(theirs, nil)),
		spread(ratios), spread(wholeRatios), len(scenarios)-len(remarks), len(scenarios))
	notes = append(notes, remarks...)
}

func spread(ratios []float64) string {
	slices.Sort(ratios)
	at := func(share float64) float64 { return stat.Quantile(share, stat.Empirical, ratios, nil) }
	return fmt.Sprintf("%.0f× (%.0f to %.0f; %.0f to %.0f)", stat.GeometricMean(ratios, nil), at(0.25), at(0.75), at(0), at(1))
}

// disagreement says how two answers differ, and what the peer's set really costs.
func disagreement(s scenario.Scenario, ours plan.Result, theirs peerAnswer) string {
	const agreement = 1e-4 // ECOS's accuracy on these problems
	if testcase.Near(theirs.Total, ours.TotalPowerW, agreement) && (ours.Method == plan.Optimal || slices.Equal(theirs.Serving, ours.Serving)) {
		return ""
	}
	verdict, rows := "cannot meet the targets", testcase.Rows(s)
	var subset []*channel.Row
	for _, l := range theirs.Serving {
		subset = append(subset, rows[l])
	}
	if len(subset) > 0 {
		if solution := testcase.Must(power.SolverFor(s).LeastPower(context.Background(), subset)); solution.Feasible {
			verdict = fmt.Sprintf("needs %.7g W", s.PowerModel().TotalW(len(subset), solution.TransmitW))
		}
	}
	return fmt.Sprintf("cellwake has %v at %.7g W; the peer has %v at %.7g W, a set that %s", ours.Serving, ours.TotalPowerW, theirs.Serving, theirs.Total, verdict)
}
