package sweep

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
)

// maxValues bounds the targets, and the values of any other setting.
const maxValues = 200

// ParseTargets reads "FROM:TO:STEP", or one target, or a list with commas.
func ParseTargets(text string) (targets []float64, err error) {
	check := func(fields []string) ([]float64, error) {
		var numbers []float64
		for _, field := range fields {
			s, err := scenario.Default().Set("target_se", field)
			if err != nil {
				return nil, err
			}
			numbers = append(numbers, s.TargetSE)
		}
		return numbers, nil
	}
	if !strings.Contains(text, ":") {
		targets, err = check(strings.Split(text, ","))
		slices.Sort(targets)
		return slices.Compact(targets), err
	}
	if _, err := check(strings.Split(text, ":")); err != nil {
		return nil, err
	}
	return parseRange(text, "targets")
}

// ParseValues reads the values of any setting: "FROM:TO:STEP", or a list with commas, which it keeps as they are written.
func ParseValues(text string) (values []string, err error) {
	if strings.Contains(text, ":") {
		numbers, err := parseRange(text, "values")
		for _, number := range numbers {
			values = append(values, strconv.FormatFloat(number, 'f', -1, 64))
		}
		return values, err
	}
	for field := range strings.SplitSeq(text, ",") {
		value := strings.TrimSpace(field)
		switch {
		case value == "":
			return nil, fmt.Errorf("values must be A,B,C or FROM:TO:STEP, with none empty, not %s", input.Quote(text))
		case slices.ContainsFunc(values, func(other string) bool { return isSameValue(value, other) }):
			return nil, fmt.Errorf("the value %s is given twice", input.Clip(value))
		case len(values) == maxValues:
			return nil, errTooMany(text, "values")
		}
		values = append(values, value)
	}
	return values, nil
}

func isSameValue(a, b string) bool {
	x, errA := strconv.ParseFloat(a, 64)
	y, errB := strconv.ParseFloat(b, 64)
	return a == b || errA == nil && errB == nil && x == y
}

func errTooMany(text, noun string) error {
	return fmt.Errorf("%s is more %s than the limit of %d", input.Quote(text), noun, maxValues)
}

func parseRange(text, noun string) ([]float64, error) {
	var parts []float64
	for field := range strings.SplitSeq(strings.ReplaceAll(text, "−", "-"), ":") {
		part, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil || !(math.Abs(part) <= math.MaxFloat64) {
			return nil, fmt.Errorf("%s must be FROM:TO:STEP, all numbers, not %s", noun, input.Quote(text))
		}
		parts = append(parts, part)
	}
	if len(parts) != 3 || parts[1] < parts[0] || parts[2] <= 0 {
		return nil, fmt.Errorf("%s must be FROM:TO:STEP with FROM up to TO and STEP above 0, not %s", noun, input.Quote(text))
	}
	from, to, step := parts[0], parts[1], parts[2]
	if step > to-from && to > 0 && from+to <= step*(1+1e-9) {
		return nil, fmt.Errorf("%s must be FROM:TO:STEP, and %s looks like MATLAB's order: write %g:%g:%g", noun, input.Quote(text), from, step, to)
	}
	steps := math.Floor((to-from)/step + 1e-9)
	if steps >= maxValues {
		return nil, errTooMany(text, noun)
	}
	numbers := make([]float64, int(steps)+1)
	for i := range numbers {
		numbers[i] = from + float64(float64(i)*step)
		if from == math.Trunc(from) && step == math.Trunc(step) {
			continue
		}
		// Twelve digits make 0.1 + 2·0.1 the 0.3 that was meant.
		numbers[i], _ = strconv.ParseFloat(strconv.FormatFloat(numbers[i], 'g', 12, 64), 64)
		if i > 0 && math.Abs(numbers[i]) < 1e-12*step {
			numbers[i] = 0
		}
	}
	return numbers, nil
}
