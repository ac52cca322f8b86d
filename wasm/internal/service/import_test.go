package service

import (
	"encoding/json"
	"maps"
	"os"
	"strings"
	"testing"
)

const apsFile, surveyFile, channelFile = 0, 2, 4

// importOnto reads files, by their places in the request, into a scene.
func importOnto(t *testing.T, link string, before provenance, files map[int]string) imported {
	t.Helper()
	data := make([][]byte, channelFile+1)
	for role, text := range files {
		data[role] = []byte(text)
	}
	body, _ := json.Marshal(importArguments{Names: make([]string, len(data)), Provenance: before})
	reply, err := NewReader().Accept(t.Context(), Request{Operation: "import", Scene: link, Body: body, Files: data})()
	if err != nil || reply.(imported).Scene == nil {
		t.Fatal(reply, err)
	}
	return reply.(imported)
}

func TestAScenariosSettingsGoWithItsGains(t *testing.T) {
	const own = "antennas=8&target_se=0.75&precoder=mr-mean"
	const radio = `"antennas": 2, "noise_dl_dbm": -80, "pilots": 1, "coherence_symbols": 9, "p_bb_w": 1,
		"precoder": "l-mmse", "small_cells": true, "aps": [{"x": 0, "y": 0}], `
	train, err := os.ReadFile("../../../core/cmd/cellwake/testdata/channels/train.npz")
	if err != nil {
		t.Fatal(err)
	}
	for _, gains := range []string{
		`"users": [{"x": 9, "y": 0}, {"x": 0, "y": 9}], "gain_db": [[-70, -80]], "pilot_index": [0, 0]`,
		`"survey": {"places": [{"x": 9, "y": 0}], "gain_db": [[-70]]}`,
	} {
		first := importOnto(t, own, nil, map[int]string{apsFile: "{" + radio + gains + "}"})
		for _, next := range []map[int]string{
			{channelFile: string(train)},
			{apsFile: "name,x,y\nA,0,0\nB,30,0", surveyFile: "x,y,A,B\n5,5,-60,-70\n25,5,-70,-60"},
		} {
			got, want := importOnto(t, first.Scene.Fragment, first.Provenance, next), importOnto(t, own, nil, next)
			if got.Scene.Fragment != want.Scene.Fragment || !maps.Equal(got.Provenance, want.Provenance) {
				t.Errorf("got %.300s with %v, want %.300s with %v",
					got.Scene.Fragment, got.Provenance, want.Scene.Fragment, want.Provenance)
			}
		}
	}
}

func TestTheSettingsOfAScenarioWithNoGainsAreTheVisitors(t *testing.T) {
	first := importOnto(t, "", nil, map[int]string{apsFile: `{"noise_dl_dbm": -80}`})
	next := importOnto(t, first.Scene.Fragment, first.Provenance, map[int]string{channelFile: "-70,-80\n-75,-85"})
	if !strings.Contains(next.Scene.Fragment, "noise_dl_dbm=-80") {
		t.Errorf("got %s", next.Scene.Fragment)
	}
}
