// Package report writes results as CSV for spreadsheets and scripts.
package report

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

// APs writes a row for each AP of a scenario, with its part in the result.
func APs(w io.Writer, s scenario.Scenario, r plan.Result) error {
	records := [][]string{{"ap", "name", "x_m", "y_m", "state", "transmit_power_w", "total_power_w"}}
	model := s.PowerModel()
	for l, ap := range s.Place(scenario.AP) {
		state, transmitW, drawW := "asleep", kernel.Sum(r.RhoW[l]), 0.0
		if r.Status != plan.Infeasible {
			drawW = model.AsleepW()
		}
		if slices.Contains(r.Serving, l) {
			state, drawW = "serving", model.DrawW(transmitW, s.TrafficShare(r.RhoW[l]))
		} else if slices.Contains(r.Measured, l) {
			state = "measured"
		}
		records = append(records, append(node(s, l, ap), state, number(transmitW), number(drawW)))
	}
	return csv.NewWriter(w).WriteAll(records)
}

// Users writes a row for each user of a scenario, with what the result gives it.
func Users(w io.Writer, s scenario.Scenario, r plan.Result) error {
	records := [][]string{{"user", "name", "x_m", "y_m", "target_se", "achieved_se", "transmit_power_w", "falls_short"}}
	targets := s.Targets()
	for k, user := range s.Place(scenario.User) {
		transmitW := 0.0
		for _, row := range r.RhoW {
			transmitW += row[k]
		}
		records = append(records, append(node(s, k, user),
			number(targets[k]), number(r.AchievedSE[k]), number(transmitW), strconv.FormatBool(slices.Contains(r.ShortUsers, k))))
	}
	return csv.NewWriter(w).WriteAll(records)
}

// Sweep writes a row for each method and target. A figure that too few networks
// leave undefined is an empty cell.
func Sweep(w io.Writer, rows []sweep.Row) error {
	return SweepBy(w, nil, []Varied{{Rows: rows}})
}

// Varied is the rows of a sweep in which some keys had these values.
type Varied struct {
	Values []string
	Rows   []sweep.Row
}

// SweepBy is [Sweep] for several sweeps, with a last column for each key that was varied.
// The target has its column already.
func SweepBy(w io.Writer, keys []string, sweeps []Varied) error {
	figures := []string{"measured_aps", "serving_aps", "total_power_w", "energy_efficiency_mbit_per_j"}
	header := slices.Concat([]string{"method", "target_se", "drops"}, figures)
	for _, name := range figures {
		header = append(header, name+"_ci95")
	}
	header = append(header, "gap", "infeasible", "unproven", "waking_power_w", "waking_power_w_ci95", "failed")
	isTarget := func(key string) bool { return key == "target_se" }
	records := [][]string{append(header, slices.DeleteFunc(slices.Clone(keys), isTarget)...)}
	for _, varied := range sweeps {
		var values []string
		for i, value := range varied.Values {
			if _, err := strconv.ParseFloat(value, 64); err != nil {
				value = text(value)
			}
			if i >= len(keys) || !isTarget(keys[i]) {
				values = append(values, value)
			}
		}
		for _, row := range varied.Rows {
			records = append(records, append(sweepRecord(row), values...))
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

func sweepRecord(row sweep.Row) []string {
	var means, intervals []string
	for _, e := range []sweep.Estimate{row.Measured, row.Serving, row.TotalPowerW, row.EnergyEfficiency} {
		mean, interval := estimate(e, row.Drops)
		means, intervals = append(means, mean), append(intervals, interval)
	}
	waking, wakingInterval := estimate(row.WakingPowerW, row.Drops)
	return slices.Concat(
		[]string{string(row.Method), number(row.TargetSE), strconv.Itoa(row.Drops)}, means, intervals,
		[]string{gapOf(row), strconv.Itoa(row.Infeasible), strconv.Itoa(row.Unproven), waking, wakingInterval, strconv.Itoa(row.Failed)})
}

func estimate(e sweep.Estimate, networks int) (mean, interval string) {
	if networks > 0 {
		mean = number(e.Mean)
	}
	if networks > 1 {
		interval = number(e.CI95)
	}
	return mean, interval
}

func node(s scenario.Scenario, index int, n scenario.Node) []string {
	if !s.HasPlaces() {
		return []string{strconv.Itoa(index), text(n.Name), "", ""}
	}
	metres := func(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
	return []string{strconv.Itoa(index), text(n.Name), metres(n.X), metres(n.Y)}
}

func number(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }

// text puts an apostrophe before a name that a spreadsheet would run as a formula.
func text(name string) string {
	first := strings.IndexAny(name, "=+-@＝＋－＠")
	if first >= 0 && strings.TrimSpace(name[:first]) == "" || strings.IndexAny(name, "\t\r\n") == 0 {
		return "'" + name
	}
	return name
}

func gapOf(row sweep.Row) string {
	if row.Gap == nil {
		return ""
	}
	return number(*row.Gap)
}
