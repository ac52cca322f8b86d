package scenario_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/link"
	"github.com/cellwake/cellwake/core/scenario"
)

func TestStatisticsGiveTheirSizesInAnyShapeThatMATLABWrites(t *testing.T) {
	for arrays, want := range map[string]string{
		`"b": [[1, 2]], "v": [[[3, 4], [5, 6]]]`: "1 2 &{[[1 2]] [[[3 4] [5 6]]] <nil>}",
		`"b": [1, 2], "v": [[[3, 4], [5, 6]]]`:   "1 2 &{[[1 2]] [[[3 4] [5 6]]] <nil>}",
		`"b": [1, 2], "v": [[3, 4], [5, 6]]`:     "1 2 &{[[1 2]] [[[3 4] [5 6]]] <nil>}",
		`"b": [1, 2], "v": [3, 4]`:               "2 1 &{[[1] [2]] [[[3]] [[4]]] <nil>}",
		`"b": [[1], [2]], "v": [[[3]], [[4]]]`:   "2 1 &{[[1] [2]] [[[3]] [[4]]] <nil>}",
		`"b": 1, "v": 0`:                         "1 1 &{[[1]] [[[0]]] <nil>}",
	} {
		s := testcase.Must(scenario.Parse([]byte(`{"statistics": {` + arrays + `}}`)))
		linked, ignored := link.Decode(testcase.Must(link.Encode(s)))
		if got := fmt.Sprint(s.APs.Len(), s.Users.Len(), s.Statistics); got != want || s.HasPlaces() || !reflect.DeepEqual(linked, s) {
			t.Errorf("%s: got %s, and the link ignores %v", arrays, got, ignored)
		}
	}
}

func TestTheRadiosKeysAreRefusedWithTheCause(t *testing.T) {
	const v = `"v": [[[1, 1], [1, 1]], [[1, 1], [1, 1]], [[1, 1], [1, 1]]]`
	for file, want := range map[string]string{
		`{"statistics": {"b": [[1, 1, 1], [1, 1, 1]], ` + v + `}}`:                                               "b must be L×K, which is 3×2 for 3 APs and 2 users, not 2×3: its axes look swapped",
		`{"statistics": {"b": [[1, 1], [1, 1], [1, 1]], "v": [[[1, 1, 1], [1, 1, 1]], [[1, 1, 1], [1, 1, 1]]]}}`: "v must be L×K×K, which is 3×2×2 for 3 APs and 2 users, not 2×2×3: its axes look swapped",
		`{"aps": 4, "statistics": {"b": [[1, 1], [1, 1], [1, 1]], ` + v + `}}`:                                   "4×2 for 4 APs and 2 users, not 3×2",
		`{"statistics": {"b": [[1, 1], [1], [1, 1]], ` + v + `}}`:                                                "b[1] has 1 values",
		`{"statistics": {"b": [[1, 1], 1, [1, 1]], ` + v + `}}`:                                                  "b[1] is 1, which does not fit",
		`{"statistics": {"b": [[1, 1], [1, -2], [1, 1]], ` + v + `}}`:                                            "b[1][1] must be a number from 0",
		`{"statistics": {"b": [[1, 1], [1, null], [1, 1]], ` + v + `}}`:                                          "b[1][1] must be a number, not null",
		`{"statistics": {"b": [NaN], "v": [1]}}`:                                                                 "it holds NaN",
		`{"statistics": {"b": [1], "v": [-Infinity]}}`:                                                           "it holds Infinity",
		`{"statistics": {"b": "1+2j", "v": 1}}`:                                                                  "a real number",
		`{"statistics": {"b": 1}}`:                                                                               "both b",
		`{"coherence_symbols": 7}`:                                                                               "pilots of 7 users take 7 symbols",
		`{"precoder": "zf"}`:                                                                                     "mr, mr-mean or l-mmse",
		`{"warm_start": "yes"}`:                                                                                  "true or false",
		`{"sleep_share": 1.1}`:                                                                                   "from 0 to 1",
	} {
		_, err := scenario.Parse([]byte(file))
		testcase.WantError(t, err, want)
	}
	_, err := testcase.Must(scenario.Default().Set("coherence_symbols", "8")).Add(scenario.User)
	testcase.WantError(t, err, "pilots of 8 users")
	short := testcase.Network(2, 1, 1, 1)
	short.Statistics = &scenario.Statistics{B: [][]float64{{1, 1}}, V: [][][]float64{{{1, 1}, {1}}}}
	testcase.WantError(t, short.Validate(), "v[0][1] must have a value for each of the 2 users, not 1")
}

func TestTheRadiosKeysTravelInFilesAndLinks(t *testing.T) {
	const keys = "coherence_symbols=5&users=3&precoder=l-mmse&channel_draws=64&sleep_share=0.3&warm_start=true&margin_db=0.1"
	s, ignored := link.Decode(keys)
	fragment := testcase.Must(link.Encode(s))
	for pair := range strings.SplitSeq(keys, "&") {
		if !strings.Contains(fragment, pair) || len(ignored) > 0 || !reflect.DeepEqual(testcase.Must(scenario.Parse(testcase.Must(json.Marshal(s)))), s) {
			t.Errorf("%s is not in %s; ignored: %v", pair, fragment, ignored)
		}
	}
}
