package sites

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/japanese"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

const levels = "x,y,East,AP-1,ghost\n1,1,-60,,-50\n5,1,NaN,-71.5,\n1,1,-70,-80,\n9,4,100,-Inf,\n"

func importSurvey(text string) (scenario.Scenario, string, error) {
	s, notes, err := Import(Request{Base: scenario.Default(), APs: file("id,x,y\nAP-1,0,0\nlost,4,4\nEast,9,0"), Survey: file(text), TxDBm: 20})
	return s, strings.Join(notes, "\n"), err
}

func TestASurveyInEveryTextForm(t *testing.T) {
	unheard := math.Inf(-1)
	want := &scenario.Survey{
		Places: []scenario.Point{{X: 1, Y: 1}, {X: 5, Y: 1}, {X: 9, Y: 4}},
		GainDB: [][]float64{{-100, -91.5, unheard}, {-82.5963731, unheard, unheard}},
	}
	for _, text := range []string{
		levels, testcase.UTF16("\ufeffLevels\r\n"+levels, false), strings.NewReplacer(",", ";", ".", ",", "-", "−").Replace(levels),
		strings.Replace(levels, "East,AP-1", "east (dBm),RSSI_AP.1", 1),
	} {
		s, notes, err := importSurvey(text)
		if err != nil || !reflect.DeepEqual(s.Survey, want) || s.APs.List[1].Name != "East" || s.Users.List != nil {
			t.Fatalf("%q: got %+v, %v", text, s.Survey, err)
		}
		for _, part := range []string{`1 AP with no column: "lost"`, `no AP is named for: "ghost"`, "averaged in watts", "took 3 surveyed places"} {
			if !strings.Contains(notes, part) {
				t.Errorf("%s lacks %q", notes, part)
			}
		}
	}
}

func TestABadSurveyNamesTheCause(t *testing.T) {
	var long strings.Builder
	for i := range scenario.MaxSurveyPlaces + 1 {
		fmt.Fprintf(&long, "%d,0,-50\n", i)
	}
	for text, parts := range map[string][]string{
		"x,y,East\n1,1,weak":                                {"line 2", `"East"`, "not a received level"},
		"x,y,East (mW)\n1,1,3":                              {"line 1", "linear"},
		"x,y,East\n1,1,2e-9 W":                              {"line 2", "linear"},
		"x,y,East\n1,1,12\n2,2,7":                           {"linear"},
		"x,y,ap,power_mw\n1,1,East,0.2":                     {"linear"},
		"x,y,z,East\n1,1,1.2,-50\n2,2,4.5,-60":              {"several floors", "z=1.2"},
		"x,y,Level,ap,rssi\n1,1,G,East,-50\n2,2,1,East,-60": {"several floors", "Level=G"},
		"x,y,East\n1,1,70":                                  {"line 2", "above the transmit power of 20"},
		"x,y,East\n1,1,":                                    {"no AP is heard"},
		"x,y,West\n1,1,-50":                                 {"no column is titled with the name of an AP"},
		"x,y,East,east\n1,1,-50,-50":                        {"for the same AP"},
		"lat,lon,East\n1,1,-50":                             {"both be in degrees"},
		"x,y,East\n" + long.String():                        {"line 50002", "limit of 50000 places"},
		`{"type":"Point","coordinates":[1,2]}`:              {"must be a table"},
	} {
		_, _, err := importSurvey(text)
		testcase.WantError(t, err, parts...)
	}
}

func TestHeightsAreFloorsOnlyIfManyLieAStoreyApart(t *testing.T) {
	walk := func(raised func(row int) bool) string {
		text := "x,y,z,East\n"
		for row := range 100 {
			heightCM := 100 + row%40
			if raised(row) {
				heightCM += 300
			}
			text += fmt.Sprintf("%d,1,%g,-50\n", row, float64(heightCM)/100)
		}
		return text
	}
	_, _, err := importSurvey(walk(func(row int) bool { return row >= 97 }))
	testcase.WantError(t, err, "several floors", "no height between 1.39 and 4.17")
	for _, strays := range []func(int) bool{func(row int) bool { return row < 2 }, func(row int) bool { return row >= 2 }} {
		if s, _, err := importSurvey(walk(strays)); err != nil || len(s.Survey.Places) != 100 {
			t.Errorf("two strays gave %v", err)
		}
	}
}

func TestALongSurveyIsTheSameAsAWideOne(t *testing.T) {
	want, _, _ := importSurvey("x,y,AP-1,East\n1,1,-60,-70\n5,1,,-75\n9,4,,")
	for _, text := range []string{
		"x,y,ap,rssi\n1,1,AP-1,-60\n1,1,East,-70\n5,1,east,-75\n9,4,stranger,-40",
		"TIME;BSSID;CHANNEL;NOISE (DBM);SIGNAL;X;Y\n1;EAST;6;-90;-70 DBM;1;1\n2;EAST;6;-90;-75 DBM;5;1\n3;AP-1;6;-90;-60 DBM;1;1\n4;AP-1;6;-90;N/A;9;4\n5;AP-1;6;-90;-55;;",
		"x,y,floor,name,level\n1,1,2,ap_01,-60\n1,1,2,East,-70\n5,1,2.0,East,-75\n9,4,2,East,-999",
		`[{"x":1,"y":1,"id":"AP-1","v":-60},{"x":1,"y":1,"id":"East","v":-70},{"x":5,"y":1,"id":"East","v":-75},{"x":9,"y":4,"id":"East","v":null}]`,
		"x,y,height,fix,AP-1,East\n1,1,1.2,3,-60,-70\n5,1,1.5,3,0,-75\n7,7,1,0,-30,-30\n9,4,1.1,3,not heard,127\n-9999,-9999,1,3,-30,-30",
	} {
		if s, notes, err := importSurvey(text); err != nil || !reflect.DeepEqual(s.Survey, want.Survey) {
			t.Errorf("%q: got %+v, %v; %s", text, s.Survey, err, notes)
		}
	}
}

