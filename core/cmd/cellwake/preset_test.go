package main

import (
	"regexp"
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

func TestTheCurveAgreesWithThePlanAboveIt(t *testing.T) {
	args := strings.Fields("solve --preset city -K 14 -L 40 --seed 35 --target-se 1.5 " +
		"--small-cells --curve --time-limit 1h")
	text := output(t, "", append(args, "--method", "optimal")...)
	if !regexp.MustCompile(`(?m)^11 .* 21\.4078 W .*\(the least total\)$`).MatchString(text) {
		t.Errorf("got\n%s", text)
	}
	if text = output(t, "", args...); strings.Contains(text, "(the least total)") ||
		!strings.Contains(text, "the least found") {
		t.Errorf("with no proof, got\n%s", text)
	}
}

func TestTheFixedSetDoesNotBeatTheLowerBound(t *testing.T) {
	args := "day --preset city -K 4 -L 6 --area-m 600 --seed 289 --target-se 2 --decisions 24 --warm-start --json"
	if got := decode[dayResult](t, output(t, "", strings.Fields(args)...)); got.Fixed.KWh < got.FloorKWh {
		t.Errorf("got %+v, under %g kWh", got.Fixed, got.FloorKWh)
	}
}

func TestADayWithNoPossibleMomentHasNoOutage(t *testing.T) {
	text := output(t, "", "day", "--decisions", "5", "--target-se", "15")
	if !regexp.MustCompile(`(?s)always on +1.8 +– .*paper +\S+ +– .*No outage is given`).MatchString(text) {
		t.Errorf("got\n%s", text)
	}
}

// The first set found fails at too many of the decisions themselves, and adding APs until it passed would give ten.
func TestAFixedSetThatFailsItsAuditIsSearchedAgain(t *testing.T) {
	args := "day --preset city --seed 900010 --methods all-on --json"
	if got := decode[dayResult](t, output(t, "", strings.Fields(args)...)).Fixed; len(got.Serving) > 8 ||
		got.ShortShare > 0.01 {
		t.Errorf("got %+v", got)
	}
}
