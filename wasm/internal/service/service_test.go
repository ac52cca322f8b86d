package service

import (
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// ask sends one request about the scenario in a link.
func ask[Reply any](t *testing.T, s *Service, operation, scene, body string) (reply Reply) {
	t.Helper()
	value, err := s.Accept(t.Context(), Request{Operation: operation, Scene: scene, Body: []byte(body), Progress: func(any) {}})()
	if err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(value)
	if err == nil {
		err = json.Unmarshal(text, &reply)
	}
	if err != nil {
		t.Fatal(err)
	}
	return reply
}

func TestLightsFollowThePowers(t *testing.T) {
	a := ask[answer](t, New(), "solve", "target_se=2", `{"method": "paper"}`)
	last := a.After[len(a.After)-1].Moment.Light
	if a.After[0].Moment.Light != nil || len(last.Glows) != len(a.Result.Serving) {
		t.Fatalf("got %+v", a.After)
	}
	shares := make([]int, 7)
	for beam := range slices.Chunk(last.Beams, 4) {
		if shares[beam[2]] += int(beam[3]); !slices.Contains(a.Result.Serving, int(beam[1])) {
			t.Errorf("a beam from AP %d, which sleeps", beam[0])
		}
	}
	if slices.Min(shares) < 70 || slices.Max(shares) > 106 {
		t.Errorf("the users' beams sum to %v percent", shares)
	}
	if got := glows([][]float64{{1e-9}, {1e-4}, {1e-2}, {0.5, 0.5}}); !slices.Equal(got, []byte{0, 20, 44, 100}) {
		t.Errorf("glows are %v", got)
	}
}

func TestTalliesFollowTheSteps(t *testing.T) {
	a := ask[answer](t, New(), "solve", "target_se=2&seed=3437", `{"method": "paper"}`)
	first, last := a.After[0].Tally, a.After[len(a.After)-1].Tally
	if first != (tally{Measured: 4, PowerParts: scenario.PowerParts{FixedW: 20}, TotalW: 20}) || last.Measured != 6 || last.Serving != 5 || last.TotalW != a.Result.TotalPowerW {
		t.Errorf("got %+v", a.After)
	}
}

func TestASurveyTravelsOnlyWhenItChanges(t *testing.T) {
	const opened = `{"edit": {"action": "link", "text": "aps=[{\"x\":0,\"y\":0}]&survey={\"places\":[{\"x\":1,\"y\":1},{\"x\":5,\"y\":1}],\"gain_db\":[null,-60]}"}}`
	s := New()
	first := ask[edited](t, s, "edit", "", opened).Scene
	s.Accept(t.Context(), Request{Scene: first.Fragment, Survey: &first.Survey.Pair})
	second := ask[edited](t, s, "edit", "", `{"edit": {"action": "set", "key": "users", "text": "2"}}`).Scene
	heard := ask[levels](t, s, "levels", second.Fragment, `{"ap": 0}`)
	if strings.Contains(first.Fragment, "survey") || !second.Surveyed || second.Survey != nil || !slices.Equal(heard.Percents, []byte{0, 100}) {
		t.Errorf("got %+v, %+v", second, heard)
	}
}

func TestOnAPuzzleThePaperMissesTheOptimum(t *testing.T) {
	s, fragment := New(), "seed=1"
	for range 5 {
		fragment = ask[scene](t, s, "puzzle", fragment, "{}").Fragment
		serving := func(method string) int {
			return len(ask[answer](t, s, "solve", fragment, `{"method": "`+method+`"}`).Result.Serving)
		}
		if serving("paper") <= serving("optimal") {
			t.Errorf("not on %s", fragment)
		}
	}
}

func TestADayGoesOnFromAnyDecision(t *testing.T) {
	const scene, request = "warm_start=true", `{"job": {"methods": ["predictive"], "to": 9}, "next": %d}`
	s := New()
	var frames []frame
	for len(frames) < 9 {
		frames = append(frames, ask[[]frame](t, s, "day", scene, fmt.Sprintf(request, len(frames)))...)
	}
	for _, service := range []*Service{s, New()} {
		if again := ask[[]frame](t, service, "day", scene, fmt.Sprintf(request, 5))[0]; len(frames) != 9 || !reflect.DeepEqual(again, frames[5]) {
			t.Errorf("got %+v", again)
		}
	}
}

func TestRedrawKeepsImportedAPs(t *testing.T) {
	const moved = `aps=[{"x":1,"y":2}]&users=[{"x":3,"y":4}]&seed=8`
	for extra, kept := range map[string]bool{"": false, `&region={"x":0,"y":0,"width":9,"height":9}`: true} {
		got := ask[edited](t, New(), "edit", moved+extra, `{"edit": {"action": "redraw"}}`).Scene
		if got.Scenario.Seed != 9 || got.Users[0].X == 3 || (got.APs[0].X == 1) != kept || !strings.Contains(got.Fragment, "seed=9") {
			t.Errorf("got %+v", got)
		}
	}
}

func TestARequestKeepsTheSceneThatItCameWith(t *testing.T) {
	s := New()
	request := func(scene string) func() (any, error) {
		return s.Accept(t.Context(), Request{Operation: "solve", Scene: scene, Body: []byte(`{"method": "optimal"}`), Progress: func(any) {}})
	}
	first, same, other := request("aps=9"), request(""), request("aps=11")
	for want, run := range map[int]func() (any, error){11: other, 9: first, -9: same} {
		if reply, err := run(); err != nil || len(reply.(answer).Result.Measured) != max(want, -want) {
			t.Errorf("want %d APs, got %+v, %v", want, reply, err)
		}
	}
}

// Each preset's sentence is held here.
func TestPresetsMakeTheirPoints(t *testing.T) {
	var presets []struct {
		ID, View string
		Scenario json.RawMessage
	}
	file, err := os.ReadFile("../../../assets/presets.json")
	if err == nil {
		err = json.Unmarshal(file, &presets)
	}
	if err != nil || len(presets) == 0 {
		t.Fatal(len(presets), err)
	}
	s := New()
	for _, preset := range presets {
		solve := func(method, change string) plan.Result {
			scene := ""
			for _, e := range [][2]string{{"open", string(preset.Scenario)}, {"apply", change}} {
				scene = ask[edited](t, s, "edit", scene, fmt.Sprintf(`{"edit": {"action": %q, "text": %q}}`, e[0], e[1])).Scene.Fragment
			}
			return ask[answer](t, s, "solve", scene, fmt.Sprintf(`{"method": %q}`, method)).Result
		}
		r := solve("paper", "{}")
		measured, serving, steps := len(r.Measured), len(r.Serving), map[plan.StepKind]int{}
		for _, step := range r.Steps {
			steps[step.Kind]++
		}
		var bills map[plan.Method]day.Bill
		if preset.View == "day" {
			ledger, _ := day.Run(t.Context(), day.Config{Scenario: s.scenario, Decisions: day.DefaultDecisions, Methods: plan.Methods()}, nil)
			bills = ledger.Methods
		}
		paper, optimal, predictive := bills[plan.Paper], bills[plan.Optimal], bills[plan.Predictive]
		if !map[string]bool{
			"day":      predictive.KWh < optimal.KWh && optimal.KWh < paper.KWh && paper.ShortShare < min(optimal.ShortShare, predictive.ShortShare),
			"dense":    paper.KWh < 0.95*optimal.KWh,
			"mmse":     serving == 2 && len(solve("paper", `{"precoder": "mr"}`).Serving) == 5,
			"textbook": r.Status == plan.OK && r.AmplifierPowerW > 0.01*r.TotalPowerW && serving == 4,
			"paper":    measured == 6 && serving == 5 && steps[plan.StepWake] > 0 && steps[plan.StepSleep] > 0,
			"lobes":    r.Status == plan.OK && serving >= 2 && serving <= 3,
			"city":     cityMatters(solve),
			"oran":     r.CentralPowerW == 120 && solve("paper", `{"antennas": 8}`).TotalPowerW > r.TotalPowerW,
			"antennas": len(solve("optimal", `{"antennas": 32}`).Serving) < serving && solve("optimal", `{"antennas": 32}`).TotalPowerW > r.TotalPowerW,
			"pilots":   serving == 6 && len(solve("paper", `{"pilots": 0}`).Serving) == 4,
			"cells":    serving == 5 && len(solve("paper", `{"small_cells": false}`).Serving) == 4,
			"night":    serving == 1,
			"hard":     r.Status == plan.OK && steps[plan.StepWake] == 7,
			"pruning":  len(r.Steps[0].APs) == 7 && steps[plan.StepSleep] == 5,
			"greedy":   serving == 5 && len(solve("optimal", "{}").Serving) == 3,
			"wide":     len(solve("paper", `{"p_bb_w": 5}`).Serving) < serving && len(solve("paper", `{"delta": 10}`).Serving) > serving,
		}[preset.ID] {
			t.Errorf("%s: %d measured, %d serving, steps %v", preset.ID, measured, serving, steps)
		}
	}
}

// cityMatters reports whether each slider changes which APs serve, and the best plan has more APs than it must.
func cityMatters(solve func(method, change string) plan.Result) bool {
	best := solve("optimal", "{}").Serving
	for _, move := range []string{`{"target_se": 2}`, `{"users": 12}`, `{"aps": 40}`, `{"antennas": 1}`, `{"p_bb_w": 50}`, `{"delta": 10}`} {
		if slices.Equal(solve("optimal", move).Serving, best) {
			return false
		}
	}
	return len(solve("optimal", `{"p_bb_w": 1e6}`).Serving) < len(best)
}

func TestAPriceTiltsTheCurveAsANewSearchWould(t *testing.T) {
	const scene, dearer = "area_m=3000&target_se=1&seed=5", "&p_bb_w=0.2&delta=7&antenna_w=0.1&sleep_share=0.3&central_w=2&fronthaul_w_per_gbps=1"
	s := New()
	found, _ := json.Marshal(ask[curve](t, s, "curve", scene, "{}"))
	priced, afresh := ask[[]pricedPoint](t, s, "price", scene+dearer, string(found)), ask[curve](t, s, "curve", scene+dearer, "{}").Points
	if len(priced) < 10 || len(priced) != len(afresh) {
		t.Fatal(len(priced), len(afresh))
	}
	for i, point := range priced {
		if !reflect.DeepEqual(point.CurvePoint, afresh[i]) || point.CentralW != 2 {
			t.Errorf("got %+v, want %+v", point, afresh[i])
		}
	}
}

func TestThePricedCurveTakesInThePagesPlans(t *testing.T) {
	s := New()
	found, best := ask[curve](t, s, "curve", "seed=3", "{}"),
		ask[answer](t, s, "solve", "", `{"method": "optimal"}`).Result
	cut := priceArguments{Points: found.Points[3:]}
	for _, plans := range [][]knownPlan{nil, {{best.Status, best.Serving, best.TransmitPowerW, best.LowerBoundW}}} {
		cut.Plans = plans
		body, _ := json.Marshal(cut)
		first := ask[[]pricedPoint](t, s, "price", "", string(body))[0]
		if isKnown := plans != nil; !first.Least || first.LeastProven != isKnown ||
			slices.Equal(first.Serving, best.Serving) != isKnown {
			t.Errorf("with %v, got %+v", plans, first)
		}
	}
}