func TestNamesMatchWithoutMerging(t *testing.T) {
	for pair, same := range map[[2]string]bool{
		{"AP-1-12", "ap_1_12 (dB)"}: true, {"AP01", "AP 1"}: true, {"00:1a:2B:03:44:55", "001A2B034455"}: true, {"00:1a:2B:03:44:55", "X00.1a.2b.03.44.55"}: true, {"Level 2", "level_2"}: true,
		{"AP-1-12", "AP-11-2"}: false, {"AP1-1", "AP11"}: false, {"AP10", "AP1"}: false, {"10.0.1.11", "10.0.11.1"}: false, {"Café", "Cafe 2"}: false,
	} {
		_, _, err := Import(Request{Base: scenario.Default(), APs: file("name,x,y\n" + pair[0] + ",0,0"), Survey: file("x,y," + pair[1] + "\n1,1,-50")})
		if (err == nil) != same {
			t.Errorf("%q: %v", pair, err)
		}
	}
	s, _, err := Import(Request{Base: scenario.Default(), APs: file("name,x,y\nAP1,0,0\nAP01,1,1\nAP-1-12,2,2\nAP-11-2,3,3"), Survey: file("x,y,ap 11 2,ap01,AP1,ap 1 12\n1,1,-54,-52,-51,-53")})
	if err != nil || !reflect.DeepEqual(s.Survey.GainDB, [][]float64{{-51}, {-52}, {-53}, {-54}}) {
		t.Errorf("got %+v, %v", s.Survey, err)
	}
}

func TestEachAPsOwnTransmitPower(t *testing.T) {
	for _, aps := range []string{
		"name,lat,lon,Tx Power (mW)\nA,50,4,100\nB,50.001,4,", "name,lat,lon,TXPOWER,power,EIRP\nA,50,4,1,1,0.1 W\nB,50.001,4,1,1,5 dBm",
		features(`{"type":"Point","coordinates":[4,50]},"properties":{"tx_dbm":20,"name":"A"}`, `{"type":"Point","coordinates":[4,50.001]},"properties":{"name":"B","tx_dbm":5}`),
		`<kml><Placemark><ExtendedData><Data name="Name"><value>A</value></Data><Data name="tx"><value>20</value></Data></ExtendedData><Point><coordinates>4,50</coordinates></Point></Placemark>` +
			`<Placemark><name>B</name><Point><coordinates>4,50.001</coordinates></Point></Placemark></kml>`,
	} {
		s, notes, err := Import(Request{Base: scenario.Default(), APs: file(aps), Survey: file("lat,lon,A,B\n50.0005,4,-50,-50\n0,0,-40,-40"), TxDBm: 5})
		if err != nil || !reflect.DeepEqual(s.Survey.GainDB, [][]float64{{-70}, {-55}}) || !strings.Contains(strings.Join(notes, ""), "1 row with no position fix") {
			t.Errorf("%q: got %+v, %v; %s", aps, s.Survey, err, notes)
		}
	}
}

func TestASurveyInALegacyEncodingIsKnownByItsNames(t *testing.T) {
	levels := testcase.Must(japanese.ShiftJIS.NewEncoder().String("x,y,食堂,図書館\n1,1,-50,-60"))
	s, _, err := Import(Request{Base: scenario.Default(), APs: file("name,x,y\n図書館,0,0\n食堂,5,5"), Survey: file(levels)})
	if err != nil || !reflect.DeepEqual(s.Survey.GainDB, [][]float64{{-60}, {-50}}) {
		t.Errorf("got %+v, %v", s.Survey, err)
	}
}

// FuzzSurvey holds that whatever imports as a survey is one, with a row of gains for each AP.
func FuzzSurvey(f *testing.F) {
	f.Add("id,x,y,tx_dbm\nAP-1,0,0,20\nEast,9,0,", levels)
	f.Add("name,lat,lon\nA,50,4\nB,50.1,4", "lat,lon,floor,ap,rssi\n50,4,1,A,-50\n0,0,1,b,-200")
	f.Fuzz(func(t *testing.T, aps, survey string) {
		s, _, err := Import(Request{Base: scenario.Default(), APs: file(aps), Survey: file(survey), TxDBm: 20})
		if err == nil && (s.Survey == nil || len(s.Survey.GainDB) != s.APs.Len()) {
			t.Errorf("got %+v", s)
		}
	})
}
