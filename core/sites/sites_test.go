package sites

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

func file(text string) *File { return &File{Name: "sites", Data: []byte(text)} }

func importAPs(text string, around *Circle) (scenario.Scenario, string, error) {
	s, notes, err := Import(Request{Base: scenario.Default(), APs: file(text), Around: around})
	return s, strings.Join(notes, "\n"), err
}

func features(geometries ...string) string {
	return `{"type":"FeatureCollection","features":[` + "\n" + `{"type":"Feature","geometry":` +
		strings.Join(geometries, "},\n"+`{"type":"Feature","geometry":`) + "}]}"
}

const (
	inMetres  = "name,x,y\nCafé,1234.5,-20\nGate,0.25,7\n"
	inDegrees = "name,lat,lon\nCafé,42.5,-71.25\nGate,42.51,-71.2\n"
)

var sameAsClean = map[string]string{
	"\ufeff" + inMetres:                                                                                 inMetres,
	testcase.UTF16("\ufeff"+inMetres, false):                                                            inMetres,
	testcase.UTF16(inMetres, true):                                                                      inMetres,
	strings.ReplaceAll(inMetres, "é", "\xe9"):                                                           inMetres,
	strings.ReplaceAll(inMetres, "\n", "\r\n"):                                                          inMetres,
	strings.ReplaceAll(inMetres, "\n", "\r"):                                                            inMetres,
	strings.ReplaceAll(inMetres, ",", "\t"):                                                             inMetres,
	strings.ReplaceAll(inMetres, ",", " , "):                                                            inMetres,
	"NAME;X (m);Y [m]\nCafé;1234,5;-20\nGate;0,25;7":                                                    inMetres,
	"sep=;\nname;x;y\nCafé;1.234,5;−20\nGate;0,25;7":                                                    inMetres,
	"name;x;y\nCafé;1 234,5;-20\nGate;2,5E-01;+7":                                                       inMetres,
	`"name","x","y"` + "\n" + `"Café","1,234.5","-20"` + "\n" + `"Gate","0.25","7"`:                     inMetres,
	"name,x,y\nCafé,\"1234,5\",-20\nGate,\"0,25\",7":                                                    inMetres,
	"\"Our \"sites, 2026\n\n,,\nname,x,y\n\nCafé,1234.5,-20\n,,\nGate,0.25,7,,\n\n":                     inMetres,
	"[draft]\nid,Y_m,note,max x,Site Name,posX\n1,-20,\"a\nb\",9,Café,1234.5\n2,7,5\" pole,9,Gate,0.25": inMetres,
	"name,x (km),y\nCafé,1.2345,-20 m\nGate,0.00025,7m":                                                 inMetres,
	"Label\tLatitude\tLong_\nCafé\t42,5\t-71,25\nGate\t42,510\t-71,200":                                 inDegrees,
	"LNG,LAT,Name\n-71.25,42.5,Café\n288.8,42.51,Gate":                                                  inDegrees,
	"name,Latitude (°N),Longitude (deg)\nCafé,42°30'N,71°15'0\"W\nGate,42.51° N,W71.2":                  inDegrees,
	"name,x,y,lat,lon\nCafé,1,2,42.5,-71.25\nGate,3,4,42.51,-71.2":                                      inDegrees,
	features(`{"type":"Point","coordinates":[-71.25,42.5,12]},"properties":{"Name":"Café"}`,
		`{"type":"MultiPoint","coordinates":[[-71.2,42.51]]},"properties":{"label":"x","name":"Gate"}`): inDegrees,
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	s, _, _ := importAPs(inMetres, nil)
	if want := []scenario.Node{{X: 1234.5, Y: -20, Name: "Café"}, {X: 0.25, Y: 7, Name: "Gate"}}; !reflect.DeepEqual(s.APs.List, want) {
		t.Fatalf("got %+v", s.APs.List)
	}
	for text, clean := range sameAsClean {
		want, _, _ := importAPs(clean, nil)
		if got, _, err := importAPs(text, nil); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %+v, %v", text, got.APs.List, err)
		}
	}
}

func TestWhatIsLeftOutOrAssumedIsTold(t *testing.T) {
	point := `{"type":"Point","coordinates":[5,50]}`
	for text, want := range map[string]string{
		"x,y\n1,2\n\n,5\nn/a,3\nNaN,1\n1,2": "skipped 3 rows without a number for each coordinate (first at line 4)",
		"x,y,lat,lon\n1,2,3,4\n1,2,3,4.01":  `used the latitude and longitude in "lat" and "lon", and ignored "x" and "y"`,
		"x,y\n\"1,200\",0.5\n3,4":           `"1,200" as having a thousands mark`,
		"x;y\n1.200;0.5\n3;4\n5;":           "skipped 1 row",
		"name,x,y\na,1,2\nb,3,4\nTotal,4,6": "skipped 1 row of totals or averages (first at line 4)",
		"name,x,y\n\xe9,1,2\nb,3,4":         "read as Windows-1252",
		"x,y\n5,5\n5,5":                     "all on one spot",
		features(point, "null", point):      "skipped 1 feature without coordinates (first at line 3)",
		features(point, point, `{"type":"LineString","coordinates":[[1,2],[3,4]]}`): "skipped 1 feature other than points (first at line 4)",
	} {
		if s, notes, err := importAPs(text, nil); err != nil || s.APs.Len() != 2 || !strings.Contains(notes, want) {
			t.Errorf("%q: %d APs, notes %q, %v", text, s.APs.Len(), notes, err)
		}
	}
}

