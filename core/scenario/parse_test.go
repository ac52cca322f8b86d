package scenario_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

func parse(text string) scenario.Scenario { return testcase.Must(scenario.Parse([]byte(text))) }

func TestDefaultsAreThePapers(t *testing.T) {
	const want = `{"version":1,"aps":15,"users":7,"antennas":4,"target_se":1.5,"p_bb_w":5,"delta":2,"p_max_w":1,` +
		`"noise_dl_dbm":-94,"noise_ul_dbm":-94,"pilot_power_w":1,"bandwidth_hz":20000000,"area_m":500,` +
		`"ap_height_m":10,"angular_spread_deg":45,"seed":1,"shadowing_std_db":4,"wake_s":1,"interval_s":10,` +
		`"path_loss_1m_db":35.4,"path_loss_exponent":2.4,"location_error_m":0,"speed_m_s":1,"shadowing_distance_m":50,"traffic":"earth","precoder":"mr","channel_draws":1024,"coherence_symbols":0,"pilots":0,"small_cells":false,"sleep_share":0,"antenna_w":0,"fronthaul_w_per_gbps":0,"central_w":0,"warm_start":false,"margin_db":0}`
	if got := string(testcase.Must(json.Marshal(parse("{}")))); got != want {
		t.Errorf("got %s", got)
	}
}

var refusals = map[string][]string{
	``:                                      {"empty"},
	`[1]`:                                   {"JSON object"},
	"{\n\"users\": 7,\n}":                   {"line 3", "not valid JSON"},
	`{"users": 7} {}`:                       {"not valid JSON"},
	`{"version": 2, "novelty": 1}`:          {"version 2 is newer"},
	`{"version": "1"}`:                      {"version must be 1"},
	`{"antenas": 4}`:                        {`"antenas"`, `did you mean "antennas"`},
	`{"noise_dl": -90}`:                     {`did you mean "noise_dl_dbm"`},
	`{"Users": 4}`:                          {`did you mean "users"`},
	`{"seed": 1, "seed": 2}`:                {"seed is given twice"},
	`{"users": 0}`:                          {"users must be a whole number from 1 to 128"},
	`{"aps": 1025}`:                         {"aps must be a whole number from 1 to 1024"},
	`{"antennas": 2.5}`:                     {"antennas", "1 to 64", "2.5"},
	`{"antennas": "4"}`:                     {"antennas", "1 to 64"},
	`{"target_se": 0}`:                      {"target_se must be a number above 0, up to 20"},
	`{"interval_s": 0}`:                     {"interval_s", "from 0.001"},
	`{"traffic": "rush"}`:                   {"earth", "office", `"rush"`},
	`{"traffic": [1, 0.5]}`:                 {"24 shares", "not 2 shares"},
	`{"traffic": [79, 62]}`:                 {"traffic[0]", "0 to 1"},
	`{"p_bb_w": -1}`:                        {"p_bb_w", "from 0"},
	`{"delta": 1e999}`:                      {"delta", "1e999"},
	`{"delta": null}`:                       {"delta", "null"},
	`{"aps": []}`:                           {"aps", "1 to 1024"},
	`{"aps": [[1, 2]]}`:                     {"aps[0] must be a place"},
	`{"aps": [{"x": 1}]}`:                   {"aps[0].y is missing"},
	`{"aps": [{"x": 1, "y": 2, "nme": 1}]}`: {`"aps[0].nme"`, `"name"`},
	`{"users": [{"x": 1, "y": 2, "target_se": 0}]}`:          {"users[0].target_se", "above 0"},
	`{"aps": 2, "users": 2, "shadowing_db": [[1, 2]]}`:       {"shadowing_db", "2 APs"},
	`{"aps": 2, "users": 2, "shadowing_db": [1, 2]}`:         {"shadowing_db[0]", "2 users"},
	`{"aps": 1, "users": 2, "shadowing_db": [[1, null]]}`:    {"shadowing_db[0][1]", "-200 to 200"},
	`{"region": {"x": 0, "y": 0, "width": -1, "height": 1}}`: {"region.width"},
	strings.Repeat("[", 33):                                  {"limit of 32 levels"},
}

