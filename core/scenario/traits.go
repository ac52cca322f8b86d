package scenario

import (
	"reflect"
	"slices"
)

// Traits tells what a key bears on. Whatever depends on some keys asks their traits, and keeps no list of its own.
type Traits uint8

// The traits.
const (
	// Layout places the nodes, or gives the gains between them.
	Layout Traits = 1 << iota
	// Radio turns places and gains into an AP's statistics.
	Radio
	// Limits sets which rates some statistics can carry.
	Limits
	// Demand is what the users ask for.
	Demand
	// Price is a figure of the [PowerModel].
	Price
	// Belief changes only what the methods think.
	Belief
	// Daily counts only in a day.
	Daily
	// Secret is kept from every method, which would learn sleeping APs' channels from it.
	Secret
)

// otherKeys are those that take no single number.
var otherKeys = []Parameter{
	{Key: "precoder", traits: Radio, field: func(s *Scenario) any { return &s.Precoder }},
	{Key: "pilot_index", traits: Radio, field: func(s *Scenario) any { return &s.PilotIndex }},
	{Key: "small_cells", traits: Limits | Price, field: func(s *Scenario) any { return &s.SmallCells }},
	{Key: "warm_start", traits: Daily, field: func(s *Scenario) any { return &s.WarmStart }},
	{Key: "traffic", traits: Daily, field: func(s *Scenario) any { return &s.Traffic }},
	{Key: "region", traits: Layout, field: func(s *Scenario) any { return &s.Region }},
	{Key: "shadowing_db", traits: Layout | Secret, field: func(s *Scenario) any { return &s.ShadowingDB }},
	{Key: "survey", traits: Layout | Secret, field: func(s *Scenario) any { return &s.Survey }},
	{Key: "gain_db", traits: Layout | Secret, field: func(s *Scenario) any { return &s.GainDB }},
	{Key: "statistics", traits: Radio | Secret, field: func(s *Scenario) any { return &s.Statistics }},
	{Key: "correlation", traits: Radio | Secret, field: func(s *Scenario) any { return &s.Correlation }},
}

var everyKey = slices.Concat(parameters, otherKeys)

// Has reports whether t has any of the others.
func (t Traits) Has(others Traits) bool { return t&others != 0 }

// TraitsOf returns the traits of a scenario's key, and none for any other word.
func TraitsOf(key string) Traits {
	if i := slices.IndexFunc(everyKey, func(p Parameter) bool { return p.Key == key }); i >= 0 {
		return everyKey[i].traits
	}
	return 0
}

// KeysWithout lists the keys that have none of some traits.
func KeysWithout(traits Traits) (keys []string) {
	for _, p := range everyKey {
		if !p.traits.Has(traits) {
			keys = append(keys, p.Key)
		}
	}
	return keys
}

// Public returns what any method may know of s: it lacks every key that is [Secret].
func (s Scenario) Public() Scenario {
	for _, p := range everyKey {
		if p.traits.Has(Secret) {
			reflect.ValueOf(p.field(&s)).Elem().SetZero()
		}
	}
	return s
}

// WithDefaults returns s with the default of every key that has one of some traits.
func (s Scenario) WithDefaults(traits Traits) Scenario {
	usual := Default()
	for _, p := range everyKey {
		if p.traits.Has(traits) {
			reflect.ValueOf(p.field(&s)).Elem().Set(reflect.ValueOf(p.field(&usual)).Elem())
		}
	}
	return s
}

// Agrees reports whether two scenarios are alike in every key that has one of some traits.
func (s Scenario) Agrees(other Scenario, traits Traits) bool {
	return !slices.ContainsFunc(everyKey, func(p Parameter) bool {
		if !p.traits.Has(traits) {
			return false
		}
		mine, theirs := reflect.ValueOf(p.field(&s)).Elem(), reflect.ValueOf(p.field(&other)).Elem()
		if mine.Type().Comparable() { // a pointer's arrays never change, and may be very large
			return !mine.Equal(theirs)
		}
		return !reflect.DeepEqual(mine.Interface(), theirs.Interface())
	})
}
