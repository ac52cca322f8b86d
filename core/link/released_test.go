package link

import (
	"bytes"
	"encoding/json"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
)

// Each line holds a file and a link as a release saved them, and its answers. The second release added the
// day and its keys, the third the precoders and statistics, the fourth gains and covariances, and the fifth shared
// pilots, small cells and the whole bill.
func TestWhatVersionOneSavedOpensWholeAndSolvesTheSame(t *testing.T) {
	var lines []byte
	for _, release := range []string{"", "-day-keys", "-radio-keys", "-channel-keys", "-pilot-keys"} {
		lines = append(lines, testcase.Must(os.ReadFile("testdata/version1"+release+".jsonl"))...)
	}
	for line := range bytes.Lines(lines) {
		var saved struct {
			File           json.RawMessage
			Link           string
			Paper, Optimal plan.Result
			KWh            map[plan.Method]float64
		}
		if err := json.Unmarshal(line, &saved); err != nil {
			t.Fatal(err)
		}
		s := parse(string(saved.File))
		if linked, ignored := Decode(saved.Link); len(ignored) > 0 || !reflect.DeepEqual(linked, s) || testcase.Must(Encode(s)) != saved.Link {
			t.Errorf("%s opens as %+v, ignoring %v", saved.Link, linked, ignored)
		}
		for method, want := range saved.KWh {
			ledger := testcase.Must(day.Run(t.Context(), day.Config{Scenario: s, Decisions: 24, Methods: []plan.Method{method}}, nil))
			if got := ledger.Methods[method].KWh; !testcase.Near(got, want, 1e-10) {
				t.Errorf("%s, %s: %.12g kWh", saved.Link, method, got)
			}
		}
		for method, want := range map[plan.Method]plan.Result{plan.Paper: saved.Paper, plan.Optimal: saved.Optimal} {
			got := testcase.Must(plan.Solve(t.Context(), testcase.Must(channel.New(s)), plan.Options{Method: method}))
			if !slices.Equal(got.Serving, want.Serving) || !testcase.Near(got.TotalPowerW, want.TotalPowerW, 1e-10) {
				t.Errorf("%s, %s: %v at %.12g W", saved.Link, method, got.Serving, got.TotalPowerW)
			}
		}
	}
}
