package main

import (
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
)

func TestFlagsOverruleAPreset(t *testing.T) {
	for _, name := range presetNames() {
		output(t, "", "solve", "--preset", name)
	}
	r := decode[plan.Result](t, output(t, "", "solve", "--preset", "city", "--antennas", "8", "--json"))
	if serving := float64(len(r.Serving)); !testcase.Near(r.FixedPowerW, serving*(0.825+8*0.2), 1e-12) || !testcase.Near(r.FronthaulPowerW, serving*0.035, 1e-12) {
		t.Errorf("got %+v", r)
	}
	for args, want := range map[string]string{"solve --preset town": "city", "solve --preset city -": "not both"} {
		if _, stderr, code := call("{}", strings.Fields(args)...); code != exitBadInput || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d: %s", args, code, stderr)
		}
	}
}

func TestTheCurveBesideAResult(t *testing.T) {
	got := decode[curveOutput](t, output(t, "", "solve", "--preset", "city", "--curve", "--json"))
	text := output(t, "", "solve", "--preset", "city", "--curve")
	if len(got.Curve) != 18 || !got.WallProven || !strings.Contains(text, "No plan has fewer than 3 APs") {
		t.Errorf("got %+v\n%s", got, text)
	}
}

func TestADayHasItsFixedSetOrNull(t *testing.T) {
	got := decode[struct{ Fixed *day.FixedSet }](t, output(t, "", "day", "--decisions", "40", "--json"))
	none := output(t, "", "day", "--decisions", "5", "--target-se", "15", "--json")
	if got.Fixed == nil || got.Fixed.KWh == 0 || !strings.Contains(strings.ReplaceAll(none, " ", ""), `"fixed":null`) {
		t.Errorf("got %+v and %s", got, none)
	}
}
