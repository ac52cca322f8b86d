package belief

import (
	"math"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

// after returns the belief under the default law, once some APs of the truth are measured.
func after(truth scenario.Scenario, memory *Memory, measured ...int) (*Belief, *channel.Network) {
	assumed := scenario.Default()
	assumed.APs, assumed.Users, assumed.Seed = truth.APs, truth.Users, truth.Seed
	network := testcase.Must(channel.New(truth))
	b := New(Setting{truth.Place(scenario.AP), truth.Place(scenario.User), scenario.Default(), testcase.Must(channel.New(assumed)).Predict}, memory)
	for _, l := range measured {
		b.Observe(l, network.Measure(l), network.MeasureGains(l))
	}
	b.Learn()
	return b, network
}

func TestItLearnsALawThatDiffersAndKeepsOneThatHolds(t *testing.T) {
	for exponent, within := range map[float64]float64{2.4: 0.001, 3.6: 0.3} {
		truth := testcase.Drop(20, 15, 1, 1)
		truth.PathLossExponent = exponent
		b, _ := after(truth, nil, 0, 1, 2, 3, 4, 5)
		if _, got, spreadDB := b.Law(); math.Abs(got-exponent) > within || math.Abs(spreadDB-4) > 0.6 {
			t.Errorf("an exponent of %g is learnt as %g, with a spread of %g dB", exponent, got, spreadDB)
		}
	}
}

func TestTheLearntLawForetellsASleepingAP(t *testing.T) {
	truth := testcase.Drop(20, 15, 1, 2)
	truth.PathLoss1mDB, truth.PathLossExponent, truth.ShadowingStdDB = 20, 3.3, 0
	b, network := after(truth, nil, 0, 1, 2, 3, 4, 5, 6, 7)
	got, want := b.Expected(12), network.Measure(12)
	for k := range want.B {
		if !testcase.Near(got.B[k], want.B[k], 0.03) || !testcase.Near(got.Leak(3)[k], want.Leak(3)[k], 0.06) {
			t.Errorf("user %d: b is %g, want %g; v is %g, want %g", k, got.B[k], want.B[k], got.Leak(3)[k], want.Leak(3)[k])
		}
	}
}

func TestImaginedWorldsHaveTheSpreadBelieved(t *testing.T) {
	b, _ := after(scenario.Default(), nil)
	squares := 0.0
	for world := range 200 {
		for k, gain := range b.Imagine(4, world).B {
			squares += math.Pow(20*math.Log10(gain/b.Expected(4).B[k]), 2) / (200 * 7)
		}
	}
	if !testcase.Near(math.Sqrt(squares), 4, 0.06) {
		t.Errorf("got %g dB", math.Sqrt(squares))
	}
}

func TestMemoryFadesWithDistanceAndIsBounded(t *testing.T) {
	var memory Memory
	at := func(x, y float64, measured ...int) *Belief {
		s := scenario.Default()
		s.APs.List, s.Users.List, s.ShadowingDB = []scenario.Node{{}}, []scenario.Node{{X: x, Y: y}}, [][]float64{{6}}
		b, _ := after(s, &memory, measured...)
		b.Remember()
		return b
	}
	at(100, 0, 0)
	for _, metres := range []float64{1, 50, 500} {
		if got, want := at(100, metres).links[0][0].offsetDB, 6*math.Exp(-metres/50); math.Abs(got-want) > 0.15 {
			t.Errorf("%g m on, 6 dB is recalled as %g, want %g", metres, got, want)
		}
	}
	for i := range 2 * samplesKept {
		at(20*float64(i), 70, 0)
	}
	if got := len(memory.samples[0]); got != samplesKept {
		t.Errorf("it holds %d samples", got)
	}
}
