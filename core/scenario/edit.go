package scenario

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
)

// Set returns s with one parameter changed to a value given as text, as from a
// flag or a slider. Changing "aps" or "users" adds or drops nodes at the end
// and leaves the rest as they are.
func (s Scenario) Set(key, text string) (Scenario, error) {
	if slices.Contains(wordKeys, key) {
		if err := s.setWord(key, text); err != nil {
			return Scenario{}, err
		}
		return s, nil
	}
	p, ok := findParameter(key)
	if !ok {
		return Scenario{}, unknownKey("", key, scenarioKeys())
	}
	value, err := p.read(key, text)
	if err != nil {
		return Scenario{}, err
	}
	if key == string(AP) && s.Survey != nil {
		if int(value) > len(s.Survey.GainDB) {
			return Scenario{}, errSurveyedAPs
		}
		s.Survey = s.Survey.withRows(s.Survey.GainDB[:int(value)])
		if err := s.resize(AP, int(value)).validateSurvey(); err != nil {
			return Scenario{}, err
		}
	}
	if c := s.Correlation; key == "antennas" && c != nil && int(value) != c.antennas {
		return Scenario{}, fmt.Errorf("your own covariances are for %d antennas, so that number cannot change", c.antennas)
	}
	if kind := Kind(key); kind != AP && kind != User {
		s.assign(p, value)
	} else if s.Fixed() != "" && int(value) != s.nodes(kind).Len() {
		return Scenario{}, s.errFixedNodes()
	} else {
		s = s.resize(kind, int(value))
	}
	if err := s.validateCoherence(); err != nil {
		return Scenario{}, err
	}
	return s, nil
}

// wordKeys take a word, not a number.
var wordKeys = []string{"precoder", "warm_start", "small_cells"}

func (s *Scenario) setWord(key, text string) (err error) {
	if key == "precoder" {
		s.Precoder, err = readPrecoder(text)
		return err
	}
	isOn := &s.WarmStart
	if key == "small_cells" {
		isOn = &s.SmallCells
	}
	if *isOn, err = strconv.ParseBool(strings.TrimSpace(text)); err != nil {
		return fmt.Errorf("%s must be true or false, not %s", key, input.Quote(text))
	}
	return nil
}

func (s *Scenario) assign(p Parameter, value float64) {
	*s = s.Complete()
	if p.Key == "area_m" {
		s.Region = nil
	}
	if p.Key == "pilots" && int(value) != s.Pilots {
		s.PilotIndex = nil
	}
	p.store(s, value)
}

func (s Scenario) resize(kind Kind, count int) Scenario {
	nodes := s.nodes(kind)
	if nodes.List == nil {
		*nodes = Nodes{Count: count}
	} else {
		list := slices.Clone(nodes.List[:min(count, len(nodes.List))])
		used := map[int]bool{}
		for i := range list {
			used[nodes.seedIndex(i)] = true
		}
		for index := len(list); len(list) < count; index++ {
			if !used[index] {
				list = append(list, s.drawNode(kind, index).drawnAs(index, len(list)))
			}
		}
		*nodes = Nodes{List: list}
	}
	s.fitShadowing()
	s.fitPilots()
	return s
}

// drawnAs returns the node as it must be listed at position to be drawn under index.
func (n Node) drawnAs(index, position int) Node {
	n.SeedIndex = nil
	if index != position {
		n.SeedIndex = &index
	}
	return n
}

// fitShadowing cuts or extends explicit shadowing to the nodes, drawing what is new.
func (s *Scenario) fitShadowing() {
	old := s.ShadowingDB
	if old == nil {
		return
	}
	s.ShadowingDB = nil
	fitted := make([][]float64, s.APs.Len())
	for l := range fitted {
		fitted[l] = make([]float64, s.Users.Len())
		for k := range fitted[l] {
			fitted[l][k] = s.Shadowing(l, k)
		}
		if l < len(old) {
			copy(fitted[l], old[l])
		}
	}
	s.ShadowingDB = fitted
}

// Add returns s with one more AP or user, placed from the seed.
func (s Scenario) Add(kind Kind) (Scenario, error) {
	return s.Set(string(kind), fmt.Sprint(s.nodes(kind).Len()+1))
}

// Remove returns s without one AP or user. Every other link stays as it was.
func (s Scenario) Remove(kind Kind, index int) (Scenario, error) {
	if err := s.checkIndex(kind, index); err != nil {
		return Scenario{}, err
	}
	if s.Fixed() != "" {
		return Scenario{}, s.errFixedNodes()
	}
	nodes := s.nodes(kind)
	list := slices.Delete(s.Place(kind), index, index+1)
	for i := index; i < len(list); i++ {
		list[i] = list[i].drawnAs(nodes.seedIndex(i+1), i)
	}
	*nodes = Nodes{List: list}

	s.ShadowingDB = slices.Clone(s.ShadowingDB)
	if kind == User && s.PilotIndex != nil {
		s.PilotIndex = slices.Concat(s.PilotIndex[:index], s.PilotIndex[index+1:])
	}
	if kind == User {
		for l, row := range s.ShadowingDB {
			s.ShadowingDB[l] = slices.Concat(row[:index], row[index+1:])
		}
	} else if s.ShadowingDB != nil {
		s.ShadowingDB = slices.Delete(s.ShadowingDB, index, index+1)
	} else if s.Survey != nil {
		s.Survey = s.Survey.withRows(slices.Concat(s.Survey.GainDB[:index], s.Survey.GainDB[index+1:]))
	}
	return s, s.Validate()
}

// Move returns s with one AP or user at another place.
func (s Scenario) Move(kind Kind, index int, x, y float64) (Scenario, error) {
	if s.Fixed() != "" {
		return Scenario{}, s.errFixedNodes()
	}
	if kind == AP && s.Survey != nil {
		return Scenario{}, errSurveyedAPs
	}
	return s.change(kind, index, func(n *Node) { n.X, n.Y = x, y })
}

// SetTarget returns s with one user's own target, given as text. Blank text
// gives the user the scenario's target again.
func (s Scenario) SetTarget(user int, text string) (Scenario, error) {
	var target float64
	if strings.TrimSpace(text) != "" {
		var err error
		if target, err = targetRange.read("target_se", text); err != nil {
			return Scenario{}, err
		}
	}
	return s.change(User, user, func(n *Node) { n.TargetSE = target })
}

func (s Scenario) change(kind Kind, index int, edit func(*Node)) (Scenario, error) {
	if err := s.checkIndex(kind, index); err != nil {
		return Scenario{}, err
	}
	list := s.Place(kind)
	edit(&list[index])
	*s.nodes(kind) = Nodes{List: list}
	return s, s.Validate()
}

func (s Scenario) checkIndex(kind Kind, index int) error {
	return whole(0, float64(s.nodes(kind).Len()-1)).check("an index into "+string(kind), float64(index))
}
