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

	Document Document
	// Titles and Rows are the start of its table, if it is one.
	Titles []string
	Rows   [][]string
	// Applied are the filters whose columns it has.
	Applied []Filter
	Skipped Skips
	Notes   []string
}

// Open fills in the document. The fit scores the start of a text by how much of what the reader
// seeks it has, up to bestFit. It chooses among a workbook's sheets, and among legacy encodings.
func (s *Source) Open(fit func(text string) int, bestFit int) (err error) {
	s.Document, err = open(s.Data, options{Encoding: s.Encoding, Sheet: s.Sheet, Fit: fit, BestFit: bestFit})
	return err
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
	return errors.New(strings.Join(append([]string{cause}, s.allNotes()...), "; "))
}

func (s *Source) allNotes() []string {
	return slices.Concat(s.Document.Notes, s.Notes, s.Skipped.notes())
}

// Report puts what was taken first, and the file's name before each note.
func (s *Source) Report(took string) []string {
	notes := append([]string{took}, s.allNotes()...)
	for i := range notes {
		notes[i] = s.Name + ": " + notes[i]
	}
	return notes
}
