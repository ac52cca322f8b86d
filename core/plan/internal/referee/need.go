package referee

import "github.com/cellwake/cellwake/core/scenario"

// Need is what a method must know beyond the statistics that it measures. The zero value is nothing.
type Need int

// The needs.
const (
	// Places is where the APs and users are.
	Places Need = iota + 1
	// Model is the places, and each link's large-scale gain.
	Model
)

// Lack names what is needed and s does not give, or returns "".
func (n Need) Lack(s scenario.Scenario) string {
	switch {
	case n == Model && s.Statistics != nil:
		return "the channel model, which statistics replace"
	case n != 0 && !s.HasPlaces():
		return "places, which " + s.Fixed() + " do not give unless aps and users list them"
	}
	return ""
}
