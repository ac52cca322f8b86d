package table

import (
	"fmt"
	"slices"
	"strings"
)

// mostSkipped ends the reading of a file that is bound to be refused.
const mostSkipped = 1_000_000

// Skips counts what a reader leaves out, by kind.
type Skips []skip

type skip struct {
	what, why string
	count     int
	firstLine int
}

// Add counts one more. Finding a line is slow, so only the first is asked for.
func (all *Skips) Add(what, why string, line func() int) error {
	i := slices.IndexFunc(*all, func(s skip) bool { return s.what == what && s.why == why })
	if i < 0 {
		i, *all = len(*all), append(*all, skip{what: what, why: why, firstLine: line()})
	}
	if (*all)[i].count++; (*all)[i].count > mostSkipped {
		return fmt.Errorf("it has more than the limit of %d %ss %s", mostSkipped, what, why)
	}
	return nil
}

func (all Skips) notes() (notes []string) {
	for _, s := range all {
		notes = append(notes, fmt.Sprintf("skipped %s %s (first at line %d)", Counted(s.count, s.what), s.why, s.firstLine))
	}
	return notes
}

const mostListed = 8

// Listed joins the first few names of many.
func Listed(names []string) string {
	if len(names) > mostListed {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:mostListed], ", "), len(names)-mostListed)
	}
	return strings.Join(names, ", ")
}

// Counted puts a number before a noun.
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
