package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
)

// Parse reads a scenario file. Keys left out take their defaults. The error
// names the key at fault and what it allows.
func Parse(data []byte) (Scenario, error) { return Default().Apply(data) }

// Apply returns s with the keys of a JSON object, read as in a file. Explicit
// shadowing is dropped once the nodes it was for are replaced, and the region
// once an area is given.
func (s Scenario) Apply(data []byte) (Scenario, error) {
	text, _, err := input.Text(data)
	if err != nil {
		return Scenario{}, err
	}
	root, err := input.JSON(text)
	if err != nil {
		return Scenario{}, err
	}
	if !root.IsObject() {
		return Scenario{}, errors.New(`a scenario must be a JSON object, such as {"users": 7, "aps": 15}`)
	}
	// First, since a newer file may well have keys unknown here.
	if err := checkVersion(root.Get("version")); err != nil {
		return Scenario{}, err
	}
	given, err := members(root, "", scenarioKeys())
	if err != nil {
		return Scenario{}, err
	}
	apsBefore := s.APs.List
	for _, p := range parameters {
		if value, ok := given[p.Key]; ok {
			if err := s.applyParameter(p, value); err != nil {
				return Scenario{}, err
			}
		}
	}
	for _, key := range wordKeys {
		if value, ok := given[key]; ok {
			if err := s.setWord(key, cmp.Or(value.Str, value.Raw)); err != nil {
				return Scenario{}, err
			}
		}
	}
	if value, ok := given["statistics"]; ok {
		if err := s.applyStatistics(value, given["aps"].Exists(), given["users"].Exists()); err != nil {
			return Scenario{}, err
		}
	}
	if value, ok := given["gain_db"]; ok {
		if err := s.applyGains(value, given["aps"].Exists(), given["users"].Exists()); err != nil {
			return Scenario{}, err
		}
	}
	if value, ok := given["correlation"]; ok {
		if err := s.applyCorrelation(value, given["aps"].Exists(), given["users"].Exists(), given["antennas"].Exists()); err != nil {
			return Scenario{}, err
		}
	}
	if value, ok := given["pilot_index"]; ok {
		if err := s.applyPilotIndex(value, given["pilots"].Exists()); err != nil {
			return Scenario{}, err
		}
	} else if len(s.PilotIndex) != s.Users.Len() || given["users"].Type == gjson.Number {
		s.PilotIndex = nil // which was for other users
	}
	if value, ok := given["region"]; ok {
		if s.Region, err = parseRegion(value); err != nil {
			return Scenario{}, err
		}
	}
	if value, ok := given["shadowing_db"]; ok {
		if s.ShadowingDB, err = parseShadowing(value, s.APs.Len()); err != nil {
			return Scenario{}, err
		}
	}
	if value, ok := given["traffic"]; ok {
		if s.Traffic, err = parseTraffic(value); err != nil {
			return Scenario{}, err
		}
	}
	if value, ok := given["survey"]; ok {
		if s.Survey, err = parseSurvey(value, s.APs.Len()); err != nil {
			return Scenario{}, err
		}
	} else if s.Survey != nil && !samePlaces(s.APs.List, apsBefore) {
		return Scenario{}, fmt.Errorf("%w; give survey too, or null to drop it", errSurveyedAPs)
	}
	return s, s.Validate()
}

func scenarioKeys() []string { return append([]string{"version"}, KeysWithout(0)...) }

func checkVersion(version gjson.Result) error {
	switch {
	case !version.Exists(), version.Type == gjson.Number && version.Num == formatVersion:
		return nil
	case version.Type == gjson.Number && version.Num > formatVersion:
		return fmt.Errorf("version %s is newer than this cellwake, which reads version %d: update cellwake", input.Clip(version.Raw), formatVersion)
	}
	return fmt.Errorf("version must be %d, not %s", formatVersion, input.Clip(version.Raw))
}

func (s *Scenario) applyParameter(p Parameter, value gjson.Result) error {
	nodes, isNodes := p.field(s).(*Nodes)
	if isNodes && value.Type == gjson.JSON {
		list, err := parseNodes(p, value)
		if len(list) != nodes.Len() {
			s.ShadowingDB = nil
		}
		*nodes = Nodes{List: list}
		return err
	}
	number, err := p.number(p.Key, value)
	if err != nil {
		return err
	}
	if isNodes {
		s.ShadowingDB = nil
	}
	s.assign(p, number)
	return nil
}

