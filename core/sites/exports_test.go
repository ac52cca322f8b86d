package sites

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

func sample(name string) *File { return &File{name, testcase.Must(os.ReadFile("testdata/" + name))} }

// want is a reading: the sites, the metres between the first two, and a part of the notes.
type want struct {
	sites  int
	apartM float64
	note   string
}

func (w want) check(t *testing.T, r Request) {
	t.Helper()
	r.Base = scenario.Default()
	s, notes, err := Import(r)
	if err != nil {
		t.Errorf("%.90q: %v", r.APs.Data, err)
		return
	}
	aps, said := s.APs.List, strings.Join(notes, "\n")
	if len(aps) != w.sites || math.Abs(aps[0].Distance(aps[1])-w.apartM) > 0.06 || !strings.Contains(said, w.note) || !strings.Contains(notes[0], fmt.Sprintf("took %d APs", w.sites)) {
		t.Errorf("%.90q: got %v; %s", r.APs.Data, aps, said)
	}
}

func TestFilesInTheShapesOfRealExports(t *testing.T) {
	for names, w := range map[string]want{
		"anfr-support.txt chinese-gbk.csv earth.kml earth.kmz four-sites.csv japanese-sjis.csv korean-titles.csv latlon-split-dms.csv " +
			"mls-blank-rows.csv one-column-pair.csv opencellid-headerless.csv opencellid.csv.gz overpass-raw.json overpass.tsv walk.gpx " +
			"wigle.csv wkt-point.csv xy-degrees-wide.csv xy-degrees.csv": {4, 184.4, "in degrees"},
		"matlab-complex.csv matlab-writematrix.csv numpy-savetxt-comma.csv numpy-savetxt-header.txt r-write-table.tsv records.json": {4, 204, "in metres, spanning 293 m by 370 m"},
		"commented-row.csv":            {3, 204, "1 row commented out (first at line 4)"},
		"latlon-hemisphere-column.csv": {4, 179.2, `with "E/W", "N/S"`},
		"sectors-repeat-place.csv":     {6, 0, "the 6 APs stand on 2 places"},
		"xy-km-untitled.csv":           {4, 408.1, "taken as km"},
		"xy-mercator-and-feet.csv":     {4, 184.4, "as Web Mercator and feet do"},
		"xy-state-plane-feet.csv":      {4, 669.4, "taken as ground metres"},
		"xy-web-mercator.csv":          {4, 291.8, "taken as ground metres"},
		"xyz-floors.csv":               {4, 0, `ignored the heights in "z"`},
		"epsg-titles.csv":              {4, 263.6, "the longitude was taken to come first"},
	} {
		for name := range strings.FieldsSeq(names) {
			w.check(t, Request{APs: sample(name)})
		}
	}
	_, _, err := Import(Request{Base: scenario.Default(), APs: sample("null-island.csv")})
	testcase.WantError(t, err, "line 6", "km from the others")
}

func TestARequestOverrulesTheReader(t *testing.T) {
	want{4, 184.4, "Web Mercator"}.check(t, Request{APs: sample("xy-web-mercator.csv"), Unit: "mercator"})
	want{4, 204, "feet"}.check(t, Request{APs: sample("xy-state-plane-feet.csv"), Unit: "ft"})
	want{4, 0.4, "in metres"}.check(t, Request{APs: sample("xy-km-untitled.csv"), Unit: "m"})
	want{4, 184.4, ""}.check(t, Request{APs: sample("epsg-titles.csv"), Columns: []string{"3", "GEO_EPGS_4326_X"}})
	want{4, 263.6, ""}.check(t, Request{APs: sample("one-column-pair.csv"), Columns: []string{"3", "3"}})
	want{4, 184.4, "feet"}.check(t, Request{APs: sample("xy-mercator-and-feet.csv"), Columns: []string{"Easting", "Northing"}, Unit: "ft"})
	want{2, 5, ""}.check(t, Request{APs: file("a,b,c\n9,0,0\n9,3,4"), Users: file("x,y\n1,1"), Columns: []string{"b", "c"}})
	if s, _, err := Import(Request{APs: sample("scenario-gbk.json"), Encoding: "GBK"}); err != nil || s.APs.List[0].Name != "图书馆" {
		t.Errorf("got %v, %v", s.APs, err)
	}
	for part, r := range map[string]Request{
		`no column "east" among "name", "lat", "lon"`: {APs: sample("four-sites.csv"), Columns: []string{"east", "lat"}},
		"no columns to name":                          {APs: sample("earth.kml"), Columns: []string{"1", "2"}},
		"not valid utf-8":                             {APs: sample("chinese-gbk.csv"), Encoding: "utf8"},
		"the encoding must be":                        {APs: sample("chinese-gbk.csv"), Encoding: "klingon"},
	} {
		_, _, err := Import(r)
		testcase.WantError(t, err, part)
	}
}