var ambiguous = map[string][]string{
	"\nsome,words\nand,more":                     {"line 2", "no recognisable columns"},
	"id,height,cost\n7,2,3\n4,5,6":               {"line 1", "no recognisable columns"},
	"1.5,2,3,4,5,6\n7,8,9,1,2,3":                 {"2 rows of 6 numbers"},
	"x,y,easting,northing\n0,0,0,0\n10,10,70,70": {"line 1", "differ in scale"},
	"lat,ns,lon\n-5.5,N,3":                       {"line 2", "degrees N or S"},
	"lat deg,lat min,lon\n5,61,3":                {"line 2", "from 0 to 60"},
	"x,y\n1,5,2":                                 {"line 2", "3 values but the header has 2"},
	"<kml>\n<Placemark>":                         {"line 2", "not valid XML"},
	"\x1f\x8b\x08":                               {"damaged"},
	"lat,x\n1,2":                                 {"line 1", "no recognisable columns"},
	"x,y\n":                                      {"no sites"},
	"lat,lon\n45,7\n91.5,7":                      {"line 3", "latitude 91.5 is beyond ±90"},
	"lat,lon\n45,7\n45,7.1\n0,0":                 {"line 4", "km from the others"},
	"lat,lon\n45 W,7":                            {"line 2", "degrees N or S"},
	"title\nlat,Latitude,lon\n1,2,3":             {"line 2", `"lat" and "Latitude"`},
	"x,y\n1,5,2,5":                               {"line 2", "4 values but the header has 2"},
	"x,y\n\"1,200\",7":                           {"line 2", "decimal mark or a thousands mark"},
	"x;y\n1.200;7":                               {"line 2", "decimal mark or a thousands mark"},
	"x;y\n1.2.3;7":                               {"line 2", "not a clear number"},
	"x,y\n1e30,7":                                {"line 2", "within ±1e+08"},
	"x,y,name\n1,2,\"open\n3,4,b\n5,6,c":         {"line 2", "quotation mark is left open"},
	"PK\x03\x04":                                 {"archive is damaged"},
	`{"type":"FeatureCollection","features":`:    {"line 1", "not valid JSON"},
	features(`{"type":"Point","coordinates":[327000,4692000]}`):                                        {"line 2", "projected"},
	features(`{"type":"Point","coordinates":[true,1]}`):                                                {"line 2", "[longitude, latitude]"},
	`{"type":"Point","crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::27700"}},"coordinates":[1,2]}`: {"line 1", "projected", "27700"},
}

func TestAmbiguityNamesTheLineAndCause(t *testing.T) {
	for text, parts := range ambiguous {
		_, _, err := importAPs(text, nil)
		testcase.WantError(t, err, append(parts, "sites: ")...)
	}
}

func TestUsers(t *testing.T) {
	request := Request{Base: scenario.Default(), APs: file(inDegrees), Users: file("lat;lon;Target SE (bit/s/Hz)\n42,51;-71,2;0,5\n42,4;-71,3;")}
	s, _, err := Import(request)
	if ap, user := s.APs.List[1], s.Users.List[0]; err != nil || ap.X != user.X || ap.Y != user.Y || !reflect.DeepEqual(s.Targets(), []float64{0.5, 1.5}) {
		t.Errorf("got %+v, %v", s, err)
	}
	for text, want := range map[string]string{inMetres: "both be in degrees or both in metres", "lat,lon,se\n1,2,30": "line 2: target_se must be", "lat,lon\n-71,42": "swapped"} {
		request.Users = file(text)
		_, _, err := Import(request)
		testcase.WantError(t, err, want)
	}

	s, _, _ = importAPs("x,y\n5000,-100\n5400,-90", nil)
	for _, user := range testcase.Must(s.Set("users", "50")).Place(scenario.User) {
		if user.X < 5000 || user.X > 5400 || user.Y < -100 || user.Y > -90 {
			t.Errorf("a user was drawn at %g, %g", user.X, user.Y)
		}
	}
}

