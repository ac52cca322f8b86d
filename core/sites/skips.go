package sites

import (
	"fmt"
	"slices"
)

// mostSkipped ends the reading of a file that is bound to be refused.
const mostSkipped = 1_000_000

// skips counts what a reader leaves out, by kind.
type skips []skip

type skip struct {
	what, why string
	count     int
	firstLine int
}

// add counts one more. Finding a line is slow, so only the first is asked for.
func (all *skips) add(what, why string, line func() int) error {
	i := slices.IndexFunc(*all, func(s skip) bool { return s.what == what && s.why == why })
	if i < 0 {
		i, *all = len(*all), append(*all, skip{what: what, why: why, firstLine: line()})
	}
	if (*all)[i].count++; (*all)[i].count > mostSkipped {
		return fmt.Errorf("it has more than the limit of %d %ss %s", mostSkipped, what, why)
	}
	return nil
}

func (all skips) notes() (notes []string) {
	for _, s := range all {
		notes = append(notes, fmt.Sprintf("skipped %s %s (first at line %d)", counted(s.count, s.what), s.why, s.firstLine))
	}
	return notes
}
