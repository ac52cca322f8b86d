package service

import (
	"errors"
	"strings"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
)

type tablesArguments struct {
	Result plan.Result `json:"result"`
}

// csvTables is a result as CSV.
type csvTables struct {
	APs   string `json:"aps"`
	Users string `json:"users"`
}

func tables(c *call, arguments tablesArguments) (csvTables, error) {
	var aps, users strings.Builder
	err := errors.Join(report.APs(&aps, c.scenario, arguments.Result), report.Users(&users, c.scenario, arguments.Result))
	return csvTables{aps.String(), users.String()}, err
}
