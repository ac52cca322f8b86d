package scenario

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
)

// Traffic is how busy each hour of a day is: Shares if it is set, else the
// profile called Name. The zero value is the profile "earth".
type Traffic struct {
	Name string
	// Shares has a share of the busy hour for each of the 24 hours, from midnight.
	Shares []float64
}

// profiles are in percent, as tmc-calc/mob-traffic-ds reads them off the figures
// of Auer et al. 2011 (EARTH's European day) and Xu et al. 2017 (the others).
var profiles = map[string][24]float64{
	"earth":     {79, 62, 42, 28, 20, 16, 15, 19, 26, 39, 51, 59, 64, 65, 68, 72, 75, 78, 81, 86, 94, 99, 100, 92},
	"office":    {19, 14, 10, 7, 6, 6, 8, 16, 57, 91, 98, 100, 99, 100, 99, 97, 85, 61, 49, 41, 38, 36, 34, 28},
	"transport": {5, 3, 2, 2, 2, 3, 7, 59, 95, 58, 42, 37, 36, 37, 40, 44, 53, 75, 91, 61, 44, 37, 33, 21},
}

var otherNames = map[string]string{"european": "earth", "europe": "earth", "hub": "transport", "transporthub": "transport"}

var shareRange = between(0, 1)

func (t Traffic) name() string {
	if t.Name == "" {
		return "earth"
	}
	return t.Name
}

// Hourly returns the 24 shares.
func (t Traffic) Hourly() []float64 {
	if t.Shares != nil {
		return slices.Clone(t.Shares)
	}
	shares := make([]float64, 24)
	for hour, percent := range profiles[t.name()] {
		shares[hour] = percent / 100
	}
	return shares
}

// MarshalJSON writes the shares, or else the name.
func (t Traffic) MarshalJSON() ([]byte, error) {
	if t.Shares != nil {
		return json.Marshal(t.Shares)
	}
	return json.Marshal(t.name())
}

func refuseTraffic(given string) error {
	return fmt.Errorf("traffic must be earth (a European day), office, transport (a hub), or 24 shares of the busy hour, not %s", given)
}

func (t Traffic) validate() error {
	if t.Shares == nil {
		if _, ok := profiles[t.name()]; !ok {
			return refuseTraffic(input.Quote(t.Name))
		}
		return nil
	}
	if len(t.Shares) != 24 {
		return refuseTraffic(fmt.Sprint(len(t.Shares), " shares"))
	}
	for hour, share := range t.Shares {
		if err := shareRange.check(fmt.Sprintf("traffic[%d]", hour), share); err != nil {
			return err
		}
	}
	if slices.Max(t.Shares) == 0 {
		return errors.New("traffic has no share above 0")
	}
	return nil
}

func parseTraffic(value gjson.Result) (Traffic, error) {
	if value.Type == gjson.String {
		name := strings.NewReplacer(" ", "", "-", "", "_", "").Replace(strings.ToLower(input.Clip(value.Str)))
		if other, ok := otherNames[name]; ok {
			name = other
		}
		if _, ok := profiles[name]; !ok {
			return Traffic{}, refuseTraffic(input.Quote(value.Str))
		}
		if name == (Traffic{}).name() {
			name = ""
		}
		return Traffic{Name: name}, nil
	}
	elements, ok := input.Elements(value, 24)
	if !ok || !value.IsArray() {
		return Traffic{}, refuseTraffic(input.Clip(value.Raw))
	}
	shares := make([]float64, len(elements))
	for hour, element := range elements {
		var err error
		if shares[hour], err = shareRange.number(fmt.Sprintf("traffic[%d]", hour), element); err != nil {
			return Traffic{}, err
		}
	}
	return Traffic{Shares: shares}, nil
}
