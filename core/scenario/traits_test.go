package scenario_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

func TestEveryKeyHasTraits(t *testing.T) {
	for field := range reflect.TypeFor[scenario.Scenario]().Fields() {
		if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); scenario.TraitsOf(key) == 0 {
			t.Errorf("%s has none, so it could go stale or leak", key)
		}
	}
}

func TestTheTraitsTellWhatChangesTheStatistics(t *testing.T) {
	s := testcase.Must(scenario.Parse([]byte(`{"users": 4, "aps": 2, "precoder": "l-mmse", "channel_draws": 16, "coherence_symbols": 50}`)))
	before := testcase.Must(json.Marshal(testcase.Rows(s)))
	for _, p := range scenario.Parameters() {
		changed, err := s.Set(p.Key, string(testcase.Must(json.Marshal(p.In(s)+1))))
		if err != nil {
			t.Fatal(err)
		}
		differs := string(testcase.Must(json.Marshal(testcase.Rows(changed)))) != string(before)
		if claims := !changed.Agrees(s, scenario.Layout|scenario.Radio); differs && !claims {
			t.Errorf("%s changes the statistics, and its traits do not say so", p.Key)
		}
		if changed.PowerModel() != s.PowerModel() && changed.Agrees(s, scenario.Price|scenario.Demand|scenario.Limits) {
			t.Errorf("%s changes the bill, and its traits do not say so", p.Key)
		}
	}
}

func TestTheBillByHand(t *testing.T) {
	s := testcase.Must(scenario.Parse([]byte(`{"users": 5, "aps": 10, "antennas": 4, "target_se": 2, "p_bb_w": 1, "antenna_w": 0.5,
		"fronthaul_w_per_gbps": 2, "central_w": 7, "sleep_share": 0.1, "delta": 3, "wake_s": 2}`)))
	bill := s.PowerModel()
	parts := bill.Parts(4, 0.5)
	got := []float64{parts.CentralW, parts.FixedW, parts.SleepingW, parts.FronthaulW, parts.AmplifierW, bill.TotalW(4, 0.5), bill.ServingW(), bill.WakePriceW()}
	for i, want := range []float64{7, 12, 1.8, 1.6, 1.5, 23.9, 3.1, 0.54} {
		if !testcase.Near(got[i], want, 1e-12) {
			t.Errorf("got %v; figure %d should be %g", got, i, want)
		}
	}
}

func TestTheTotalIsAStraightLineInTheAPs(t *testing.T) {
	for _, cells := range []string{"false", "true"} {
		bill := testcase.Must(scenario.Parse([]byte(`{"fronthaul_w_per_gbps": 2, "central_w": 7, "sleep_share": 0.1, "small_cells": ` + cells + `}`))).PowerModel()
		for serving := 1; serving <= 15; serving++ {
			if line := bill.BaseW() + float64(serving)*bill.ServingW() + bill.AmplifierW(0.5); !testcase.Near(line, bill.TotalW(serving, 0.5), 1e-12) {
				t.Errorf("small cells %s, %d APs: the bounds count %g W, and the bill %g W", cells, serving, line, bill.TotalW(serving, 0.5))
			}
		}
	}
}
