//go:build !lean

package table

import (
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
)

// Workbooks are read here, and not by a library, because a sheet must be streamed with each
// cell's format, and one that is cut short must not pass for a whole one.

const workbookPart = "xl/workbook.xml"

type workbook struct {
	*archive
	sheets          []sheetEntry
	shared          []string
	formats         []format // by a cell's style
	from1904        bool
	awaitsComputing bool
}

type sheetEntry struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	Link  string `xml:"id,attr"`
	part  string
}

func (s sheetEntry) isHidden() bool { return s.State != "" && s.State != "visible" }

func damaged(cause error) error {
	if errors.Is(cause, input.ErrTooLarge) {
		return cause
	}
	return fmt.Errorf("the workbook is damaged or cut short (%s)", input.Clip(cause.Error()))
}

// readWorkbook returns the sheet asked for, or else the visible one that fits best.
func (s *Source) readWorkbook(a *archive) ([]byte, error) {
	book, err := openWorkbook(a)
	if err != nil {
		return nil, damaged(err)
	}
	var all, hidden Values
	var candidates []sheetEntry
	for _, entry := range book.sheets {
		if all.Add(entry.Name); entry.isHidden() {
			hidden.Add(entry.Name)
		} else {
			candidates, s.Sheets = append(candidates, entry), append(s.Sheets, entry.Name)
		}
	}
	if s.Sheet != "" {
		at := slices.IndexFunc(book.sheets, func(entry sheetEntry) bool {
			return strings.EqualFold(strings.TrimSpace(entry.Name), strings.TrimSpace(s.Sheet))
		})
		if at < 0 {
			return nil, fmt.Errorf("the workbook has no sheet %s, but %s", input.Quote(s.Sheet), all)
		}
		candidates = book.sheets[at : at+1]
	} else if len(candidates) == 0 {
		return nil, fmt.Errorf("the workbook has no sheet that is not hidden: name the sheet, one of %s", all)
	}
	chosen, best := new(sheet), -1
	for _, entry := range candidates {
		read, err := book.readSheet(entry.part)
		if err != nil {
			return nil, fmt.Errorf("sheet %s: %w", input.Quote(entry.Name), err)
		}
		if fit := s.fit(string(read.padded())); read.filledRows > 0 && fit > best || s.UsedSheet == "" {
			if chosen, s.UsedSheet = read, entry.Name; read.filledRows > 0 {
				best = fit
			}
		}
		if best >= s.bestFit {
			break
		}
	}
	if s.UsedEncoding = "UTF-8"; len(book.sheets) > 1 && s.Sheet == "" {
		s.Note("read the sheet %s, and no other of the %d; name the sheet to read another", input.Quote(s.UsedSheet), len(book.sheets))
		if len(hidden) > 0 {
			s.Note("passed over what is hidden: %s", hidden)
		}
	}
	chosen.tell(s)
	return chosen.padded(), chosen.checkComputed(book.awaitsComputing)
}

func openWorkbook(a *archive) (*workbook, error) {
	var contents struct {
		Properties struct {
			From1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Computing struct {
			OnLoad string `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []sheetEntry `xml:"sheets>sheet"`
	}
	var links struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	book := &workbook{archive: a}
	if err := book.parse(workbookPart, &contents); err != nil {
		return nil, err
	} else if err := book.parse("xl/_rels/workbook.xml.rels", &links); err != nil {
		return nil, err
	}
	book.from1904, book.awaitsComputing = isTrue(contents.Properties.From1904), isTrue(contents.Computing.OnLoad)
	parts := map[string]string{} // of sheets by their links, and of the rest by their kinds
	for _, link := range links.All {
		part := nameInArchive(link.Target)
		if a.files[part] == nil {
			part = nameInArchive(path.Join("xl", link.Target))
		}
		if parts[path.Base(link.Type)] = part; path.Base(link.Type) == "worksheet" {
			parts[link.ID] = part
		}
	}
	for _, entry := range contents.Sheets {
		if entry.part = parts[entry.Link]; entry.part != "" && entry.Name != "" { // else it is a chart
			book.sheets = append(book.sheets, entry)
		}
	}
	if len(book.sheets) == 0 {
		return nil, errors.New("it has no sheet")
	}
	return book, errors.Join(book.readShared(parts["sharedStrings"]), book.readFormats(parts["styles"]))
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

func (b *workbook) parse(part string, into any) error {
	if b.files[part] == nil {
		return fmt.Errorf("it lacks %s", part)
	}
	data, err := b.read(part)
	if err != nil {
		return err
	}
	return xml.Unmarshal(data, into)
}

// richText is a cell's text, whole or in runs. Phonetic guides are left out.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedCharacter.ReplaceAllStringFunc(text, func(escaped string) string {
		code, _ := strconv.ParseUint(escaped[2:6], 16, 16)
		return string(rune(max(code, ' ')))
	})
}

func (b *workbook) readShared(part string) error {
	var all struct {
		Texts []richText `xml:"si"`
	}
	if b.files[part] == nil { // a cell that needs it says so
		return nil
	}
	err := b.parse(part, &all)
	for _, text := range all.Texts {
		b.shared = append(b.shared, unescape(text.Plain+strings.Join(text.Runs, "")))
	}
	return err
}

func (b *workbook) readFormats(part string) error {
	type numberFormat struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []numberFormat `xml:"numFmts>numFmt"`
		Cells  []numberFormat `xml:"cellXfs>xf"`
	}
	if b.files[part] == nil {
		return nil
	}
	err := b.parse(part, &styles)
	custom := map[int]format{}
	for _, f := range styles.Custom {
		custom[f.ID] = formatOfCode(f.Code)
	}
	for _, style := range styles.Cells {
		f, isCustom := custom[style.ID]
		if !isCustom {
			f = builtInFormat(style.ID)
		}
		b.formats = append(b.formats, f)
	}
	return err
}
