package scenario_test

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

const (
	twoAPs      = `"aps":[{"x":0,"y":0},{"x":9,"y":0}]`
	threePlaces = `"places":[{"x":1,"y":1},{"x":5,"y":1},{"x":9,"y":4}]`
	surveyed    = `{` + twoAPs + `,"survey":{` + threePlaces + `,"gain_db":[[-50,-61.5,null],[null,-70,-55]]}}`
)

func TestASurveySavesAndReopens(t *testing.T) {
	s := parse(surveyed)
	if !math.IsInf(s.Survey.GainDB[0][2], -1) || s.Survey.UnheardDB() != -100 || s.Survey.Nearest(3, 1) != 0 || s.Survey.Nearest(8, 9) != 2 {
		t.Errorf("got %+v", s.Survey)
	}
	if again := parse(string(testcase.Must(json.Marshal(s)))); !reflect.DeepEqual(again, s) {
		t.Errorf("reopens as %+v", again)
	}
}

func TestUsersTakeEveryPlaceBeforeAnyTwice(t *testing.T) {
	s := testcase.Building(3, 20, 1)
	few, all := testcase.Must(s.Set("users", "5")).Place(scenario.User), testcase.Must(s.Set("users", "40")).Place(scenario.User)
	for round := range slices.Chunk(all, 20) {
		for _, place := range s.Survey.Places {
			if !slices.Contains(round, scenario.Node{X: place.X, Y: place.Y}) {
				t.Errorf("%v is left out", place)
			}
		}
	}
	if !slices.Equal(few, all[:5]) || slices.Equal(few, testcase.Must(s.Set("seed", "2")).Place(scenario.User)[:5]) {
		t.Error("more users must move none, and another seed some")
	}
}

func TestWhatASurveyCannotDoIsRefused(t *testing.T) {
	s := parse(surveyed)
	_, moved := s.Move(scenario.AP, 0, 1, 1)
	_, added := s.Add(scenario.AP)
	_, replaced := s.Apply([]byte(`{"aps":[{"x":0,"y":0},{"x":8,"y":0}]}`))
	for _, err := range []error{moved, added, replaced} {
		testcase.WantError(t, err, "cannot be moved or added")
	}
	for text, want := range map[string]string{
		`{"users":1,"shadowing_db":[0,0],` + surveyed[1:]:                                    "shadowing_db cannot stand beside a survey",
		strings.Replace(surveyed, twoAPs, `"aps":2`, 1):                                      "list where its APs stood",
		strings.Replace(surveyed, ",-55", "", 1):                                             "gain_db[1] must have one value for each of the 3 places",
		strings.Replace(surveyed, "-55", "100", 1):                                           "gain_db[1][2] must be a number from -250 to 50",
		`{"aps":{"x":0,"y":0},"survey":{"places":{"x":1,"y":1},"gain_db":[[null]]}}`:         "no AP heard",
		`{"aps":1000,"survey":{"gain_db":1,"places":[` + strings.Repeat("0,", 2000) + `0]}}`: "limit of 2000000 values",
	} {
		_, err := scenario.Parse([]byte(text))
		testcase.WantError(t, err, want)
	}
	if fewer := testcase.Must(s.Remove(scenario.AP, 0)); fewer.Survey.GainDB[0][2] != -55 || len(s.Survey.GainDB) != 2 {
		t.Errorf("without AP 0 the survey is %+v", fewer.Survey)
	}
}

func TestLocationErrorHasItsSpreadOnEachAxis(t *testing.T) {
	var east, north float64
	for seed := range 20 {
		s := testcase.Network(100, 1, 1, seed)
		s.LocationErrorM = 30
		located := s.Located()
		for k, user := range s.Place(scenario.User) {
			east, north = east+math.Pow(located[k].X-user.X, 2)/2000, north+math.Pow(located[k].Y-user.Y, 2)/2000
		}
	}
	if !testcase.Near(math.Sqrt(east), 30, 0.05) || !testcase.Near(math.Sqrt(north), 30, 0.05) {
		t.Errorf("got %g and %g m", math.Sqrt(east), math.Sqrt(north))
	}
}

func TestALiteralMayLeaveOutTheOptionalKeys(t *testing.T) {
	s := scenario.Scenario{
		APs: scenario.Nodes{Count: 15}, Users: scenario.Nodes{Count: 7}, Antennas: 4, TargetSE: 1.5, FixedPowerW: 5, Delta: 2, MaxPowerW: 1,
		NoiseDownDBm: -94, NoiseUpDBm: -94, PilotPowerW: 1, BandwidthHz: 20e6, AreaM: 500, APHeightM: 10, AngularSpreadDeg: 45, Seed: 1, ShadowingStdDB: 4,
	}
	if !reflect.DeepEqual(testcase.Rows(s), testcase.Rows(scenario.Default())) || !reflect.DeepEqual(parse(string(testcase.Must(json.Marshal(s)))), scenario.Default()) {
		t.Error("it is not the default scenario")
	}
}
