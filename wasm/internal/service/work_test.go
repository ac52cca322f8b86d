package service

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/plan"
)

func TestAScoreKeepsWhatWasImportedAndNothingThatWasClicked(t *testing.T) {
	const dragged = `aps=[{"x":1,"y":2}]&users=[{"x":3,"y":4,"target_se":3}]&seed=8&warm_start=true&p_bb_w=2`
	first := func(link, provenance string) scene {
		return ask[scene](t, New(), "contest", link, fmt.Sprintf(`{"first_seed": "5", "provenance": %s}`, provenance))
	}
	if got, want := first(dragged, "{}").Fragment, first("aps=1&users=1&p_bb_w=2", "{}").Fragment; got != want || !strings.Contains(got, "seed=5") {
		t.Errorf("got %s, want %s", got, want)
	}
	for _, imported := range []scene{first(dragged, `{"aps": 15}`), first(dragged+`&region={"x":0,"y":0,"width":9,"height":9}`, "{}")} {
		if imported.APs[0].X != 1 || imported.Users[0].X == 3 {
			t.Errorf("got %+v", imported)
		}
	}
}

func TestDraggedNodesFollowTheAreaAndImportedOnesStay(t *testing.T) {
	const dragged, body = `aps=2&users=[{"x":100,"y":400.5}]`, `{"edit": {"action": "set", "key": "area_m", "text": "2000"}, "provenance": %s}`
	for provenance, want := range map[string]float64{"{}": 1602, `{"users": 7}`: 400.5} {
		if got := ask[edited](t, New(), "edit", dragged, fmt.Sprintf(body, provenance)).Scene.Users[0].Y; got != want {
			t.Errorf("with %s the user is at %g", provenance, got)
		}
	}
}

func TestAFilesSettingsGoWithIt(t *testing.T) {
	read := func(name, link string, before provenance) imported {
		data, err := os.ReadFile("../../../core/cmd/cellwake/testdata/channels/" + name)
		if err != nil {
			t.Fatal(err)
		}
		body, _ := json.Marshal(importArguments{Names: []string{4: name}, Provenance: before})
		reply, err := NewReader().Accept(t.Context(), Request{Operation: "import", Scene: link, Body: body, Files: [][]byte{4: data}})()
		if err != nil || reply.(imported).Scene == nil {
			t.Fatal(reply, err)
		}
		return reply.(imported)
	}
	const own = "antennas=8&target_se=0.75"
	first := read("workspace.mat", own, nil)
	if first.Scene.Scenario.Antennas == 8 || first.Provenance["antennas"] != 8 {
		t.Fatalf("got %+v", first.Provenance)
	}
	after, alone := read("train.npz", first.Scene.Fragment, first.Provenance), read("train.npz", own, nil)
	if after.Scene.Fragment != alone.Scene.Fragment || !maps.Equal(after.Provenance, alone.Provenance) {
		t.Errorf("got %s with %v, want %s with %v", after.Scene.Fragment, after.Provenance, alone.Scene.Fragment, alone.Provenance)
	}
}

func TestAUserWhoMissesItsTargetHasTheSignalOfItsRate(t *testing.T) {
	for _, scene := range []string{"target_se=2&seed=171568", "target_se=2&seed=171568&p_max_w=1e-4"} {
		rates := ask[answer](t, New(), "solve", scene, `{"method": "manual", "serve": [1, 4]}`).Result.Steps[0].AchievedSE
		r := ask[reception](t, New(), "reception", scene, `{"heard": [1, 4], "serving": [1, 4], "awake": [1, 4]}`)
		for k, want := range rates {
			if got := math.Log2(1 + r.Signal[k]/(r.SelfInterference[k]+r.Interference[k]+1)); math.Abs(got-want) > 1e-6 || !(r.UserPowerW[k] > 0) {
				t.Errorf("%s, user %d: %g bit/s/Hz from %g W, want %g", scene, k, got, r.UserPowerW[k], want)
			}
		}
		if !r.IsShort || len(rates) != 7 || r.DrawW[0] != 0 || r.DrawW[1] < 5 {
			t.Errorf("got %+v", r)
		}
	}
}

func TestEqualScoresShareARank(t *testing.T) {
	outcome := func(powerW int) string { return fmt.Sprintf(`{"status": %q, "power": %d}`, plan.OK, powerW) }
	body := fmt.Sprintf(`{"methods": ["a", "b", "c", "d"], "networks": [[%s, %s, %[1]s, %[3]s]], "causes": {"d": "=gave up"}, "command": "x"}`,
		outcome(2), outcome(1), outcome(3))
	s := ask[score](t, New(), "rank", "", body)
	if !slices.Equal(s.Ranks, []int{1, 2, 2, 4}) || !strings.Contains(s.CSV, "\n2,c,") || !strings.HasSuffix(s.CSV, ",'=gave up,x\n") {
		t.Errorf("got %v and %s", s.Ranks, s.CSV)
	}
}
