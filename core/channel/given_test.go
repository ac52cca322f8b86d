package channel_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

// asGiven writes out a scenario's model, by direct integration. Each antenna gets a
// phase of its own, which changes no statistic but leaves the matrices with no structure.
func asGiven(s scenario.Scenario) scenario.Scenario {
	network, n, given := testcase.Must(channel.New(s)), s.Antennas, s
	var values []complex128
	for l, ap := range s.Place(scenario.AP) {
		given.GainDB = append(given.GainDB, network.MeasureGains(l))
		for _, user := range s.Place(scenario.User) {
			for entry := range n * n {
				i, j, sum, weights := float64(entry/n), float64(entry%n), 0i, 0.0
				for z := -8.0; z <= 8; z += 0.01 {
					angle := math.Atan2(user.Y-ap.Y, user.X-ap.X) + z*s.AngularSpreadDeg*math.Pi/180
					sum, weights = sum+cmplx.Rect(math.Exp(-z*z/2), math.Pi*(i-j)*math.Sin(angle)+i*i-j*j), weights+math.Exp(-z*z/2)
				}
				values = append(values, sum/complex(weights, 0))
			}
		}
	}
	given.Correlation, given.AngularSpreadDeg = testcase.Must(scenario.NewCorrelation(s.APs.Len(), s.Users.Len(), n, values)), 90
	return given
}

func TestGivenCovariancesGiveTheModelsStatisticsUnderEveryPrecoder(t *testing.T) {
	s := testcase.Network(3, 2, 1, 4)
	s.Antennas, s.AngularSpreadDeg, s.PilotPowerW, s.ChannelDraws = 5, 10, 1e-4, 1<<16 // weak pilots, so that the errors count
	for precoder, tolerance := range map[scenario.Precoder]float64{scenario.MR: 1e-8, scenario.MRMean: 1e-8, scenario.LocalMMSE: 0.03} {
		s.Precoder = precoder
		want := testcase.Rows(s)
		for l, got := range testcase.Rows(asGiven(s)) {
			if !slices.EqualFunc(slices.Concat(got.B, got.V), slices.Concat(want[l].B, want[l].V), func(a, b float64) bool { return testcase.Near(a, b, tolerance) }) {
				t.Errorf("%s, AP %d: got %v, want %v", precoder, l, got, want[l])
			}
		}
	}
}

func TestGainsWithNoPlacesHaveIndependentAntennas(t *testing.T) {
	s := testcase.Must(scenario.Parse([]byte(`{"gain_db": [[-80, null]], "precoder": "mr-mean", "antennas": 3}`)))
	row := testcase.Rows(s)[0]
	gain, unheard := math.Pow(10, 4.4), math.Pow(10, 1.4) // over the noise of −124 dBW
	if !testcase.Near(row.B[0]*row.B[0], 3*gain*gain/(gain+1), 1e-12) || !testcase.Near(row.Leak(1)[0], gain, 1e-12) || !testcase.Near(row.Leak(0)[1], unheard, 1e-12) {
		t.Errorf("got %v", row)
	}
}

func TestOtherGainsOrCovariancesReplaceTheRowsHeld(t *testing.T) {
	s := testcase.Network(2, 2, 1, 1)
	network, gainsOnly, louder := testcase.Must(channel.New(s)), s, asGiven(s)
	gainsOnly.GainDB, louder.GainDB = louder.GainDB, scenario.Gains{{-60, -70}, {-70, -60}}
	for i, next := range []scenario.Scenario{s, gainsOnly, asGiven(s), louder, s} {
		if err := network.Update(next); err != nil || !slices.Equal(network.Measure(0).V, testcase.Rows(next)[0].V) {
			t.Errorf("change %d kept an old row; %v", i, err)
		}
	}
}