func zipped(namesAndContents ...string) string {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for pair := range slices.Chunk(namesAndContents, 2) {
		testcase.Must(testcase.Must(w.Create(pair[0])).Write([]byte(pair[1])))
	}
	w.Close()
	return data.String()
}

var masts = [][2]float64{{50.86321, 4.67512}, {50.8641, 4.67733}, {50.86255, 4.67901}, {50.86502, 4.6742}}

// fourMasts returns the same sites in many forms. In a row, %[1] is the latitude and %[2] the longitude.
func fourMasts() (files []string) {
	for header, row := range map[string]string{
		"":                             "%[1]v %[2]v",
		"\n":                           "mast,%[1]v,%[2]v,12",
		"id,site_lat_wgs84,SiteLong\n": "7,%[1]v,%[2]v",
		"Y;X\n":                        "%[1]v;%[2]v",
		"geo_point_2d\n":               `"%[1]v, %[2]v"`,
		"name,Location\n":              `a,"(%[1]v, %[2]v)"`,
		"lon/lat\tname\n":              "%[2]v %[1]v\ta",
		"id,the_geom\n":                "1,SRID=4326;POINT Z (%[2]v %[1]v 3)",
		"Latitude (S),Longitude (W)\n": "%[1]v,%[2]v",
		"lat,dir,lon,dir,facing\n":     "%[1]v,S,%[2]v,W,E",
		"北緯（度）,東経（度）\n":                "%[1]v,%[2]v",
		"WGS84위도,WGS84경도\n":            "%[1]v,%[2]v",
		"{\"x\":null}\n":               `{"name":"a","position":{"lat":%[1]v,"lng":%[2]v}}`,
		"lat lon\n":                    "  %[1]v   %[2]v ",
		"lat,lon,lat_err,max_lon\n":    "%[1]v,%[2]v,1,2",
	} {
		for _, mast := range masts {
			header += fmt.Sprintf(row+"\n", mast[0], mast[1])
		}
		files = append(files, header)
	}

	book := excelize.NewFile()
	book.SetCellValue("Sheet1", "A1", "Read me")
	testcase.Must(book.NewSheet("Masts"))
	book.SetSheetRow("Masts", "B3", &[]any{"Name", "Latitude", "Longitude"})
	for i, mast := range masts {
		book.SetSheetRow("Masts", fmt.Sprint("B", 4+i), &[]any{"two\nlines", mast[0], mast[1]})
	}
	book.SetCellStyle("Masts", "C4", "D7", testcase.Must(book.NewStyle(&excelize.Style{NumFmt: 2}))) // shown as 0.00
	return append(files, testcase.Must(book.WriteToBuffer()).String(), zipped("export/masts.csv", string(sample("four-sites.csv").Data)))
}

func TestOtherFormsOfTheSameSites(t *testing.T) {
	for _, text := range fourMasts() {
		want{4, 184.4, "in degrees"}.check(t, Request{APs: file(text)})
	}
	// The sign of a whole degree holds for its minutes, even at 0.
	want{2, 3710.7, ""}.check(t, Request{APs: file("LatD,LatM,LatS,LonD,LonM,LonS\n0,0,0,-0,1,0\n0,0,0,0,1,0")})
}

func TestMetresStayMetres(t *testing.T) {
	for _, text := range []string{
		"x,y\n1,1\n4,5\n9.5,8", "x,y\n1.23456,1\n4.23456,5\n9.87654,8.76543", "x,y\n50.62721,12.5\n53.62721,16.5\n20.1,30.2", "easting,northing\n327000,4692000\n327003,4692004\n327900,4692300",
		"name,x,y\n#1,1,1\n#2,4,5\n#3,9,8", "0,1\n1.5,1\n4.5,5\n9,8", "1 1 1\n2 4 5\n3 9 8", "1,5;1\n4,5;5\n9;8", "(1+1j)\n(4+5j)\n(9-8j)",
		"[[1,1],[4,5],[9,8]]", "x,y,long name,lat name\n1,1,a,b\n4,5,a,b\n9,8,a,b", "X Y\n1 1\n%2 2\n4 5\n9 8",
	} {
		want{3, 5, "in metres"}.check(t, Request{APs: file(text)})
	}
}

