package channel_test

import (
	"cmp"
	"math"
	"reflect"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

func TestReferenceStatistics(t *testing.T) {
	for _, c := range testcase.References(t) {
		if c.FirstAP == nil {
			continue
		}
		row := testcase.Must(channel.New(c.Scenario)).Measure(0)
		for k, want := range c.FirstAP.V {
			if !testcase.Near(row.B[k], c.FirstAP.B[k], 1e-9) {
				t.Errorf("%s: b[0,%d] = %g, want %g", c.Name, k, row.B[k], c.FirstAP.B[k])
			}
			for i := range want {
				if got := row.Leak(i)[k]; !testcase.Near(got, want[i], 1e-9) {
					t.Errorf("%s: v[0,%d,%d] = %g, want %g", c.Name, k, i, got, want[i])
				}
			}
		}
	}
}

// With no spread the channel is one Rayleigh path, whose statistics are textbook.
func TestNoSpreadHasClosedForms(t *testing.T) {
	for _, antennas := range []int{1, 2, 7, 64} {
		s := scenario.Default()
		s.Antennas, s.AngularSpreadDeg, s.APHeightM, s.ShadowingStdDB = antennas, 0, 0, 0
		s.APs.List, s.Users.List = []scenario.Node{{}}, []scenario.Node{{X: 60, Y: 80}, {X: 0.3}}
		row, n := testcase.Rows(s)[0], float64(antennas)

		gain := func(metres float64) float64 { return math.Pow(10, (-35.4+124)/10) * math.Pow(metres, -2.4) }
		r := n * gain(100)
		phi, sidelobe := r*r/(r+1), math.Sin(n*math.Pi*0.4)/math.Sin(math.Pi*0.4)
		if !testcase.Near(row.B[0], math.Sqrt(math.Pi*phi)/2, 1e-9) || !testcase.Near(row.Leak(0)[0], r-math.Pi/4*phi, 1e-9) {
			t.Errorf("N=%d: b = %g, v = %g", antennas, row.B[0], row.Leak(0)[0])
		}
		if want := gain(1) * sidelobe * sidelobe / n; !testcase.Near(row.Leak(0)[1], want, 1e-9) {
			t.Errorf("N=%d: leak = %g, want %g", antennas, row.Leak(0)[1], want)
		}
	}
}

func TestUpdateKeepsExactlyTheRowsUntouched(t *testing.T) {
	must, start := testcase.Must[scenario.Scenario], scenario.Default()
	kept := map[string]int{"p_bb_w": 15, "delta": 15, "target_se": 15, "p_max_w": 15, "bandwidth_hz": 15, "aps": 3,
		"wake_s": 15, "interval_s": 15, "location_error_m": 15, "speed_m_s": 15, "shadowing_distance_m": 15, "sleep_share": 15, "margin_db": 15,
		"antenna_w": 15, "fronthaul_w_per_gbps": 15, "central_w": 15}
	check := func(name string, changed scenario.Scenario, wantKept int) {
		network := testcase.Must(channel.New(start))
		before := map[*channel.Row]bool{}
		for l := range 15 {
			before[network.Measure(l)] = true
			network.Predict(l)
		}
		if err := network.Update(changed); err != nil {
			t.Fatal(err)
		}
		fresh, gotKept := testcase.Must(channel.New(changed)), 0
		for l := range changed.APs.Len() {
			if !reflect.DeepEqual(network.Measure(l), fresh.Measure(l)) || !reflect.DeepEqual(network.Predict(l), fresh.Predict(l)) {
				t.Errorf("%s: AP %d is stale", name, l)
			}
			if before[network.Measure(l)] {
				gotKept++
			}
		}
		if gotKept != wantKept {
			t.Errorf("%s: kept %d rows, want %d", name, gotKept, wantKept)
		}
	}
	for _, p := range scenario.Parameters() {
		value := map[string]string{"channel_draws": "16", "coherence_symbols": "16", "sleep_share": "1"}[p.Key]
		check(p.Key, must(start.Set(p.Key, cmp.Or(value, "3"))), kept[p.Key])
	}
	check("the precoder", must(start.Set("precoder", "l-mmse")), 0)
	check("an AP moved", must(start.Move(scenario.AP, 4, 1, 2)), 14)
	check("a user moved", must(start.Move(scenario.User, 4, 1, 2)), 0)
}

func BenchmarkEveryAPAtThePapersSize(b *testing.B) {
	for b.Loop() {
		testcase.Rows(scenario.Default())
	}
}

func TestOtherStatisticsReplaceTheRowsHeld(t *testing.T) {
	s := testcase.Network(1, 1, 1, 1)
	network := testcase.Must(channel.New(s))
	network.Measure(0)
	for _, b := range []float64{2, 3} {
		s.Statistics = &scenario.Statistics{B: [][]float64{{b}}, V: [][][]float64{{{1}}}}
		if err := network.Update(s); err != nil || network.Measure(0).B[0] != b {
			t.Errorf("b is %v, want %g; %v", network.Measure(0).B, b, err)
		}
	}
}
