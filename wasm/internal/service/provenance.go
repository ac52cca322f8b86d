package service

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites"
)

// provenance holds the parameters that an imported file has set, each with the visitor's own
// value from before. Its keys aps and users also tell that those nodes' places are the file's.
type provenance map[string]float64

// wordsOf numbers the values of the keys that take a word. Links hold these numbers, so their order stays.
var wordsOf = map[string][]string{
	"precoder":    {string(scenario.MR), string(scenario.MRMean), string(scenario.LocalMMSE)},
	"small_cells": {"false", "true"},
	"warm_start":  {"false", "true"},
}

// numbersOf gives each of a scenario's settings as a provenance holds it.
func numbersOf(s scenario.Scenario) provenance {
	numbers := provenance{}
	for _, p := range scenario.Parameters() {
		numbers[p.Key] = p.In(s)
	}
	words := map[string]any{"precoder": s.Complete().Precoder, "small_cells": s.SmallCells, "warm_start": s.WarmStart}
	for key, word := range words {
		numbers[key] = float64(slices.Index(wordsOf[key], fmt.Sprint(word)))
	}
	return numbers
}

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
