package service

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/explain"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

type axisArguments struct {
	// With no Key it is the target, and with no Values they lie around the scene's.
	Key    string `json:"key,omitempty"`
	Values string `json:"values,omitempty"`
	// Beside, if set, is a switch. Each value then has a point with it off, and one with it on.
	Beside string `json:"beside,omitempty"`
}

// axis is the points of a figure.
type axis struct {
	Key    string      `json:"key"`
	Values []string    `json:"values"`
	Points []axisPoint `json:"points"`
	// Columns are the keys that the CSV gains.
	Columns []string `json:"columns"`
}

type axisPoint struct {
	Set settings `json:"set"`
	X   float64  `json:"x"`
	// IsOn is the state of the switch.
	IsOn bool `json:"is_on"`
	// RuleAPs is the rule of thumb, where it holds.
	RuleAPs float64 `json:"rule_aps,omitempty"`
}

func axisOf(c *call, a axisArguments) (x axis, err error) {
	const largest = 2e6
	x = axis{Key: cmp.Or(a.Key, "target_se")}
	x.Columns = slices.DeleteFunc([]string{a.Key, a.Beside}, func(key string) bool { return key == "" })
	at := slices.IndexFunc(scenario.Parameters(), func(p scenario.Parameter) bool { return p.Key == x.Key })
	if at < 0 {
		return x, fmt.Errorf("%.40q is no setting that takes a number, so it cannot go along the axis", x.Key)
	}
	parameter := scenario.Parameters()[at]
	if x.Values, err = a.valuesOf(c.scenario, parameter); err != nil {
		return x, err
	}
	scenarios, err := sweep.Vary(c.scenario, x.Key, x.Values, scenario.Scenario.Set)
	if err != nil {
		return x, err
	}
	for i, s := range scenarios {
		value := x.Values[i]
		if s.APs.Len()*s.Users.Len()*s.Users.Len() > largest {
			return x, fmt.Errorf("at %s the network is too large to sweep here, but the cellwake command can", value)
		}
		if a.Beside == "" {
			x.Points = append(x.Points, pointOf(s, parameter, settings{x.Key: value}, false))
			continue
		}
		states := []string{"false", "true"}
		pair, err := sweep.Vary(s, a.Beside, states, scenario.Scenario.Set)
		if err != nil {
			return x, err
		}
		for j, state := range states {
			x.Points = append(x.Points, pointOf(pair[j], parameter, settings{x.Key: value, a.Beside: state}, j == 1))
		}
	}
	return x, nil
}

func pointOf(s scenario.Scenario, along scenario.Parameter, set settings, isOn bool) axisPoint {
	point := axisPoint{Set: set, X: along.In(s), IsOn: isOn}
	if aps, holds := explain.RuleOfThumb(s); holds {
		point.RuleAPs = aps
	}
	return point
}

func (a axisArguments) valuesOf(s scenario.Scenario, p scenario.Parameter) ([]string, error) {
	const mostValues = 40
	if a.Values == "" {
		return valuesAround(s, p)
	}
	values, err := sweep.ParseValues(a.Values)
	if len(values) > mostValues {
		err = fmt.Errorf("a figure takes up to %d values, not %d", mostValues, len(values))
	}
	return values, err
}

// usualValues span what a setting is in practice, for those whose present value tells nothing of that.
var usualValues = map[string][]float64{
	"antennas": {1, 2, 4, 8, 16, 32}, "delta": {1, 2, 4, 6, 8, 10}, "sleep_share": {0, 0.1, 0.2, 0.3, 0.5},
	"angular_spread_deg": {5, 10, 15, 30, 45, 60}, "shadowing_std_db": {0, 2, 4, 6, 8, 12}, "path_loss_exponent": {2, 2.5, 3, 3.5, 4},
	"location_error_m": {0, 10, 30, 60, 100}, "coherence_symbols": {20, 50, 100, 200, 500}, "antenna_w": {0, 0.2, 0.5, 1, 2},
	"fronthaul_w_per_gbps": {0, 0.25, 1, 2, 4}, "central_w": {0, 10, 30, 60, 120}, "pilots": {1, 2, 3, 4, 5, 7, 10},
}

// valuesAround leaves out those that the scene does not allow.
func valuesAround(s scenario.Scenario, p scenario.Parameter) (values []string, err error) {
	present := p.In(s)
	spread := func(at func(step float64) float64, steps ...float64) []float64 {
		for i, step := range steps {
			steps[i], _ = strconv.ParseFloat(strconv.FormatFloat(at(step), 'g', 10, 64), 64)
		}
		return steps
	}
	var numbers []float64
	switch usual := usualValues[p.Key]; {
	case p.Key == "target_se":
		return sweep.ParseValues(sweep.TargetsFor(s.Precoder))
	case usual != nil && (present > 0 || usual[0] == 0):
		numbers = slices.Concat(usual, []float64{present})
	case usual != nil:
		numbers = slices.Clone(usual)
	case p.Key == "users" || p.Key == "aps":
		numbers = spread(func(step float64) float64 { return present + step*max(1, math.Round(present/3)) }, -2, -1, 0, 1, 2, 3)
	case strings.HasPrefix(p.Unit, "dB"):
		numbers = spread(func(step float64) float64 { return present + step }, -10, -5, 0, 5, 10)
	case p.Key == "p_bb_w":
		numbers = spread(func(step float64) float64 { return cmp.Or(present, p.Default) * step }, 0.1, 0.2, 0.5, 1, 2, 5, 10)
	default:
		numbers = spread(func(step float64) float64 { return cmp.Or(present, p.Default, 1) * step }, 0.25, 0.5, 1, 2, 4)
	}
	slices.Sort(numbers)
	for _, number := range slices.Compact(numbers) {
		value := strconv.FormatFloat(number, 'f', -1, 64)
		if _, refusal := s.Set(p.Key, value); refusal == nil {
			values = append(values, value)
		} else {
			err = refusal
		}
	}
	if len(values) > 1 {
		err = nil
	}
	return values, err
}
