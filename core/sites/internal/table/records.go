package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
)

// maxRowBytes keeps one endless row from taking many times the file's memory.
const maxRowBytes = 256 << 10

var errLongRow = fmt.Errorf("a row is over the limit of %d KB: is a quotation mark left open?", maxRowBytes>>10)

// records reads the rows of delimited text.
type records struct {
	text      string
	delimiter rune
	reader    *csv.Reader
	fed       int // how much of text the reader has been given
	start     int // where the row last asked for begins
}

// newRecords reads text from an offset on.
func newRecords(text string, offset int, delimiter rune) *records {
	r := &records{text: text, delimiter: delimiter, fed: offset, start: offset}
	r.reader = r.csvReader(r)
	r.reader.LazyQuotes, r.reader.ReuseRecord = true, true // people write 5" and 42°21'55" unquoted
	return r
}

func (r *records) csvReader(source io.Reader) *csv.Reader {
	reader := csv.NewReader(source)
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = r.delimiter, -1, r.delimiter != '\t'
	return reader
}

// Read feeds the CSV reader, for as long as the row is not too long.
func (r *records) Read(p []byte) (int, error) {
	if r.fed-r.start > maxRowBytes {
		return 0, errLongRow
	}
	if r.fed == len(r.text) {
		return 0, io.EOF
	}
	n := copy(p, r.text[r.fed:])
	r.fed += n
	return n, nil
}

// each calls visit for every row that is left, with r.start at the row.
func (r *records) each(visit func(record []string) error) error {
	origin := r.start
	for {
		r.start = origin + int(r.reader.InputOffset())
		for r.start < len(r.text) && r.text[r.start] == '\n' {
			r.start++
		}
		record, err := r.reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		// Lenient reading would let a stray quotation mark swallow rows unseen.
		row := strings.TrimSuffix(r.text[r.start:origin+int(r.reader.InputOffset())], "\n")
		if strings.Contains(row, "\n") || strings.Count(row, `"`)%2 == 1 && strings.Contains(record[len(record)-1], string(r.delimiter)) {
			if _, err := r.csvReader(strings.NewReader(row)).Read(); err != nil {
				return errors.New("a quotation mark is left open")
			}
		}
		if strings.Contains(row, "\xef\xbc") {
			narrowNumbers(record)
		}
		if err := visit(record); err != nil {
			return err
		}
	}
}

// end returns the offset after the first row, once that is read.
func (r *records) end() int { return r.start + int(r.reader.InputOffset()) }
