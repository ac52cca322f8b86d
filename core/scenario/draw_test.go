package scenario_test

import (
	"fmt"
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

// Saved links depend on these values. They must never change.
func TestASeedMeansOneNetwork(t *testing.T) {
	s := parse(`{"seed": 3}`)
	ap, user := s.Place(scenario.AP)[14], s.Place(scenario.User)[6]
	const want = "82.36 142.52 278.78 316.71 0.0624 7.7612"
	if got := fmt.Sprint(ap.X, ap.Y, user.X, user.Y, s.Shadowing(0, 0), s.Shadowing(14, 6)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDrawsHaveTheirDistributions(t *testing.T) {
	s := testcase.Network(100, 1000, 1, 5)
	var xs, ys, shadows, neighbours []float64
	for l, ap := range s.Place(scenario.AP) {
		xs, ys = append(xs, ap.X), append(ys, ap.Y)
		for k := range 99 {
			shadows, neighbours = append(shadows, s.Shadowing(l, k)), append(neighbours, s.Shadowing(l, k+1))
		}
	}
	// Each tolerance is about four standard errors.
	for name, c := range map[string][3]float64{
		"mean x":                {stat.Mean(xs, nil), 250, 18},
		"spread of y":           {stat.StdDev(ys, nil), 500 / math.Sqrt(12), 8},
		"correlation of x, y":   {stat.Correlation(xs, ys, nil), 0, 0.13},
		"mean shadowing":        {stat.Mean(shadows, nil), 0, 0.05},
		"spread of shadowing":   {stat.StdDev(shadows, nil), 4, 0.04},
		"kurtosis of shadowing": {stat.ExKurtosis(shadows, nil), 0, 0.06},
		"correlation of links":  {stat.Correlation(shadows, neighbours, nil), 0, 0.013},
	} {
		if math.Abs(c[0]-c[1]) > c[2] {
			t.Errorf("%s is %g, want %g", name, c[0], c[1])
		}
	}
}

// links maps each pair of places to its shadowing.
func links(s scenario.Scenario) map[[4]float64]float64 {
	all := map[[4]float64]float64{}
	for l, ap := range s.Place(scenario.AP) {
		for k, user := range s.Place(scenario.User) {
			all[[4]float64{ap.X, ap.Y, user.X, user.Y}] = s.Shadowing(l, k)
		}
	}
	return all
}

func TestAddingAndRemovingNodesChangesNoOtherLink(t *testing.T) {
	must := testcase.Must[scenario.Scenario]
	for _, start := range []scenario.Scenario{scenario.Default(), testcase.References(t)[0].Scenario} {
		before := links(start)
		fewer := must(must(must(start.Remove(scenario.AP, 2)).Remove(scenario.User, 0)).Remove(scenario.AP, 0))
		for _, pair := range [][2]scenario.Scenario{
			{start, must(must(start.Set("aps", "30")).Set("users", "9"))},
			{fewer, start},
			{fewer, must(must(fewer.Add(scenario.AP)).Add(scenario.User))},
		} {
			small, large := links(pair[0]), links(pair[1])
			if len(large) != pair[1].APs.Len()*pair[1].Users.Len() || len(small) >= len(large) || pair[1].Validate() != nil {
				t.Errorf("%d links grew to %d", len(small), len(large))
			}
			for link, shadowing := range small {
				if got, ok := large[link]; !ok || got != shadowing {
					t.Fatalf("link %v: %g became %g", link, shadowing, got)
				}
			}
		}
		if !reflect.DeepEqual(links(start), before) {
			t.Error("an edit changed the scenario it was made from")
		}
	}
}

func TestEdits(t *testing.T) {
	s := testcase.Must(testcase.Must(scenario.Default().Move(scenario.User, 1, 10, -20)).SetTarget(2, "3"))
	if user := s.Place(scenario.User)[1]; user.X != 10 || user.Y != -20 || s.Targets()[2] != 3 || s.Targets()[1] != 1.5 {
		t.Errorf("got %+v and targets %v", user, s.Targets())
	}
	if got := testcase.Must(s.SetTarget(2, " ")).Targets()[2]; got != 1.5 {
		t.Errorf("a blank target gives %g", got)
	}
	errorOf := func(_ scenario.Scenario, err error) error { return err }
	testcase.WantError(t, errorOf(s.Set("delta", "NaN")), "delta must be a number from")
	testcase.WantError(t, errorOf(s.Set("users", "many")), "users", "1 to 128", `"many"`)
	testcase.WantError(t, errorOf(s.Move(scenario.AP, 15, 0, 0)), "0 to 14")
	testcase.WantError(t, errorOf(s.Move(scenario.AP, 0, math.NaN(), 0)), "aps[0].x")
	testcase.WantError(t, errorOf(parse(`{"aps":1}`).Remove(scenario.AP, 0)), "aps", "1 to 1024")
}
