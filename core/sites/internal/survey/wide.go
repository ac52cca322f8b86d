package survey

import (
	"fmt"
	"slices"

	"github.com/cellwake/cellwake/core/sites/internal/place"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// findWide takes a table with a column for each AP.
func (r *Reader) findWide(rows *place.Rows) (*form, error) {
	titles := rows.WithoutPlace(rows.Titles)
	d, _ := r.bestDirectory(titles)
	assigned, err := r.assign(d, titles)
	if err != nil {
		return nil, fmt.Errorf("the column %w", err)
	}
	kept, missing := r.keep(d, assigned, "column")
	if kept == 0 {
		return nil, fmt.Errorf("no column is titled with the name of an AP in %s (%s), or holds such names: a survey has a column of levels for each AP, or a row for each reading",
			r.APs.Name, table.Listed(missing))
	}
	columns := make([]int, kept)
	for c, ap := range assigned {
		if ap == table.None {
			continue
		}
		if other := slices.Index(assigned, ap); other < c {
			return nil, fmt.Errorf("the columns %s and %s are for the same AP: remove one", rows.Title(other), rows.Title(c))
		}
		if columns[ap] = c; hasWord(titles[c], linearWords) && !hasWord(r.APs.Sites[ap].Name, linearWords) {
			return nil, fmt.Errorf("%s: %w", rows.Title(c), errLinear)
		}
	}
	if unused := rows.Unused(columns...); len(unused) > 0 {
		r.list.Note("ignored %s that no AP is named for: %s", table.Counted(len(unused), "column"), table.Listed(unused))
	}
	return &form{levelAt: columns, nameAt: table.None}, nil
}
