package service

import (
	"fmt"
	"slices"

	"github.com/cellwake/cellwake/core/scenario"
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
