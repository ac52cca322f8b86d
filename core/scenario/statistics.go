package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
)

// Statistics is a channel given outright, in place of the model's: B[l][k] and
// V[l][k][i], as package channel defines them. It must not be changed once it is in use.
type Statistics struct {
	B [][]float64   `json:"b"`
	V [][][]float64 `json:"v"`
	// C is set where users share pilots.
	C *Means `json:"c,omitempty"`
}

// Means is c[l][k][i], the mean of user i's beam at another user k.
type Means struct {
	Re [][][]float64 `json:"re"`
	Im [][][]float64 `json:"im"`
}

var meanRange, varianceRange = between(0, 1e40), between(0, 1e80)

// HasPlaces reports whether the nodes' places go with the channel. Beside Statistics or GainDB only listed ones do.
func (s Scenario) HasPlaces() bool {
	return s.Statistics == nil && s.GainDB == nil || s.APs.List != nil && s.Users.List != nil
}

// Notes tells what a person should know of a valid scenario's Statistics.
func (s Scenario) Notes() (notes []string) {
	if s.Statistics == nil {
		return nil
	}
	// Path gains alone are far under this; a link that anyone would use is far over.
	const faintSNR = 1e-3
	strongest := 0.0
	for _, row := range s.Statistics.B {
		strongest = max(strongest, slices.Max(row))
	}
	if snr := strongest * strongest; snr < faintSNR {
		notes = append(notes, fmt.Sprintf("the statistics look as if they were not divided by the noise: the best link has an SNR of %.2g at 1 W. Divide v by the noise power in watts, and b by its root", snr))
	}
	if s.Survey != nil || s.ShadowingDB != nil || s.GainDB != nil || s.Correlation != nil {
		notes = append(notes, "statistics replace the channel model, so any survey, shadowing_db, gain_db or correlation is not used")
	}
	return notes
}

func (s Scenario) validateStatistics() error {
	t := s.Statistics
	if t == nil {
		return nil
	}
	aps, users := s.APs.Len(), s.Users.Len()
	if len(t.B) != aps || len(t.V) != aps {
		return fmt.Errorf("statistics.b and statistics.v must have a row for each of the %d APs, not %d and %d", aps, len(t.B), len(t.V))
	}
	check := func(values []float64, allowed bounds, format string, indices ...any) error {
		if len(values) != users {
			return fmt.Errorf(format+" must have a value for each of the %d users, not %d", append(indices, users, len(values))...)
		}
		if i := slices.IndexFunc(values, func(value float64) bool { return !allowed.holds(value) }); i >= 0 {
			return allowed.check(fmt.Sprintf(format+"[%d]", append(indices, i)...), values[i])
		}
		return nil
	}
	for l := range aps {
		if err := check(t.B[l], meanRange, "statistics.b[%d]", l); err != nil {
			return err
		}
	}
	checkCube := func(key string, cube [][][]float64, allowed bounds) error {
		if len(cube) != aps {
			return fmt.Errorf("%s must have a row for each of the %d APs, not %d", key, aps, len(cube))
		}
		for l, rows := range cube {
			if len(rows) != users {
				return fmt.Errorf("%s[%d] must have a row for each of the %d users, not %d", key, l, users, len(rows))
			}
			for k, row := range rows {
				if err := check(row, allowed, key+"[%d][%d]", l, k); err != nil {
					return err
				} else if allowed.min < 0 && row[k] != 0 {
					return fmt.Errorf("%s[%d][%d][%[3]d] must be 0, not %g: the mean of a user's own beam is b", key, l, k, row[k])
				}
			}
		}
		return nil
	}
	if err := checkCube("statistics.v", t.V, varianceRange); err != nil || t.C == nil {
		return err
	}
	either := between(-meanRange.max, meanRange.max)
	return cmp.Or(checkCube("statistics.c.re", t.C.Re, either), checkCube("statistics.c.im", t.C.Im, either))
}

// applyStatistics takes L and K from the arrays, unless the nodes are listed or were just counted.
func (s *Scenario) applyStatistics(value gjson.Result, apsGiven, usersGiven bool) error {
	if s.Statistics = nil; absent(value) {
		return nil
	}
	if !value.IsObject() {
		return fmt.Errorf("statistics must be an object with b and v, not %s", input.Clip(value.Raw))
	}
	given, err := members(value, "statistics.", []string{"b", "v", "c"})
	if err != nil {
		return err
	}
	if absent(given["b"]) || absent(given["v"]) {
		return errors.New("statistics needs both b (L×K) and v (L×K×K)")
	}
	b, v := array{key: "statistics.b"}, array{key: "statistics.v"}
	if err := errors.Join(b.read(given["b"], nil), v.read(given["v"], nil)); err != nil {
		return err
	}
	aps, users := sizesOf(b.shape, v.shape)
	s.countNodes(aps, users, apsGiven, usersGiven)
	aps, users = s.APs.Len(), s.Users.Len()
	if err := b.expect("L×K", aps, users); err != nil {
		return err
	}
	if err := v.expect("L×K×K", aps, users, users); err != nil {
		return err
	}
	means, err := parseMeans(given["c"], aps, users)
	s.Statistics = &Statistics{slices.Collect(slices.Chunk(b.values, users)), v.cube(users), means}
	return err
}

