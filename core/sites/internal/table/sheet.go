//go:build !lean

package table

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
)

const (
	lastRow, lastColumn = 1 << 20, 1 << 14 // of any workbook
	// A filled cell's XML is some ten times its text. Empty rows are bounded only so that reading ends.
	mostFilledBytes, mostSheetBytes = 10 * input.MaxBytes, 4 << 30
)

// sheet is a worksheet as text with tabs, in which a line's number is the row's.
type sheet struct {
	text                   strings.Builder
	lines, filledRows      int
	hiddenRows, uncomputed tally
	// The formulas whose saved result is 0, and whether any has another.
	zeroFormulas tally
	hasResults   bool
}

type tally struct{ count, firstRow int }

func (t *tally) add(row int) {
	if t.count++; t.count == 1 {
		t.firstRow = row
	}
}

// checkComputed refuses the zeros that some libraries save for every formula. They
// ask the spreadsheet to compute all on opening; otherwise, a few may be true zeros.
func (s *sheet) checkComputed(awaitsComputing bool) error {
	const mostTrueZeros = 2
	if t := s.zeroFormulas; !s.hasResults && (t.count > mostTrueZeros || t.count > 0 && awaitsComputing) {
		return fmt.Errorf("every formula has 0 for its saved result (first at line %d), so they look never computed: open the workbook in a spreadsheet and save it, or paste their values", t.firstRow)
	}
	return nil
}

// padded gives the first rows one width, as a spreadsheet does in a CSV. A table is found by their shape.
func (s *sheet) padded() []byte {
	lines, tabs := strings.SplitN(s.text.String(), "\n", 4*linesSearched), 0
	for _, line := range lines[:len(lines)-1] {
		tabs = max(tabs, strings.Count(line, "\t"))
	}
	for i, line := range lines[:len(lines)-1] {
		if line != "" {
			lines[i] += strings.Repeat("\t", tabs-strings.Count(line, "\t"))
		}
	}
	return []byte(strings.Join(lines, "\n"))
}

func (s *sheet) tell(source *Source) {
	if t := s.hiddenRows; t.count > 0 {
		source.Note("read %s that the sheet keeps hidden or filtered out (first at line %d); delete what should not count", Counted(t.count, "row"), t.firstRow)
	}
	if t := s.uncomputed; t.count > 0 {
		source.Note("found %s with no saved result, and so blank (first at line %d); open and save the workbook to compute it", Counted(t.count, "formula"), t.firstRow)
	}
}

// sheetReader turns a worksheet's XML into a sheet.
type sheetReader struct {
	*workbook
	sheet
	writer *csv.Writer
	// The row and the cell being read.
	row, column, style   int
	cells                []string
	kind                 string
	value                []byte
	isHidden, hasFormula bool
	inValue, inPhonetics bool
}

