package link

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

func parse(text string) scenario.Scenario { return testcase.Must(scenario.Parse([]byte(text))) }

const everyKind = `{"aps":[{"x":1.5,"y":-2,"name":"a&b=<c> #1 100%"},{"x":3,"y":4,"seed_index":7}],"users":[{"x":0,"y":0,"target_se":2}],
	"p_max_w":1e-7,"seed":9007199254740991,"area_m":40,"region":{"x":1,"y":2,"width":3,"height":4},"shadowing_db":[[0.1],[-3]]}`

func TestRoundTrips(t *testing.T) {
	scenarios := []scenario.Scenario{parse(everyKind), parse(`{"traffic":"hub","wake_s":0}`), parse(`{"traffic":[` + strings.Repeat("0.5,", 23) + `1]}`)}
	for seed := range 100 {
		scenarios = append(scenarios, testcase.Varied(seed))
	}
	for _, s := range scenarios {
		got, ignored := Decode("#" + testcase.Must(Encode(s)))
		if want := parse(string(testcase.Must(json.Marshal(s)))); len(ignored) > 0 || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v ignoring %v, want %+v", got, ignored, want)
		}
	}
}

// Links that people have saved must open the same for ever.
func TestSavedLinksOpen(t *testing.T) {
	for fragment, want := range map[string]string{
		"users=9&aps=20&target_se=1.25&seed=3":              `{"users":9,"aps":20,"target_se":1.25,"seed":3}`,
		"aps=%5B%7B%22x%22:1,%22y%22:2%7D%5D&p_bb_w=1e%2B1": `{"aps":[{"x":1,"y":2}],"p_bb_w":10}`,
		"shadowing_db=[[1,2]]&users=2&aps=1&version=1":      `{"aps":1,"users":2,"shadowing_db":[[1,2]]}`,
		"aps=z.eJyKrlaqULIy1DPVUapUstI10lHKS8xNVbJSSowpNTAwMkuyBdHGyclgKlVB2VDB0MBAValWB6zRGKzNREepODU1JT4zLyW1QsnKvDYWEAAA___vsBe_" +
			"&users=z.eJyKrlaqULIy0FGqBJMliUXpqSXxxalKVka1sYAAAAD__3xQCMQ&antennas=4&target_se=1.5&p_bb_w=5&delta=2&p_max_w=1e-7&area_m=40" +
			"&seed=9007199254740991&region=z.eJyqVqpQsjLUUapUsjLSUSrPTCnJULIy1lHKSM1MzyhRsjKpBQQAAP__ovIJyQ&shadowing_db=z.eJyKjjbQM4zVidY1jo0FBAAA__8U_QNE": everyKind,
	} {
		if got, ignored := Decode(fragment); len(ignored) > 0 || !reflect.DeepEqual(got, parse(want)) {
			t.Errorf("%s: got %+v, ignoring %v", fragment, got, ignored)
		}
	}
}

func TestDamageCostsOnlyItsKey(t *testing.T) {
	list := pack(`[{"x":1,"y":2},{"x":3,"y":4}]`)
	for damage, want := range map[string]string{
		"aps=" + list[:len(list)-3]:         "aps is damaged",
		"aps=" + list[:9] + "A" + list[10:]: "aps is damaged",
		"aps=%zz":                           "aps is damaged",
		"aps=[{":                            "aps: line 1: not valid JSON",
		"antennas=900":                      "antennas must be a whole number from 1 to 64",
		`delta=3,"users":4`:                 "delta must be a number",
		"sede=4":                            `did you mean "seed"`,
		"version=2":                         "newer",
		"region":                            "region must be an object",
		"shadowing_db=[[1]]":                "shadowing_db must have one row for each",
		"aps=" + pack(strings.Repeat(" ", 40<<20)):       "limit of 8 MB",
		"aps=" + strings.Repeat("[", 99):                 "limit of 32 levels",
		strings.Repeat("&", 200) + "seed=4&target_se=99": "limit of 100",
	} {
		var got scenario.Scenario
		var ignored []string
		used := testcase.Allocated(func() { got, ignored = Decode("seed=5&" + damage + "&seed=5") })
		if len(ignored) != 1 || !strings.Contains(ignored[0], want) || !reflect.DeepEqual(got, parse(`{"seed":5}`)) || used > 100<<20 {
			t.Errorf("%.40s: got %+v, ignoring %q, with %d MB", damage, got, ignored, used>>20)
		}
	}
}

// FuzzDecode holds that any fragment gives a valid scenario, whose link gives it again.
func FuzzDecode(f *testing.F) {
	f.Add(testcase.Must(Encode(parse(everyKind))))
	f.Add(`traffic=office&survey={"places":[{"x":1,"y":2},{"x":0,"y":0}],"gain_db":[-70,null]}&aps=[{"x":1,"y":2}]&wake_s=2`)
	f.Add(`#users=[{"x":1,"y":2}]&aps=2&shadowing_db=[1,2]&users=3&region={"x":0,"y":0,"width":1,"height":1}&area_m=%39&version=1`)
	f.Fuzz(func(t *testing.T, fragment string) {
		s, _ := Decode(fragment)
		if err := s.Validate(); err != nil {
			t.Fatal(err)
		}
		if again, ignored := Decode(testcase.Must(Encode(s))); len(ignored) > 0 || !reflect.DeepEqual(s, again) {
			t.Errorf("%+v reopens as %+v, ignoring %v", s, again, ignored)
		}
	})
}