func TestRefusalsNameTheKeyAndRange(t *testing.T) {
	for text, parts := range refusals {
		_, err := scenario.Parse([]byte(text))
		testcase.WantError(t, err, parts...)
	}
}

func TestHugeFilesAreRefusedCheaply(t *testing.T) {
	const size = 31 << 20
	for want, text := range map[string]string{
		"limit of 32 MB":     strings.Repeat(" ", 33<<20),
		"limit of 1024":      `{"aps":[` + strings.Repeat(`{"x":1,"y":1},`, size/14) + `{}]}`,
		"limit of 128 users": `{"shadowing_db":[[` + strings.Repeat(`0,`, size/2) + `0]]}`,
		"limit of 200":       `{"aps":{"x":1,"y":1,"name":"` + strings.Repeat("n", size) + `"}}`,
	} {
		data := []byte(text)
		if used := testcase.Allocated(func() {
			_, err := scenario.Parse(data)
			testcase.WantError(t, err, want)
		}); used > 100<<20 {
			t.Errorf("%s: allocated %d MB", want, used>>20)
		}
	}
}

func TestOtherWritersFormsOpenTheSame(t *testing.T) {
	const clean = `{"aps":[{"x":1,"y":2,"name":"Café"}],"users":[{"x":3,"y":4},{"x":5,"y":6}],"shadowing_db":[[1,2]]}`
	for form, want := range map[string]string{
		"\ufeff" + clean:                       clean,
		testcase.UTF16("\ufeff"+clean, false):  clean,
		testcase.UTF16("\ufeff"+clean, true):   clean,
		testcase.UTF16(clean, false):           clean,
		strings.Replace(clean, "é", "\xe9", 1): clean,
		// MATLAB's jsonencode
		`{"aps":{"x":1,"y":2,"name":"Café"},"users":[{"x":3,"y":4,"target_se":[]},{"x":5,"y":6,"name":null}],"shadowing_db":[1,2]}`: clean,
		`{"aps":2,"users":1,"shadowing_db":[1,2]}`: `{"aps":2,"users":1,"shadowing_db":[[1],[2]]}`,
		`{"aps":1,"users":1,"shadowing_db":3}`:     `{"aps":1,"users":1,"shadowing_db":[[3]]}`,
	} {
		if got, err := scenario.Parse([]byte(form)); err != nil || !reflect.DeepEqual(got, parse(want)) {
			t.Errorf("%q: got %+v, %v", form, got, err)
		}
	}
}

func TestApplyDropsShadowingWithItsNodes(t *testing.T) {
	s := parse(`{"aps":1,"users":[{"x":0,"y":0}],"shadowing_db":[[3]]}`)
	for patch, kept := range map[string]bool{`{"delta":3}`: true, `{"users":[{"x":9,"y":9}]}`: true, `{"users":5}`: false} {
		if got := testcase.Must(s.Apply([]byte(patch))); (got.ShadowingDB != nil) != kept {
			t.Errorf("%s: shadowing is %v", patch, got.ShadowingDB)
		}
	}
}

// FuzzParse holds that whatever opens is valid, and saves to a file that opens the same.
func FuzzParse(f *testing.F) {
	for text := range refusals {
		f.Add([]byte(text))
	}
	for seed := range 8 {
		f.Add(testcase.Must(json.Marshal(testcase.Harsh(seed))))
	}
	f.Add([]byte(`{"aps":{"x":1,"y":2,"name":"\u00e9\n","seed_index":4},"users":1,"shadowing_db":3,"region":{"x":0,"y":0,"width":1,"height":0}}`))
	f.Add([]byte(surveyed))
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := scenario.Parse(data)
		if err != nil {
			if len(err.Error()) > 400 || strings.Contains(err.Error(), "\n") {
				t.Errorf("not a one-line message: %q", err)
			}
			return
		}
		again, err := scenario.Parse(testcase.Must(json.Marshal(s)))
		if err != nil || !reflect.DeepEqual(s, again) {
			t.Errorf("%+v reopens as %+v, %v", s, again, err)
		}
	})
}
