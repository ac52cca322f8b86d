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
	assumed.APs.List, assumed.Users.List = truth.Place(scenario.AP), truth.Place(scenario.User)
	b := New(assumed, testcase.Must(channel.New(assumed)).Predict, memory)
	for _, l := range measured {
		b.Observe(l, network.Measure(l), network.MeasureGains(l))
	}
	b.Learn()
	return b, network
}

func TestItLearnsALawThatDiffersAndKeepsOneThatHolds(t *testing.T) {
	for exponent, within := range map[float64]float64{2.4: 0.001, 3.6: 0.3} {
		truth := testcase.Network(20, 15, 1, 1)
		truth.PathLossExponent = exponent
		b, _ := after(truth, nil, 0, 1, 2, 3, 4, 5)
		if _, got, spreadDB := b.Law(); math.Abs(got-exponent) > within || math.Abs(spreadDB-4) > 0.6 {
			t.Errorf("an exponent of %g is learnt as %g, with a spread of %g dB", exponent, got, spreadDB)
		}
	}
}

func TestTheLearntLawForetellsASleepingAP(t *testing.T) {
	truth := testcase.Network(20, 15, 1, 2)
	truth.PathLoss1mDB, truth.PathLossExponent, truth.ShadowingStdDB = 20, 3.3, 0
	b, network := after(truth, nil, 0, 1, 2, 3, 4, 5, 6, 7)
	got, want := b.Expected(12), network.Measure(12)
	for k := range want.B {
		if !testcase.Near(got.B[k], want.B[k], 0.03) || !testcase.Near(got.Leak(3)[k], want.Leak(3)[k], 0.06) {
			t.Errorf("user %d: b is %g, want %g; v is %g, want %g", k, got.B[k], want.B[k], got.Leak(3)[k], want.Leak(3)[k])
		}
	}
}

func TestSampledSamplesHaveTheSpreadBelieved(t *testing.T) {
	b, _ := after(scenario.Default(), nil)
	squares := 0.0
	for sample := range 200 {
		for k, gain := range b.Sample(4, sample).B {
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
		b, kept := at(100, metres), math.Exp(-metres/50)
		b.Expected(0)
		// The nugget leaves a little open even at the reading's own place.
		if got := b.links[0][0]; math.Abs(got.offsetDB-6*kept) > 0.15 || math.Abs(got.spreadDB-4*math.Sqrt(1-kept*kept/1.02)) > 0.05 {
			t.Errorf("%g m on, 6 dB is recalled as %+v", metres, got)
		}
	}
	for i := range 2 * readingsKept {
		at(20*float64(i), 70, 0)
	}
	if got := len(memory.readings[0]); got != readingsKept {
		t.Errorf("it holds %d readings", got)
	}
}

func TestUsersAreExpectedToWalkOnAndRebound(t *testing.T) {
	area := scenario.Region{Width: 100, Height: 100}
	for _, c := range [][3]scenario.Node{
		{{X: 10, Y: 10}, {X: 16, Y: 18}, {X: 19, Y: 22}},
		{{X: 93, Y: 10}, {X: 99, Y: 18}, {X: 98, Y: 22}},
		{{X: 98, Y: 10}, {X: 96, Y: 18}, {X: 93, Y: 22}},
	} {
		if got := walkOn(c[0], c[1], 0.5, 10, area); got.Distance(c[2]) > 1e-9 {
			t.Errorf("%v: got %v", c, got)
		}
	}
}

func TestAnSampledGainDeepensItsOwnNullUnderLocalMMSE(t *testing.T) {
	s := testcase.Network(7, 1, 1, 1)
	s.Precoder, s.APs.List, s.Users.List = scenario.LocalMMSE, s.Place(scenario.AP), s.Place(scenario.User)
	s.ShadowingDB = [][]float64{{12, 0, 0, -6, 0, 0, 0}}
	network := testcase.Must(channel.New(s))
	var got channel.Row
	New(s, network.Predict, nil).rescale(&got, network.Predict(0), 0, []float64{12, 0, 0, -6, 0, 0, 0})
	want, plain := network.Measure(0).Leak(1)[0], network.Predict(0).Leak(1)[0]*fromDB(12)
	if ratio := got.Leak(1)[0] / want; ratio < 0.4 || ratio > 2.5 || plain < 4*want {
		t.Errorf("got %g, want %g; scaling gives %g", got.Leak(1)[0], want, plain)
	}
}

func TestLinksThatAreNotHeardStayOutOfThePathLoss(t *testing.T) {
	truth := testcase.Building(12, 200, 3)
	truth.Users.Count = 40
	b, network := after(truth, nil, 0, 1, 2, 3, 4, 5)
	if _, _, spreadDB := b.Law(); !b.hearing.isPartial || spreadDB > 10 {
		t.Errorf("the spread is %g dB, with %+v", spreadDB, b.hearing)
	}
	right := 0
	for l := 6; l < 12; l++ {
		b.predict(l)
		for k, gainDB := range network.MeasureGains(l) {
			if (b.links[l][k].unheard > 0.5) == (gainDB < -115) {
				right++
			}
		}
	}
	if right < 6*40*8/10 {
		t.Errorf("%d of 240 sleeping links are foretold as heard or not", right)
	}
	if open, _ := after(testcase.Network(20, 15, 1, 1), nil, 0, 1, 2); open.hearing.isPartial {
		t.Error("a link of the paper's model is taken for one that is not heard")
	}
}
