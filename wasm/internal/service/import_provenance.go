//go:build !noimport

package service

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites"
)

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
		var value any = p[key]
		if words := wordsOf[key]; words != nil {
			value = strconv.Quote(words[max(0, min(int(p[key]), len(words)-1))])
		}
		if key == "coherence_symbols" {
			block = int(p[key])
		} else if *s, err = s.Apply(fmt.Appendf(nil, "{%q: %v}", key, value)); err != nil {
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
			stated = tiedToChannel(before, after)
		}
	}
	for key, own := range numbersOf(before) {
		if _, isKept := p[key]; !isKept && slices.Contains(stated, key) {
			p[key] = own
		}
	}
	return p
}

// tiedToChannel lists the keys of a scenario file that go when another file takes its place. Beside gains of its own,
// that is every setting that it changed, as with the file that they came from. Otherwise they are the visitor's now.
func tiedToChannel(before, file scenario.Scenario) (keys []string) {
	if file.APs.List != nil || file.Fixed() != "" {
		keys = append(keys, "aps")
	}
	if file.Fixed() != "" {
		keys = append(keys, "users")
	}
	own := numbersOf(before)
	for key, value := range numbersOf(file) {
		if value != own[key] && key != "users" && (file.Fixed() != "" || file.Survey != nil) {
			keys = append(keys, key)
		}
	}
	return keys
}