// members returns an object's values by key, refusing unknown and repeated keys.
func members(object gjson.Result, path string, known []string) (map[string]gjson.Result, error) {
	values := map[string]gjson.Result{}
	for key, value := range object.ForEach {
		if !slices.Contains(known, key.Str) {
			return nil, unknownKey(path, key.Str, known)
		}
		if _, repeated := values[key.Str]; repeated {
			return nil, fmt.Errorf("%s%s is given twice", path, key.Str)
		}
		values[key.Str] = value
	}
	return values, nil
}

func unknownKey(path, key string, known []string) error {
	return fmt.Errorf("unknown key %s: did you mean %q?", input.Quote(path+key), input.Nearest(key, known))
}

func (b bounds) number(key string, value gjson.Result) (float64, error) {
	if !value.Exists() {
		return 0, fmt.Errorf("%s is missing: it must be %s", key, b.describe())
	}
	if value.Type != gjson.Number || !b.holds(value.Num) {
		return 0, b.refuse(key, input.Clip(value.Raw))
	}
	return value.Num, nil
}

// absent also knows MATLAB's ways to write an unset field: null and [].
func absent(value gjson.Result) bool {
	return value.Type == gjson.Null || value.IsArray() && !value.Get("0").Exists()
}

func parseNodes(p Parameter, value gjson.Result) ([]Node, error) {
	elements, ok := input.Elements(value, int(p.max))
	if !ok {
		return nil, fmt.Errorf("%s lists more than the limit of %.0f", p.Key, p.max)
	}
	if len(elements) == 0 {
		return nil, fmt.Errorf("%s must list from 1 to %.0f places, not none", p.Key, p.max)
	}
	list := make([]Node, len(elements))
	for i, element := range elements {
		var err error
		if list[i], err = parseNode(Kind(p.Key), fmt.Sprintf("%s[%d]", p.Key, i), element); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// parsePoint also returns the object's members, which may have the other keys.
func parsePoint(path string, value gjson.Result, otherKeys ...string) (p Point, given map[string]gjson.Result, err error) {
	if !value.IsObject() {
		return p, nil, fmt.Errorf(`%s must be a place such as {"x": 10, "y": 20}, not %s`, path, input.Clip(value.Raw))
	}
	if given, err = members(value, path+".", append([]string{"x", "y"}, otherKeys...)); err != nil {
		return p, nil, err
	}
	if p.X, err = coordinateRange.number(path+".x", given["x"]); err == nil {
		p.Y, err = coordinateRange.number(path+".y", given["y"])
	}
	return p, given, err
}

func parseNode(kind Kind, path string, value gjson.Result) (node Node, err error) {
	otherKeys := []string{"name", "seed_index"}
	if kind == User {
		otherKeys = append(otherKeys, "target_se")
	}
	place, given, err := parsePoint(path, value, otherKeys...)
	if err != nil {
		return node, err
	}
	node.X, node.Y = place.X, place.Y
	if name := given["name"]; !absent(name) {
		if name.Type != gjson.String {
			return node, fmt.Errorf("%s.name must be text, not %s", path, input.Clip(name.Raw))
		}
		node.Name = strings.Clone(name.Str)
	}
	if target := given["target_se"]; !absent(target) {
		if node.TargetSE, err = targetRange.number(path+".target_se", target); err != nil {
			return node, err
		}
	}
	if index := given["seed_index"]; !absent(index) {
		number, err := seedIndexRange.number(path+".seed_index", index)
		if err != nil {
			return node, err
		}
		node.SeedIndex = new(int(number))
	}
	return node, nil
}

func parseRegion(value gjson.Result) (*Region, error) {
	if absent(value) {
		return nil, nil
	}
	if !value.IsObject() {
		return nil, fmt.Errorf("region must be an object with x, y, width and height, not %s", input.Clip(value.Raw))
	}
	given, err := members(value, "region.", []string{"x", "y", "width", "height"})
	if err != nil {
		return nil, err
	}
	region := new(Region)
	for _, f := range region.fields() {
		if *f.value, err = f.allowed.number("region."+f.key, given[f.key]); err != nil {
			return nil, err
		}
	}
	return region, nil
}

func parseShadowing(value gjson.Result, aps int) ([][]float64, error) {
	if absent(value) {
		return nil, nil
	}
	return matrixShape{key: "shadowing_db", rows: aps, mostRows: MaxAPs, mostColumns: MaxUsers, columnNoun: "users", allowed: shadowingRange}.parse(value)
}
