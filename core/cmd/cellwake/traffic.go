package main

import (
	"fmt"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/scenario"
)

// trafficPath returns --traffic if it names a file, and not a profile or shares.
func (in *invocation) trafficPath() string {
	text, _ := in.flags.GetString("traffic")
	if _, _, exists := cutSheet(text); exists {
		if _, err := withNamedTraffic(scenario.Default(), text); err != nil {
			return text
		}
	}
	return ""
}

// withNamedTraffic takes a profile's name or a list of shares.
func withNamedTraffic(s scenario.Scenario, text string) (scenario.Scenario, error) {
	value := "[" + strings.Trim(text, "[]") + "]"
	if !strings.Contains(text, ",") || !gjson.Valid(value) {
		value = string(gjson.AppendJSONString(nil, text))
	}
	s, err := s.Apply([]byte(`{"traffic":` + value + "}"))
	if err != nil && value[0] == '"' {
		err = fmt.Errorf("%w; nor is there such a file", err)
	}
	return s, err
}

// withTraffic takes --traffic. A file is read once, however many scenarios there are.
func (in *invocation) withTraffic(s scenario.Scenario, text string) (scenario.Scenario, error) {
	if in.trafficPath() == "" {
		return withNamedTraffic(s, text)
	}
	if in.traffic.Shares == nil {
		request, err := in.tableRequest(text)
		if err != nil {
			return s, err
		}
		read, notes, err := importAll(request)
		if in.note(notes...); err != nil {
			return s, err
		}
		in.traffic = read.Traffic
	}
	s.Traffic = in.traffic
	return s, nil
}
