package sweep

import (
	"fmt"
	"slices"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
)

// Vary returns a valid scenario for each value of a key, or an error that names the value at fault. It refuses
// a key that could change nothing. set is [scenario.Scenario.Set], unless the caller has more to do for a value,
// such as reading the file that it names.
func Vary(
	s scenario.Scenario, key string, values []string,
	set func(s scenario.Scenario, key, value string) (scenario.Scenario, error),
) (varied []scenario.Scenario, err error) {
	for _, value := range values {
		at, err := set(s, key, value)
		if err == nil {
			if err := CheckVaried(at, key); err != nil {
				return nil, err
			}
			err = at.Validate()
		}
		if err != nil {
			return nil, fmt.Errorf("%s=%s: %w", key, input.Clip(value), err)
		}
		varied = append(varied, at)
	}
	return varied, nil
}

// CheckVaried returns an error if what s lists outright has fixed all that a key would change.
func CheckVaried(s scenario.Scenario, key string) error {
	why := s.Idle(key)
	followsTarget := func(user scenario.Node) bool { return user.TargetSE == 0 }
	if key == "target_se" && s.Users.List != nil && !slices.ContainsFunc(s.Users.List, followsTarget) {
		why = "every user has a target of its own"
	}
	if why == "" || why == scenario.Default().Idle(key) {
		return nil
	}
	return fmt.Errorf("%s cannot be varied here: %s", key, why)
}
