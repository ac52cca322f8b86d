package traffic

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/sites/internal/table"
)

var errNoCounts = errors.New("it has no counts: give a row for each time, with a number in it")

// holdsData tells a row's cell from a title.
func holdsData(cell string) bool { return isCount(cell) || isStamp(cell) && table.HasDigit(cell) }

// findTable goes by the columns that a person named, else by a header of times, else by the table's shape.
func findTable(text string, named []string) (*table.Table, error) {
	if numbers, ok := strings.CutPrefix(strings.TrimSpace(text), "["); ok && !table.LooksLikeJSON(text) && strings.HasSuffix(numbers, "]") && !strings.Contains(numbers, "[") {
		text = strings.ReplaceAll(strings.TrimSuffix(numbers, "]"), "\n", " ")
	} else if table.LooksLikeJSON(text) {
		root, text, err := table.JSON(text)
		if err != nil {
			return nil, err
		} else if t := table.OfRecords(text, root); t != nil {
			return t, nil
		}
		// An object of counts by their times, as pandas writes a series.
		var rows strings.Builder
		for time, count := range root.ForEach {
			if count.Type == gjson.Number && holdsData(time.Str) {
				fmt.Fprintf(&rows, "%q\t%s\n", time.Str, count.Raw)
			}
		}
		if rows.Len() > 0 {
			return findTable("time\tcount\n"+rows.String(), named)
		}
		return nil, errors.New("its JSON holds no list of counts or of records")
	}
	if t := table.FindNamed(text, named); t != nil {
		return t, nil
	}
	if t := findTitled(text); t != nil {
		return t, nil
	}
	if t := table.FindByShape(text, holdsData); t != nil {
		return t, nil
	}
	return nil, errNoCounts
}

// findTitled returns the table under the first line that titles a column of times, or is a row of times; or nil.
func findTitled(text string) *table.Table {
	for header := range table.Headers(text) {
		if len(header.Titles) < 2 {
			continue
		}
		if times := timesAcross(header.Titles); times != nil {
			t := header.Table()
			if first := slices.Min(slices.Collect(maps.Keys(times))); t.Mostly(first, isCount) || t.Mostly(first+len(times)/2, isCount) {
				return t
			}
		}
		for c, title := range header.Titles {
			if w := titleWords(title); header.Delimiter != ' ' && (w.nameATime() || w.nameADate()) && !holdsData(title) && !strings.ContainsAny(title, ";\t|") {
				if t := tableUnder(header, c); len(t.Sample) > 0 && holdsData(table.Cell(t.Sample[0], c)) && len(t.Sample[0]) > 1 && t.Mostly(c, holdsData) {
					return t
				}
			}
		}
	}
	return nil
}

var timeUnits = table.WordSet("s ms sec min h hh mm ss hhmm yy yyyy dd mmm d ddthh utc gmt local iso ts")

// tableUnder passes over rows of units. The cell under the times tells such a row from a header below a caption.
func tableUnder(header table.Header, timeAt int) *table.Table {
	return header.TableUnderUnits(func(record []string) bool {
		for c := range record {
			if cell := table.Cell(record, c); holdsData(cell) || cell != "" && table.Cell(header.Titles, c) == "" {
				return false
			}
		}
		return !slices.ContainsFunc(table.Words(strings.ToLower(table.Cell(record, timeAt))), func(word string) bool { return !timeUnits[word] })
	})
}

// fit is 2 for a text whose titles name its times, and 1 for one with times under any titles.
func fit(text string) int {
	if findTitled(text) != nil {
		return 2
	}
	if t := table.FindByShape(text, holdsData); t != nil && slices.ContainsFunc(t.Sample, func(record []string) bool { return slices.ContainsFunc(record, isTime) }) {
		return 1
	}
	return 0
}
