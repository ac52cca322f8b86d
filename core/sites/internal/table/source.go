package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Source is a file, what a person says of how to read it, and then what came of reading it.
type Source struct {
	Name            string
	Data            []byte
	Encoding, Sheet string
	Where           []Filter

	// Text is out of any archive, and decoded. UsedEncoding is "" where the file itself tells it.
	Text, UsedEncoding, UsedSheet string
	// Sheets are those of a workbook that are not hidden.
	Sheets []string
	// Titles and Rows are the start of its table, if it is one.
	Titles []string
	Rows   [][]string
	// Applied are the filters whose columns it has.
	Applied []Filter
	Skipped Skips
	Notes   []string

	fit     func(text string) int
	bestFit int
	// archive is set if the text is KML from an archive, in which it may link to other files.
	archive *archive
}

// Take filters the file's table, samples it and keeps its start.
func (s *Source) Take(t *Table) error {
	t.TakeSample(rowsGlanced)
	s.Titles, s.Rows = t.head()
	applied, notes, err := t.where(s.Where)
	if err == nil {
		s.Titles, s.Rows = t.head()
	}
	s.Applied, s.Notes = applied, append(s.Notes, notes...)
	return err
}

// Note adds to what is told of the reading.
func (s *Source) Note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(s.Notes, note) {
		s.Notes = append(s.Notes, note)
	}
}

// Refuse gives a cause with everything that was assumed or left out, which may explain it.
func (s *Source) Refuse(cause string) error {
	return errors.New(strings.Join(slices.Concat([]string{cause}, s.Notes, s.Skipped.notes()), "; "))
}

// Report puts what was taken first, and the file's name before each note.
func (s *Source) Report(took string) []string {
	notes := slices.Concat([]string{took}, s.Notes, s.Skipped.notes())
	for i := range notes {
		notes[i] = s.Name + ": " + notes[i]
	}
	return notes
}
