package report

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/sweep"
)

// Ranking writes rows of one target in the order given, each with its rank. Equal scores share one.
func Ranking(w io.Writer, rows []sweep.Row) error { return csv.NewWriter(w).WriteAll(ranking(rows)) }

// Marks is [Ranking] with two more columns: why each method failed where it did, and the command that repeats the ranking.
func Marks(w io.Writer, rows []sweep.Row, causes map[plan.Method]string, command string) error {
	records := ranking(rows)
	records[0] = append(records[0], "cause", "command")
	for i, row := range rows {
		records[i+1] = append(records[i+1], text(causes[row.Method]), text(command))
	}
	return csv.NewWriter(w).WriteAll(records)
}

func ranking(rows []sweep.Row) [][]string {
	records := [][]string{{"rank", "method", "target_se", "drops", "with_waking_w", "with_waking_w_ci95", "total_power_w", "gap", "measured_aps", "failed"}}
	scores := make([]float64, len(rows))
	for i, row := range rows {
		scores[i] = row.WithWakingW.Mean
	}
	for i, rank := range sweep.Ranks(scores) {
		row := rows[i]
		mean, interval := estimate(row.WithWakingW, row.Drops)
		power, _ := estimate(row.TotalPowerW, row.Drops)
		measured, _ := estimate(row.Measured, row.Drops)
		records = append(records, []string{
			strconv.Itoa(rank), text(string(row.Method)), number(row.TargetSE), strconv.Itoa(row.Drops),
			mean, interval, power, gapOf(row), measured, strconv.Itoa(row.Failed),
		})
	}
	return records
}