func TestAScenarioFileImportsWhole(t *testing.T) {
	c := testcase.References(t)[0]
	if got, _, err := importAPs(string(c.File), nil); err != nil || !reflect.DeepEqual(got, c.Scenario) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestProjectionKeepsDistancesAndDirections(t *testing.T) {
	for _, c := range []struct{ lat, lon float64 }{{0, 0}, {42, -71}, {-17, 179.97}, {66, -179.99}, {82.5, -62}, {-78, 166}} {
		// The usual series for a degree's length on WGS 84.
		phi := c.lat * math.Pi / 180
		northDeg := 10e3 / (111132.92 - 559.82*math.Cos(2*phi) + 1.175*math.Cos(4*phi))
		eastDeg := 10e3 / (111412.84*math.Cos(phi) - 93.5*math.Cos(3*phi) + 0.118*math.Cos(5*phi))
		s, _, err := importAPs(fmt.Sprintf("lat,lon\n%v,%v\n%v,%v\n%v,%v", c.lat, c.lon, c.lat+northDeg, c.lon, c.lat, math.Remainder(c.lon+eastDeg, 360)), nil)
		if err != nil {
			t.Fatal(err)
		}
		origin, north, east := s.APs.List[0], s.APs.List[1], s.APs.List[2]
		if !testcase.Near(north.Y-origin.Y, 10e3, 1e-4) || !testcase.Near(east.X-origin.X, 10e3, 1e-4) {
			t.Errorf("%v: got %+v", c, s.APs.List)
		}
	}
}

func TestACityIsCutDown(t *testing.T) {
	// A grid of 100 m on the mean sphere, at the equator.
	city, step := "lat,lon\n", 100/(6371008.8*math.Pi/180)
	for i := range 41 * 41 {
		city += fmt.Sprintf("%v,%v\n", float64(i/41-20)*step, math.Remainder(180+float64(i%41-20)*step, 360))
	}
	_, _, err := importAPs(city, nil)
	testcase.WantError(t, err, "1681 sites", "limit of 1024 APs")
	crop, _ := errors.AsType[*CropError](err)
	if s, _, err := importAPs(city, &crop.Suggestion); err != nil || s.APs.Len() != 101 || len(crop.Sample) != 1681 {
		t.Errorf("the suggestion %+v gives %d APs, %v", crop.Suggestion, s.APs.Len(), err)
	}
	for radius, want := range map[float64]int{199.9: 9, 200.1: 13} {
		if s, notes, _ := importAPs(city, &Circle{0, -180, radius}); s.APs.Len() != want || !strings.Contains(notes, fmt.Sprint("left out ", 1681-want)) {
			t.Errorf("%g m holds %d: %s", radius, s.APs.Len(), notes)
		}
	}
	_, _, err = importAPs(city, &Circle{40, 0, 100})
	testcase.WantError(t, err, "0 sites within 100 m", "of 1681")
	_, _, err = importAPs(inMetres, &Circle{0, 0, 100})
	testcase.WantError(t, err, "in metres")
}

func TestHugeFilesAreRefusedCheaply(t *testing.T) {
	const size = 30 << 20
	for want, text := range map[string]string{
		"more than 200000 sites": "x,y\n" + strings.Repeat("1,2\n", size/4),
		"limit of 256 KB":        "x,y\n" + strings.Repeat(",", size) + "1",
		"limit of 1024 APs":      `{"type":"MultiPoint","coordinates":[` + strings.Repeat("[1,2],", size/6) + "[1,2]]}",
		"limit of 1000000 rows":  "x,y\n" + strings.Repeat("a\n", size/2),
		"limit of 32 levels":     strings.Repeat(`{"a":`, size/5),
	} {
		request := Request{Base: scenario.Default(), APs: file(text)}
		if used := testcase.Allocated(func() {
			_, _, err := Import(request)
			testcase.WantError(t, err, want)
		}); used > 200<<20 {
			t.Errorf("%s: allocated %d MB", want, used>>20)
		}
	}
}

// FuzzImport holds that whatever imports is a scenario that saves and reopens.
func FuzzImport(f *testing.F) {
	for text := range sameAsClean {
		f.Add([]byte(text), false)
	}
	for text := range ambiguous {
		f.Add([]byte(text), true)
	}
	for _, path := range testcase.Must(filepath.Glob("testdata/*")) {
		f.Add(testcase.Must(os.ReadFile(path)), false)
	}
	for _, text := range fourMasts() {
		f.Add([]byte(text), false)
	}
	f.Fuzz(func(t *testing.T, data []byte, asUsersToo bool) {
		request := Request{Base: scenario.Default(), APs: &File{"f", data}}
		if asUsersToo {
			request.Users = request.APs
		}
		s, _, err := Import(request)
		if err != nil {
			return
		}
		if again, err := scenario.Parse(testcase.Must(json.Marshal(s))); err != nil || !reflect.DeepEqual(s, again) {
			t.Errorf("%+v reopens as %+v, %v", s, again, err)
		}
	})
}

func TestJSONUnderACommentIsNoTable(t *testing.T) {
	const points = `{"type": "MultiPoint", "coordinates": [[4.7, 50.86], [4.7, 50.861]]}`
	for _, comment := range []string{"// exported today\n", "# one\n# two\n\n"} {
		want{2, 111.2, "in degrees"}.check(t, Request{APs: file(comment + points)})
	}
}
