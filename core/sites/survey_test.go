package sites

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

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
		"x,y,East\n1,1,weak":                   {"line 2", `"East"`, "not a received level"},
		"x,y,East\n1,1,0":                      {"line 2", "not a received level"},
		"x,y,East\n1,1,70":                     {"line 2", "above the transmit power of 20"},
		"x,y,East\n1,1,":                       {"no AP is heard"},
		"x,y,West\n1,1,-50":                    {"no column is titled with the name of an AP"},
		"x,y,East,east\n1,1,-50,-50":           {"for the same AP"},
		"lat,lon,East\n1,1,-50":                {"both be in degrees"},
		"x,y,East\n" + long.String():           {"line 50002", "limit of 50000 places"},
		`{"type":"Point","coordinates":[1,2]}`: {"must be a table"},
	} {
		_, _, err := importSurvey(text)
		testcase.WantError(t, err, parts...)
	}
}
