package place

import (
	"strings"

	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// titled is a table and the meanings of its titles.
type titled struct {
	*table.Table
	headings []heading
}

func headingsOf(titles []string) []heading {
	headings := make([]heading, len(titles))
	for c, title := range titles {
		headings[c] = readHeading(title)
	}
	return headings
}

func (t *titled) heading(c int) heading {
	if c < 0 || c >= len(t.headings) {
		return heading{}
	}
	return t.headings[c]
}

func (l *List) understand(t *table.Table) *titled {
	headings := headingsOf(t.Titles)
	if l.Survey != nil {
		for _, c := range l.Survey.Claims(t.Titles) {
			headings[c] = heading{}
		}
	}
	return &titled{t, headings}
}

// findTitled returns the table under the first line whose titles name both
// coordinates, or nil. Plain titles anywhere go before those half understood.
func (l *List) findTitled(text string) (loose *titled) {
	for header := range table.Headers(text) {
		if !(&titled{headings: headingsOf(header.Titles)}).titlesNameAPlace() {
			continue
		}
		t := l.understand(header.Table())
		if t.hasPlainPair() && header.Delimiter != ' ' {
			return t
		}
		if _, _, ok := t.titledPair(); ok && loose == nil && len(t.Sample) > 0 {
			loose = t
		}
	}
	return loose
}

// holdsNumbers tells a row's cell from a title.
func holdsNumbers(cell string) bool {
	_, _, form := splitPair(strings.TrimSpace(cell))
	before, after, _ := strings.Cut(cell, ":")
	isClock := strings.TrimRight(before, table.Digits) != before && len(after)-len(strings.TrimLeft(after, table.Digits)) >= 2
	return form != noPair || isMeasure(cell) || isClock
}
