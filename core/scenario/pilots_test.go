package scenario_test

import (
	"fmt"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/link"
	"github.com/cellwake/cellwake/core/scenario"
)

const inARow = `"users": [{"x": 0, "y": 0}, {"x": 10, "y": 0}, {"x": 1, "y": 0}, {"x": 20, "y": 0}, {"x": 10.5, "y": 0}]`

func TestEachUsersPilot(t *testing.T) {
	for file, want := range map[string]string{
		`{"users": 3}`:                                     "0 [0 1 2]",
		`{"users": 3, "pilots": 900}`:                      "900 [0 1 2]",
		`{"pilots": 2, ` + inARow + `}`:                    "2 [0 1 1 0 0]",
		`{"pilots": 2, "gain_db": [[-90, -90, -90]]}`:      "2 [0 1 0]",
		`{"users": 3, "pilot_index": [2, 0, 2]}`:           "3 [2 0 2]",
		`{"users": 1, "pilots": 4, "pilot_index": 3}`:      "4 [3]",
		`{"users": 2, "pilots": 0, "pilot_index": [0, 1]}`: "0 [0 1]",
	} {
		s := testcase.Must(scenario.Parse([]byte(file)))
		reopened, ignored := link.Decode(testcase.Must(link.Encode(s)))
		if got := fmt.Sprint(s.Pilots, reopened.UserPilots()); got != want || ignored != nil {
			t.Errorf("%s: got %s, %v", file, got, ignored)
		}
	}
}

func TestListedPilotsFollowTheirUsers(t *testing.T) {
	s := testcase.Must(scenario.Parse([]byte(`{"pilots": 3, "pilot_index": [2, 2, 0, 0, 2], ` + inARow + `}`)))
	for want, edited := range map[string]scenario.Scenario{
		"[2 2]":         testcase.Must(s.Set("users", "2")),
		"[2 2 0 0 2 1]": testcase.Must(s.Add(scenario.User)),
		"[2 0 0 2]":     testcase.Must(s.Remove(scenario.User, 0)),
		"[2 2 0 0 2]":   testcase.Must(s.Set("pilots", "3")),
		"[]":            testcase.Must(s.Set("pilots", "4")),
	} {
		if got := fmt.Sprint(edited.PilotIndex); got != want || edited.Validate() != nil {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestBadPilotsAreRefused(t *testing.T) {
	for file, want := range map[string]string{
		`{"users": 2, "pilots": 2, "pilot_index": [1, 2]}`:          "numbered from 0",
		`{"users": 2, "pilots": 2, "pilot_index": [1]}`:             "each of the 2 users",
		`{"users": 2, "pilots": 0, "pilot_index": [0, 0]}`:          "needs pilots",
		`{"users": 2, "pilot_index": [0, 0.5]}`:                     "pilot_index[1]",
		`{"users": 2, "pilots": 9, "coherence_symbols": 9}`:         "above the number of pilots",
		`{"small_cells": "perhaps"}`:                                "true or false",
		`{"statistics": {"b": 1, "v": 1, "c": {"re": 1}}}`:          "re and im",
		`{"statistics": {"b": 1, "v": 1, "c": {"re": 1, "im": 0}}}`: "must be 0",
	} {
		_, err := scenario.Parse([]byte(file))
		testcase.WantError(t, err, want)
	}
}
