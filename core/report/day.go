package report

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/plan"
)

// Moment writes a row for each method at one decision of a day, under a header if it is the first.
func Moment(w io.Writer, m day.Moment) error {
	var records [][]string
	if m.Decision == 0 {
		records = append(records, []string{
			"decision", "hour", "users", "method", "status", "measured_aps", "serving_aps", "wakes",
			"total_power_w", "waking_power_w", "always_on_w", "floor_w", "floor_proven",
		})
	}
	for _, method := range plan.Methods() {
		if p, ok := m.Plans[method]; ok {
			records = append(records, []string{
				strconv.Itoa(m.Decision), number(m.Hour), strconv.Itoa(m.Scenario.Users.Len()), string(method), string(p.Status),
				strconv.Itoa(len(p.Measured)), strconv.Itoa(len(p.Serving)), strconv.Itoa(len(p.Woken)),
				number(p.TotalPowerW), number(p.WakingPowerW), number(m.AlwaysOnW), number(m.FloorW), strconv.FormatBool(m.FloorProven),
			})
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}
