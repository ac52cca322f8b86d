package channel_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

func localMMSE(s scenario.Scenario) scenario.Scenario {
	s.Precoder = scenario.LocalMMSE
	return s
}

func TestPrecodersAgreeWithAnIndependentImplementation(t *testing.T) {
	for _, c := range testcase.Radios() {
		// The files have five digits. Both sides' draws leave the rest.
		ofB, ofV := 1e-4, 1e-4
		if c.Scenario.ChannelDraws = 60_000; c.Scenario.Precoder == scenario.LocalMMSE {
			ofB, ofV = 0.03, 0.08
		}
		network := testcase.Must(channel.New(c.Scenario))
		for l := range min(len(c.V), 4) {
			row := network.Measure(l)
			if !slices.EqualFunc(row.B, c.B[l], func(got, want float64) bool { return testcase.Near(got, want, ofB) }) ||
				!slices.EqualFunc(slices.Concat(row.Variances()...), slices.Concat(c.V[l]...), func(got, want float64) bool { return testcase.Near(got, want, ofV) }) {
				t.Errorf("%s, AP %d: got %v and %v, want %v and %v", c.Name, l, row.B, row.Variances(), c.B[l], c.V[l])
			}
		}
	}
}

func TestLocalMMSEDependsOnTheAPAndItsUsersAlone(t *testing.T) {
	s := localMMSE(scenario.Default())
	want := testcase.Rows(s)[9]
	if got := testcase.Must(channel.New(s)).Measure(9); !reflect.DeepEqual(got, want) {
		t.Error("the order of waking changed a row")
	}
	if got := testcase.Rows(testcase.Must(s.Remove(scenario.AP, 2)))[8]; !reflect.DeepEqual(got, want) {
		t.Error("removing another AP changed a row")
	}
	// Saved links depend on these draws, on every platform.
	if got := [2]float64{want.B[0], want.V[1]}; !testcase.Near(got[0], 36.4133943734, 1e-9) || !testcase.Near(got[1], 133.468181959, 1e-9) {
		t.Errorf("got %.12g", got)
	}
}

func TestLocalMMSEChangesSmoothlyAsAUserIsDragged(t *testing.T) {
	s := localMMSE(testcase.Network(7, 1, 1, 1))
	ap := s.Place(scenario.AP)[0]
	var leaks []float64
	for step := range 720 { // once around the AP, where the eigenvectors cross and flip
		sin, cos := math.Sincos(float64(step) * math.Pi / 360)
		s.ChannelDraws = 64
		leaks = append(leaks, math.Log(testcase.Rows(testcase.Must(s.Move(scenario.User, 0, ap.X+90*cos, ap.Y+90*sin)))[0].Leak(1)[0]))
		if i := step - 1; i > 0 && math.Abs(leaks[i+1]-2*leaks[i]+leaks[i-1]) > 0.005 {
			t.Fatalf("a kink at step %d: %v", i, leaks[i-1:])
		}
	}
}

func TestEveryPrecoderGivesFiniteStatisticsAtTheExtremes(t *testing.T) {
	for seed := range 400 {
		s := testcase.Harsh(seed)
		s.Precoder, s.ChannelDraws, s.Antennas = []scenario.Precoder{scenario.MRMean, scenario.LocalMMSE}[seed%2], 16+seed%50, min(s.Antennas, 9)
		for l, row := range testcase.Rows(s) {
			if all := slices.Concat(row.B, row.V); !(slices.Min(row.B) > 0 && slices.Min(all) >= 0 && slices.Max(all) < math.MaxFloat64) {
				t.Fatalf("seed %d, AP %d: %+v", seed, l, row)
			}
		}
	}
}

func TestLongStatisticsCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	network := testcase.Must(channel.New(localMMSE(scenario.Default())))
	if row, err := network.MeasureContext(ctx, 0); row != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if !reflect.DeepEqual(network.Measure(0), testcase.Rows(network.Scenario())[0]) {
		t.Error("the cancel left a trace")
	}
}

func BenchmarkLocalMMSEAtThePapersSize(b *testing.B) {
	for b.Loop() {
		testcase.Rows(localMMSE(scenario.Default()))
	}
}
