package service

import (
	"fmt"
	"maps"
	"slices"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites"
)

// provenance holds the parameters that an imported file has set, each with the visitor's own
// value from before. Its keys aps and users also tell that those nodes' places are the file's.
type provenance map[string]float64

func (p provenance) has(kind scenario.Kind) bool {
	_, found := p[string(kind)]
	return found
}

// hasImportedAPs also knows them by their region or survey, in links that have no provenance.
func (p provenance) hasImportedAPs(s scenario.Scenario) bool {
	return s.APs.List != nil && (p.has(scenario.AP) || s.Region != nil || s.Survey != nil)
}

// withoutFile takes back the settings of the file that a request replaces, and returns what is left of the provenance.
func (p provenance) withoutFile(r *sites.Request) (left provenance, err error) {
	left = provenance{}
	maps.Copy(left, p)
	if r.APs == nil && r.Survey == nil && r.Channel == nil {
		return left, nil
	}
	s := &r.Base
	usersGo := r.APs != nil || s.Fixed() != ""
	s.GainDB, s.Correlation, s.Statistics = nil, nil, nil
	block := s.CoherenceSymbols // which is held against the users and the pilots once both are back
	if s.CoherenceSymbols = 0; usersGo {
		s.PilotIndex = nil
	}
	for _, key := range slices.Sorted(maps.Keys(p)) {
		// A survey may be for the APs on the map, and any other file brings its own.
		if key == string(scenario.AP) || key == string(scenario.User) && !usersGo {
			continue
		}
		if key == "coherence_symbols" {
			block = int(p[key])
		} else if *s, err = s.Apply(fmt.Appendf(nil, "{%q: %v}", key, p[key])); err != nil {
			return nil, err
		}
		delete(left, key)
	}
	s.CoherenceSymbols = block
	return left, nil
}

// with adds what some files have stated in taking one scenario to another.
func (p provenance) with(previews []sites.Preview, before, after scenario.Scenario) provenance {
	var stated []string
	for _, preview := range previews {
		if stated = append(stated, preview.Stated...); preview.IsScenario {
			clear(p)
			stated = tiedToChannel(after)
		}
	}
	for _, parameter := range scenario.Parameters() {
		if _, isKept := p[parameter.Key]; !isKept && slices.Contains(stated, parameter.Key) {
			p[parameter.Key] = parameter.In(before)
		}
	}
	return p
}

// tiedToChannel lists the keys of a scenario file that belong to its sites or its channel. The rest are its author's own settings.
func tiedToChannel(s scenario.Scenario) (keys []string) {
	if s.APs.List != nil || s.Fixed() != "" {
		keys = append(keys, "aps")
	}
	if s.Fixed() != "" {
		keys = append(keys, "users")
	}
	if s.Correlation != nil {
		keys = append(keys, "antennas")
	}
	return keys
}