func TestUsersTargetsAreTakenOrNamedAsUnused(t *testing.T) {
	for _, name := range []string{"users-target-rate.csv", "users-target-unknown-title.csv"} {
		if s, _, err := Import(Request{Base: scenario.Default(), APs: sample("aps-for-users.csv"), Users: sample(name)}); err != nil || !slices.Equal(s.Targets(), []float64{0.5, 1, 1.5, 2}) {
			t.Errorf("%s: %v, %v", name, s.Targets(), err)
		}
	}
	want{4, 204, `did not use "demand", "Target (Mbps)"; no target column`}.check(t, Request{APs: sample("aps-for-users.csv"), Users: file("x,y,demand,Target (Mbps)\n1,2,3,4")})
	// One user tells nothing of its unit, so it takes the APs'.
	if s, _, err := Import(Request{Base: scenario.Default(), APs: sample("xy-km-untitled.csv"), Users: file("x,y\n0.25,0.1")}); err != nil || s.Users.List[0].X != 250 {
		t.Errorf("got %v, %v", s.Users, err)
	}
}

func TestTheSizeLimitHoldsAfterUnpacking(t *testing.T) {
	huge := strings.Repeat(" ", 33<<20)
	var gzipped bytes.Buffer
	w := gzip.NewWriter(&gzipped)
	w.Write([]byte(huge))
	w.Close()
	for _, data := range []string{gzipped.String(), zipped("doc.kml", huge), zipped("xl/workbook.xml", huge)} {
		_, _, err := importAPs(data, nil)
		testcase.WantError(t, err, "unpacked", "limit of 32 MB")
	}
}

func TestRowsMayBeShorterThanTheHeader(t *testing.T) {
	for _, columns := range [][]string{{"p", "q"}, {"2", "3"}} {
		want{2, 5, `from "p" (east) and "q" (north)`}.check(t, Request{APs: file("id,p,q,note\nA,0,0\nB,3,4"), Columns: columns})
	}
}

func TestKMLLinksStayInTheirArchive(t *testing.T) {
	link := func(to string) string { return "<NetworkLink><Link><href>" + to + "</href></Link></NetworkLink>" }
	mast := func(i int) string {
		return fmt.Sprintf("<Placemark><Point><coordinates>%g,%g</coordinates></Point></Placemark>", masts[i][1], masts[i][0])
	}
	kmz := zipped("doc.kml", "<kml>"+mast(0)+link("files/my%20sites.kml")+link("../outside.kml")+link("file:///files/stray.kml")+"</kml>",
		"files/my sites.kml", "<kml>"+mast(1)+link("more.kml")+link("../doc.kml")+"</kml>", "files/more.kml", "<kml>"+mast(2)+link("my sites.kml")+"</kml>",
		"files/stray.kml", "<kml>"+mast(3)+"</kml>")
	want{3, 184.4, `same archive: "../outside.kml", "file:///files/stray.kml"`}.check(t, Request{APs: file(kmz)})
	want{3, 184.4, `nothing links: "files/stray.kml"`}.check(t, Request{APs: file(kmz)})
	_, _, err := importAPs("<kml>"+link("testdata/earth.kml")+"</kml>", nil)
	testcase.WantError(t, err, "no sites", "did not follow")
}

func TestStatisticsImportLikeAnyFile(t *testing.T) {
	base, _, _ := importAPs(inMetres, nil)
	s, notes, err := Import(Request{Base: base, APs: file(`{"b":[[30]],"v":[[[2]]]}`)})
	if err != nil || s.APs.Len() != 1 || s.Statistics.B[0][0] != 30 || !strings.Contains(notes[0], "1 AP and 1 user") {
		t.Errorf("got %+v, %v", s, err)
	}
	if s, _, err = Import(Request{Base: s, APs: file(inMetres)}); err != nil || s.Statistics != nil {
		t.Errorf("sites after statistics: %+v, %v", s, err)
	}
}
