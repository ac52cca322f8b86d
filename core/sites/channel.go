package sites

import (
	"bytes"
	"fmt"

	"github.com/cellwake/cellwake/core/internal/statsfile"
	"github.com/cellwake/cellwake/core/scenario"
)

// ChannelOptions overrule what a file of arrays suggests.
type ChannelOptions struct {
	// Arrays names the array for any of the roles gain, covariance, aps, users, cells, b, v and c,
	// or the variable for a setting, by its key.
	Arrays map[string]string `json:"arrays,omitempty"`
	// Unit is db, linear, loss-db, db-over-noise, linear-over-noise or linear-over-noise-w.
	Unit string `json:"unit,omitempty"`
	// Axes are the gains', in order, from setup, ap, user, y and x.
	Axes []string `json:"axes,omitempty"`
	// Settings, as text by their keys, overrule those that the file states. Any other key is ignored.
	Settings map[string]string `json:"settings,omitempty"`
	// Setup is the one to take, from 0.
	Setup int `json:"setup,omitempty"`
	// Statistics asks for the arrays b and v, whatever else the file holds.
	Statistics bool `json:"statistics,omitempty"`
}

// Setups is the networks of a file of arrays. It is safe for concurrent use.
type Setups struct {
	// Count is 1 for a radio map or statistics.
	Count int
	// Statistics is the file's b and v as JSON, if that is what it holds.
	Statistics string

	name         string
	isPlacedLast bool
	apply        func(s scenario.Scenario, setup int) (scenario.Scenario, error)
}

// Apply returns s with one setup's gains, covariances and places in place of its own.
func (all *Setups) Apply(s scenario.Scenario, setup int) (_ scenario.Scenario, err error) {
	if all.Statistics == "" || setup != 0 {
		s, err = all.apply(s, setup)
	} else {
		s, err = withStatistics(s, all.Statistics)
	}
	if err != nil {
		return s, fmt.Errorf("%s: %w", all.name, err)
	}
	return s, nil
}

// InSweep is [Setups.Apply] for a network among many: its seed is raised by its number, and it has places only if all have.
func (all *Setups) InSweep(s scenario.Scenario, setup int) (_ scenario.Scenario, err error) {
	s, err = all.Apply(s, setup)
	if s.Seed += int64(setup); all.isPlacedLast {
		s.APs, s.Users, s.Region = scenario.Nodes{Count: s.APs.Len()}, scenario.Nodes{Count: s.Users.Len()}, nil
	}
	return s, err
}

// withStatistics keeps the places of s where they go with the arrays.
func withStatistics(s scenario.Scenario, text string) (scenario.Scenario, error) {
	s.Survey, s.ShadowingDB, s.GainDB, s.Correlation, s.PilotIndex = nil, nil, nil, nil, nil
	given, err := statsfile.Apply(s, text, false, false)
	if err != nil && (s.APs.List != nil || s.Users.List != nil) {
		usual := scenario.Default()
		s.APs, s.Users, s.Region, s.Statistics = usual.APs, usual.Users, nil, nil
		return statsfile.Apply(s, text, false, false)
	}
	return given, err
}

// HoldsArrays reports whether a file starts as MATLAB's, Octave's or numpy's do, or as HDF5, NetCDF or a pickle.
func HoldsArrays(data []byte) bool {
	for _, start := range []string{"MATLAB ", "\x93NUMPY", "\x89HDF", "CDF\x01", "CDF\x02", "# Created by Octave", "Octave-1-", "\x80\x03", "\x80\x04", "\x80\x05"} {
		if bytes.HasPrefix(data, []byte(start)) {
			return true
		}
	}
	start := data[:min(len(data), 256)] // which has an archive's first name
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) && (bytes.Contains(start, []byte(".npy")) || bytes.Contains(start, []byte("data.pkl")))
}
