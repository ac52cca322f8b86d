package day

import (
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
)

func TestPilotsAreGivenOutAtEachDecisionAndHoldUntilTheNext(t *testing.T) {
	c := Config{Scenario: testcase.Network(7, 15, 1, 3), Decisions: 40}
	c.Scenario.Pilots, c.Scenario.IntervalS = 3, 60
	for m := range c.Moments(t.Context(), Part{To: c.Decisions}) {
		byTheRule := m.Scenario
		byTheRule.PilotIndex = nil
		if want := byTheRule.UserPilots(); !slices.Equal(m.Scenario.PilotIndex, want) || !slices.Equal(m.Later.PilotIndex, want) {
			t.Errorf("decision %d has %v and later %v, want %v", m.Decision, m.Scenario.PilotIndex, m.Later.PilotIndex, want)
		}
	}
}