func parseMeans(value gjson.Result, aps, users int) (*Means, error) {
	if absent(value) {
		return nil, nil
	}
	if !value.IsObject() || absent(value.Get("re")) || absent(value.Get("im")) {
		return nil, fmt.Errorf("statistics.c must be an object with re and im, each L×K×K, not %s", input.Clip(value.Raw))
	}
	given, err := members(value, "statistics.c.", []string{"re", "im"})
	re, im := array{key: "statistics.c.re"}, array{key: "statistics.c.im"}
	err = cmp.Or(err, re.read(given["re"], nil), im.read(given["im"], nil), re.expect("L×K×K", aps, users, users), im.expect("L×K×K", aps, users, users))
	if err != nil {
		return nil, err
	}
	return &Means{re.cube(users), im.cube(users)}, nil
}

func (a *array) cube(users int) [][][]float64 {
	return slices.Collect(slices.Chunk(slices.Collect(slices.Chunk(a.values, users)), users))
}

// sizesOf returns the likeliest L and K. MATLAB's jsonencode leaves dimensions of 1 out.
func sizesOf(b, v []int) (aps, users int) {
	switch {
	case len(v) == 3 && v[1] == v[2]:
		return v[0], v[1]
	case len(b) >= 2:
		return b[0], b[1]
	case len(b) == 0:
		return 1, 1
	case len(squeeze(v)) > 1:
		return 1, b[0]
	}
	return b[0], 1
}

func squeeze(shape []int) []int {
	return slices.DeleteFunc(slices.Clone(shape), func(length int) bool { return length == 1 })
}

// array is nested lists of numbers, with the last index running fastest in values.
type array struct {
	key    string
	shape  []int
	values []float64
}

// read takes the shape from the first element at each depth, and holds the rest to it.
func (a *array) read(value gjson.Result, at []int) error {
	refuse := func(format string, args ...any) error {
		path := a.key
		for _, i := range at {
			path += fmt.Sprintf("[%d]", i)
		}
		return fmt.Errorf(path+format, args...)
	}
	depth, isFirst := len(at), len(a.values) == 0
	switch {
	case value.Type == gjson.Null:
		return refuse(" must be a number, not null, which is how MATLAB writes NaN and Inf")
	case value.Type == gjson.Number && depth == len(a.shape):
		a.values = append(a.values, value.Num)
		return nil
	case !isFirst && value.IsArray() != (depth < len(a.shape)):
		return refuse(" is %s, which does not fit the shape %s that the array starts with", input.Clip(value.Raw), shapeText(a.shape))
	case !value.IsArray():
		return refuse(" must be a real number, not %s", input.Clip(value.Raw))
	}
	elements, ok := input.Elements(value, MaxAPs)
	if !ok || len(elements) == 0 {
		return refuse(" must list from 1 to %d values", MaxAPs)
	}
	if isFirst {
		a.shape = append(a.shape, len(elements))
	} else if len(elements) != a.shape[depth] {
		return refuse(" has %d values, which does not fit the shape %s that the array starts with", len(elements), shapeText(a.shape))
	}
	at = append(at, 0)
	for i, element := range elements {
		at[depth] = i
		if err := a.read(element, at); err != nil {
			return err
		}
	}
	return nil
}

func (a *array) expect(axes string, shape ...int) error {
	if slices.Equal(a.shape, shape) || len(a.shape) < len(shape) && slices.Equal(squeeze(a.shape), squeeze(shape)) {
		return nil
	}
	hint := ""
	if slices.Equal(slices.Sorted(slices.Values(a.shape)), slices.Sorted(slices.Values(shape))) {
		hint = ": its axes look swapped"
	}
	return fmt.Errorf("%s must be %s, which is %s for %d APs and %d users, not %s%s", a.key, axes, shapeText(shape), shape[0], shape[1], shapeText(a.shape), hint)
}

func shapeText(shape []int) string {
	if len(shape) == 0 {
		return "one number"
	}
	lengths := make([]string, len(shape))
	for i, length := range shape {
		lengths[i] = strconv.Itoa(length)
	}
	return strings.Join(lengths, "×")
}
