//go:build !lean

package sites

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/cellwake/cellwake/core/internal/input"
)

// unzip returns a workbook as text, or the one file of sites in an archive such as a KMZ.
func (d *document) unzip(data []byte) ([]byte, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written to disk
		return unpacked(nil, err)
	}
	var total uint64
	var candidates []*zip.File
	var names []string
	isWorkbook := false
	for _, file := range archive.File {
		total += min(file.UncompressedSize64, input.MaxBytes+1) // the reader holds each file to its word
		isWorkbook = isWorkbook || file.Name == "xl/workbook.xml"
		known := slices.Contains(strings.Fields(".kml .gpx .csv .tsv .txt .json .geojson .xlsx"), strings.ToLower(path.Ext(file.Name)))
		if base := strings.ToLower(path.Base(file.Name)); known && !strings.HasPrefix(base, ".") && !strings.HasPrefix(base, "readme") {
			candidates, names = append(candidates, file), append(names, input.Quote(file.Name))
		}
	}
	switch {
	case isWorkbook && total > input.MaxBytes:
		return nil, errUnpacksTooLarge
	case isWorkbook:
		return d.readWorkbook(data)
	case len(candidates) == 0:
		return nil, errors.New("the archive holds no workbook, KML, GPX, CSV or JSON: save the sites as one of those")
	case len(candidates) > 1:
		return nil, fmt.Errorf("the archive holds several files (%s): unpack the one with the sites", listed(names))
	}
	return unpacked(candidates[0].Open())
}

// readWorkbook returns the first sheet that names coordinates, or else the first that holds anything.
func (d *document) readWorkbook(data []byte) (text []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil { // the library trusts some of a file's indices
			text, err = nil, fmt.Errorf("the workbook is damaged (%v)", cause)
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: input.MaxBytes, UnzipXMLSizeLimit: input.MaxBytes})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged (%w)", err)
	}
	defer book.Close()
	sheets, chosen := book.GetSheetList(), ""
	for _, sheet := range sheets {
		rows, err := sheetText(book, sheet)
		if err != nil {
			return nil, fmt.Errorf("sheet %s: %w", input.Quote(sheet), err)
		}
		isTitled := findTitled(string(rows[:min(len(rows), longestHeader)]), func(*table) {}) != nil
		if isTitled || len(bytes.TrimSpace(text)) == 0 {
			text, chosen = rows, sheet
		}
		if isTitled {
			break
		}
	}
	if d.encoding = "UTF-8"; len(sheets) > 1 {
		d.notes = append(d.notes, fmt.Sprintf("read the sheet %s, and no other of the %d", input.Quote(chosen), len(sheets)))
	}
	return text, nil
}

// sheetText gives each row a line, so that a line's number is the row's. Numbers
// come as stored, since those shown may be rounded.
func sheetText(book *excelize.File, sheet string) ([]byte, error) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	w.Comma = '\t'
	for rows.Next() {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		for c := range cells {
			cells[c] = strings.ReplaceAll(cells[c], "\n", " ")
		}
		if w.Write(cells); text.Len() > input.MaxBytes { // to memory, so it cannot fail
			return nil, errUnpacksTooLarge
		}
	}
	w.Flush()
	return text.Bytes(), rows.Error()
}
