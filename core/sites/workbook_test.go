package sites

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

// bookOf has another library write a sheet, with a number format for each column.
func bookOf(formats []string, rows ...[]any) string {
	book := excelize.NewFile()
	for i, row := range rows {
		book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row)
	}
	for c, format := range formats {
		column := string(rune('A' + c))
		book.SetCellStyle("Sheet1", column+"2", fmt.Sprint(column, len(rows)), testcase.Must(book.NewStyle(&excelize.Style{CustomNumFmt: &format})))
	}
	return testcase.Must(book.WriteToBuffer()).String()
}

// bookAround returns the least workbook that holds a sheet's XML, and one number format.
func bookAround(sheet, format string) string {
	return zipped("xl/workbook.xml", `<workbook><sheets><sheet name="S" id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<R><Relationship Id="a" Type="worksheet" Target="s.xml"/><Relationship Id="b" Type="styles" Target="f.xml"/></R>`,
		"xl/f.xml", `<S><numFmts><numFmt numFmtId="200" formatCode="`+format+`"/></numFmts><cellXfs><xf/><xf numFmtId="200"/></cellXfs></S>`, "xl/s.xml", sheet)
}

const twoSites = `<worksheet><sheetData><row r="1"><c t="str"><v>x</v></c><c t="inlineStr"><is><r><t>y</t></r><rPh><t>wai</t></rPh></is></c></row>` +
	`<row r="2"><c><v>0</v></c><c><v>0</v></c></row><row><c r="A3" s="1"><v>3</v></c><c r="B3"><f>2*2</f><v>4</v></c></row>`

const sheetEnd = `</sheetData></worksheet>`

func TestACellIsReadByItsFormat(t *testing.T) {
	for _, format := range []string{`[h]"°"mm"'"ss.0`, `[hh]\°mm\'ss`, `[h]:mm:ss`} {
		rows := [][]any{{"Latitude", "Longitude"}, {masts[0][0] / 24, masts[0][1] / 24}, {masts[1][0] / 24, masts[1][1] / 24}}
		want{2, 184.4, "in degrees"}.check(t, Request{APs: file(bookOf([]string{format, format}, rows...))})
	}
	inKM := bookOf([]string{`"AP-"000`, `0.0" km"`, `#,##0.00 "metres east";[Red]-0`}, []any{"name", "x", "y"}, []any{7, 0, 0}, []any{8, 0.03, 40})
	if s, _, err := importAPs(inKM, nil); err != nil || s.APs.List[1] != (scenario.Node{Name: "AP-008", X: 30, Y: 40}) {
		t.Errorf("got %v, %v", s.APs, err)
	}
	for _, format := range []string{"yyyy-mm-dd hh:mm", "[$-409]h:mm AM/PM;@", "d/m/yy"} {
		rows := [][]any{{"When", "Users"}}
		for hour := range 48 {
			rows = append(rows, []any{time.Date(2025, 3, 3, hour, 0, 0, 0, time.UTC), jagged(hour % 24)})
		}
		wantDay(t, bookOf([]string{format}, rows...), jaggedShare, "2 days")
	}
}

func TestABlankCountIsReadAsInACSV(t *testing.T) {
	for _, titles := range [][]any{{"Time", "Users"}, {"Hour", "Users"}, {"a", "b"}, nil} {
		for blank := range 2 {
			var rows [][]any
			var text string
			if titles != nil {
				rows, text = append(rows, titles), fmt.Sprintf("%s,%s\n", titles...)
			}
			for hour := range 24 {
				row := []any{fmt.Sprintf("%02d:00", hour), jagged(hour)}
				if slices.Contains(titles, "Hour") {
					row[0] = hour
				}
				if hour == blank {
					row[1] = ""
				}
				rows, text = append(rows, row), text+fmt.Sprintf("%v,%v\n", row...)
			}
			want, wantNotes, err := ReadTraffic(*file(text), "")
			got, notes, bookErr := ReadTraffic(*file(bookOf(nil, rows...)), "")
			if err != nil || bookErr != nil || !slices.Equal(got.Shares, want.Shares) || !slices.Equal(notes, wantNotes) {
				t.Errorf("%v: got %v, %v, want %v, %v", titles, notes, bookErr, wantNotes, err)
			}
		}
	}
}

func TestEmptyFormattedRowsCountTowardNoLimit(t *testing.T) {
	empty := rowsOf("", 1<<20-3, func(i int) string { return fmt.Sprintf(`<row r="%d" s="1" customFormat="1"><c s="1"/></row>`, i+4) })
	want{2, 5, ""}.check(t, Request{APs: file(bookAround(twoSites+empty+sheetEnd, "0"))})
}

func TestADamagedWorkbookIsRefused(t *testing.T) {
	whole := bookAround(twoSites+sheetEnd, "0")
	for _, data := range []string{
		bookAround(twoSites, "0"), bookAround(twoSites+`<row r="4" s="1"/><row r="5" s="1"/>`, "0"), bookAround(twoSites+`<row r="4"><c><v>1`, "0"), bookAround("", "0"),
		bookAround(twoSites+`<row r="4"><c t="s"><v>9</v></c></row>`+sheetEnd, "0"), bookAround(twoSites+`<row r="2"><c><v>9</v></c></row>`+sheetEnd, "0"),
		whole[:len(whole)-30], strings.Replace(whole, "xl/s.xml", "xl/z.xml", 2),
	} {
		_, _, err := importAPs(data, nil)
		testcase.WantError(t, err, "damaged")
	}
	want{2, 5, "1 formula with no saved result"}.check(t, Request{APs: file(bookAround(twoSites+`<row r="4"><c><f>1+1</f></c></row>`+sheetEnd, "0"))})
}

// FuzzWorkbook varies what is inside the archive, which its checksums would keep a fuzzer from.
func FuzzWorkbook(f *testing.F) {
	f.Add(twoSites+sheetEnd, `[h]&quot;°&quot;mm`)
	f.Add(twoSites+sheetEnd, `d/m/yy\ h:mm`)
	f.Fuzz(func(t *testing.T, sheet, format string) {
		book := bookAround(sheet, format)
		if s, _, err := importAPs(book, nil); err == nil && (s.APs.Len() == 0 || !strings.Contains(sheet, "worksheet")) {
			t.Errorf("got %+v", s)
		}
		if traffic, _, err := ReadTraffic(*file(book), ""); err == nil && len(traffic.Shares) != 24 {
			t.Errorf("got %v", traffic)
		}
	})
}
