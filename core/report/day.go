package report

import (
	"encoding/csv"
	"io"
	"maps"
	"slices"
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
			"total_power_w", "waking_power_w", "always_on_w", "floor_w", "floor_proven", "short_later",
		})
	}
	for _, method := range inOrder(m.Plans) {
		if p, ok := m.Plans[method]; ok {
			records = append(records, []string{
				strconv.Itoa(m.Decision), number(m.Hour), strconv.Itoa(m.Scenario.Users.Len()), string(method), string(p.Status),
				strconv.Itoa(len(p.Measured)), strconv.Itoa(len(p.Serving)), strconv.Itoa(len(p.Woken)),
				number(p.TotalPowerW), number(p.WakingPowerW), number(m.AlwaysOnW), number(m.FloorW), strconv.FormatBool(m.FloorProven), strconv.FormatBool(p.ShortLater),
			})
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

// inOrder lists the built-in methods in their order, and then the others by name.
func inOrder(plans map[plan.Method]day.Plan) (methods []plan.Method) {
	for _, d := range plan.Builtin() {
		methods = append(methods, d.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(plans)) {
		if !slices.Contains(methods, name) {
			methods = append(methods, name)
		}
	}
	return methods
}