func (b *workbook) readSheet(part string) (*sheet, error) {
	if b.files[part] == nil {
		return nil, damaged(errors.New("the sheet is missing"))
	}
	source, err := b.files[part].Open()
	if err != nil {
		return nil, damaged(err)
	}
	defer source.Close()
	r := &sheetReader{workbook: b}
	r.writer = csv.NewWriter(&r.text)
	r.writer.Comma = '\t'
	decoder, ended := xml.NewDecoder(withoutEmptyRows(source)), false
	for depth := 0; ; {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			if err = r.start(token); depth == input.MaxDepth {
				err = errors.New("it is nested too deep")
			}
			depth++
		case xml.CharData:
			if r.inValue && !r.inPhonetics {
				r.value = append(r.value, token...)
			}
		case xml.EndElement:
			depth, ended, err = depth-1, token.Name.Local == "worksheet", r.end(token.Name.Local)
		}
		if err == io.EOF && ended {
			return &r.sheet, nil
		} else if err != nil {
			return nil, damaged(err)
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (r *sheetReader) start(element xml.StartElement) (err error) {
	switch element.Name.Local {
	case "row":
		r.row, r.column, r.cells, r.isHidden = r.row+1, 0, r.cells[:0], isTrue(attribute(element, "hidden"))
		if number := attribute(element, "r"); number != "" {
			r.row, err = strconv.Atoi(number)
		}
		if err != nil || r.row <= r.lines || r.row > lastRow {
			return fmt.Errorf("row %d is out of order", r.row)
		}
	case "c":
		r.kind, r.value, r.hasFormula = attribute(element, "t"), r.value[:0], false
		r.style, _ = strconv.Atoi(attribute(element, "s"))
		if r.column = columnOf(attribute(element, "r"), r.column+1); r.column < 1 || r.column > lastColumn {
			return fmt.Errorf("row %d has a cell in no column", r.row)
		}
	case "v", "t":
		r.inValue = true
	case "f":
		r.hasFormula = true
	case "rPh":
		r.inPhonetics = true
	}
	return nil
}

// columnOf reads the letters of a reference such as AB12.
func columnOf(reference string, otherwise int) (column int) {
	letters := strings.ToUpper(strings.TrimRight(reference, Digits))
	if letters == "" {
		return otherwise
	}
	for _, letter := range letters[:min(len(letters), 4)] {
		column = 26*column + int(letter-'A') + 1
	}
	return column
}

var oneLine = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ")

func (r *sheetReader) end(name string) error {
	switch name {
	case "v", "t":
		r.inValue = false
	case "rPh":
		r.inPhonetics = false
	case "c":
		text, err := r.cellText()
		if text != "" {
			r.cells = append(r.cells, make([]string, max(0, r.column-len(r.cells)))...)
			r.cells[r.column-1] = oneLine.Replace(text)
		}
		return err
	case "row":
		return r.writeRow()
	}
	return nil
}

// cellText gives numbers as stored, since those shown may be rounded, unless the format changes their meaning.
func (r *sheetReader) cellText() (string, error) {
	value := string(r.value)
	if r.hasFormula && value == "0" {
		r.zeroFormulas.add(r.row)
	} else if r.hasFormula && value != "" {
		r.hasResults = true
	}
	switch {
	case value == "":
		if r.hasFormula && r.kind != "str" {
			r.uncomputed.add(r.row)
		}
		return "", nil
	case r.kind == "s":
		at, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || at < 0 || at >= len(r.shared) {
			return "", fmt.Errorf("row %d has lost a text", r.row)
		}
		return r.shared[at], nil
	case (r.kind == "" || r.kind == "n") && r.style >= 0 && r.style < len(r.formats):
		return r.formats[r.style].apply(value, r.from1904), nil
	}
	return unescape(value), nil
}

func (r *sheetReader) writeRow() error {
	if !slices.ContainsFunc(r.cells, IsFilled) || r.row <= r.lines {
		return nil
	}
	r.text.WriteString(strings.Repeat("\n", r.row-1-r.lines))
	if r.lines, r.filledRows = r.row, r.filledRows+1; r.isHidden {
		r.hiddenRows.add(r.row)
	}
	if r.writer.WriteAll([][]string{r.cells}); r.text.Len() > input.MaxBytes { // to memory, so it cannot fail
		return errUnpacksTooLarge
	}
	return nil
}

// rowFilter passes a worksheet's XML on without its empty rows. A sheet formatted to its end
// has a million, which the XML parser would take seconds over.
type rowFilter struct {
	pieces     *bufio.Scanner
	pending    []byte
	seen, kept int64
}

func withoutEmptyRows(source io.Reader) io.Reader {
	pieces := bufio.NewScanner(source)
	pieces.Buffer(make([]byte, 1<<20), input.MaxBytes)
	pieces.Split(func(data []byte, atEnd bool) (int, []byte, error) {
		for from := 1; from < len(data); {
			at := bytes.Index(data[from:], []byte("row "))
			if at < 0 {
				break
			}
			at += from
			if open := bytes.LastIndexByte(data[:at], '<'); open > 0 && (open == at-1 || data[at-1] == ':' && at-open < 8) {
				return open, data[:open], nil
			}
			from = at + 1
		}
		if atEnd && len(data) > 0 {
			return len(data), data, nil
		}
		return 0, nil, nil
	})
	return &rowFilter{pieces: pieces}
}

// isEmptyRow holds for a numbered row with no value or formula, and nothing after it.
func isEmptyRow(piece []byte) bool {
	return bytes.Contains(piece, []byte(` r="`)) && !slices.ContainsFunc([]string{"v>", "is>", "f>", "sheet"}, func(mark string) bool { return bytes.Contains(piece, []byte(mark)) })
}

func (f *rowFilter) Read(p []byte) (int, error) {
	for len(f.pending) == 0 {
		if !f.pieces.Scan() {
			if err := f.pieces.Err(); errors.Is(err, bufio.ErrTooLong) {
				return 0, errUnpacksTooLarge
			} else if err != nil {
				return 0, err
			}
			return 0, io.EOF
		}
		if piece := f.pieces.Bytes(); !isEmptyRow(piece) {
			f.pending = piece
		}
		if f.seen, f.kept = f.seen+int64(len(f.pieces.Bytes())), f.kept+int64(len(f.pending)); f.kept > mostFilledBytes || f.seen > mostSheetBytes {
			return 0, errUnpacksTooLarge
		}
	}
	n := copy(p, f.pending)
	f.pending = f.pending[n:]
	return n, nil
}
