package traffic

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// chooseCounts takes a total, else columns that are alike but for a number or a day, else the best titled.
func (l *layout) chooseCounts(numeric []int) []int {
	score := func(c int) int {
		switch w := wordsOf(l.Table, c); {
		case w.only(totalWords) || l.isSum(c, numeric):
			return 7
		case w.has(firstCountWords) && w.has(totalWords):
			return 6
		case w.has(firstCountWords):
			return 5
		case !l.varies(c, asText) || l.namesRows(c):
			return 0
		case w.has(totalWords):
			return 4
		case w.has(countWords):
			return 3
		case l.IsIndex(c):
			return 1
		}
		return 2
	}
	best := slices.MaxFunc(numeric, func(a, b int) int { return score(a) - score(b) })
	l.hasLabels = l.hasLabels || slices.ContainsFunc(numeric, func(c int) bool { return c != best && l.namesRows(c) })
	if kind := kindOfTitle(table.Cell(l.Titles, best)); kind != "" && score(best) < 6 {
		return slices.DeleteFunc(slices.Clone(numeric), func(c int) bool { return kindOfTitle(table.Cell(l.Titles, c)) != kind })
	}
	return []int{best}
}

// kindOfTitle is the same for AP1 and AP2, and for Monday and Tuesday. It is "" for a title with no such siblings.
func kindOfTitle(title string) string {
	if isStamp(title) {
		return "a day"
	}
	stem := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, title)
	if !table.HasDigit(title) || stem == "v" || stem == "p" { // R's columns, and percentiles
		return ""
	}
	return "numbered " + stem
}

// isSum reports whether a column is the sum of two or more others, which are all the rest.
func (l *layout) isSum(c int, numeric []int) bool {
	return len(numeric) > 2 && l.varies(c, asText) && !slices.ContainsFunc(l.Sample, func(record []string) bool {
		sum := 0.0
		for _, other := range numeric {
			n, _ := table.Decimal(table.Cell(record, other))
			sum += n
		}
		total, err := table.Decimal(table.Cell(record, c))
		return err != nil || math.Abs(sum-2*total) > 1e-6*total
	})
}

// namesRows reports an identifier under any title: a few values, each met once at each time, and at many times.
func (l *layout) namesRows(c int) bool {
	if l.time == table.None {
		return false
	}
	times, values, pairs := map[string]bool{}, map[string]bool{}, map[[2]string]bool{}
	for _, record := range l.Sample {
		time := table.Cell(record, l.time) + " " + table.Cell(record, l.minute) + l.dateOf(record)
		times[time], values[table.Cell(record, c)], pairs[[2]string{time, table.Cell(record, c)}] = true, true, true
	}
	return len(pairs) == len(l.Sample) && len(times) > 1 && len(values) > 1 && 2*len(l.Sample) > len(times)*len(values)
}
