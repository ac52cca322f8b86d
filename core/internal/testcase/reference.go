// Package testcase supplies the tests with scenarios: reference cases with known
// answers, and seeded random ones.
package testcase

import (
	"embed"
	"encoding/json"
	"io/fs"
	"math"
	"path"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/scenario"
)

//go:embed testdata/*.json extensions/*.json
var files embed.FS

// Reference is a scenario with answers from an independent implementation. ECOS
// 2.0.10 made every decision on the paper's cone programs, and each optimum
// comes from trying every subset of APs.
type Reference struct {
	Name     string
	File     []byte
	Scenario scenario.Scenario
	Status   string
	Paper    struct {
		Initial, Measured, Sleeps, Serving []int
		Wakes                              []struct {
			User, AP int
			Slacks   []float64
		}
		TransmitPowerW float64 `json:"transmit_power_w"`
		TotalPowerW    float64 `json:"total_power_w"`
	}
	Curve []struct {
		APs            int
		TransmitPowerW float64 `json:"transmit_power_w"`
	}
	// The rest is left out for cases too large for an exhaustive answer.
	Optimal *struct {
		TotalPowerW float64 `json:"total_power_w"`
	}
	MaxMinSE float64 `json:"max_min_se"`
	FirstAP  *struct {
		B []float64
		V [][]float64
	} `json:"first_ap"`
}

// References returns the cases in the paper's model.
func References(t testing.TB) []Reference { return read(t, "testdata") }

// Extensions returns the cases beyond the paper's model. Of the paper's method they have the outcome at most.
func Extensions(t testing.TB) []Reference { return read(t, "extensions") }

func read(t testing.TB, folder string) []Reference {
	t.Helper()
	answers, err := fs.Glob(files, folder+"/*.want.json")
	if err != nil || len(answers) == 0 {
		t.Fatalf("no reference cases: %v", err)
	}
	var cases []Reference
	for _, name := range answers {
		stem := strings.TrimSuffix(name, ".want.json")
		c := Reference{Name: path.Base(stem), File: Must(files.ReadFile(stem + ".json"))}
		c.Scenario = Must(scenario.Parse(c.File))
		if err := json.Unmarshal(Must(files.ReadFile(name)), &c); err != nil {
			t.Fatal(err)
		}
		cases = append(cases, c)
	}
	return cases
}

// Must returns value, and panics on an error in a test's own set-up.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Network returns the default scenario at the given size, target and seed.
func Network(users, aps int, targetSE float64, seed int) scenario.Scenario {
	s := scenario.Default()
	s.Users.Count, s.APs.Count, s.TargetSE, s.Seed = users, aps, targetSE, int64(seed)
	return s
}

// Rows measures every AP of a scenario.
func Rows(s scenario.Scenario) []*channel.Row {
	network := Must(channel.New(s))
	rows := make([]*channel.Row, s.APs.Len())
	for l := range rows {
		rows[l] = network.Measure(l)
	}
	return rows
}

// Near reports whether got is within a relative tolerance of want.
func Near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*math.Abs(want)
}
