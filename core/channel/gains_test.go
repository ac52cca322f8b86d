package channel_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

func TestGainsFollowTheLawOrTheNearestSurveyedPlace(t *testing.T) {
	s := scenario.Default()
	s.APs.List, s.Users.List = []scenario.Node{{}}, []scenario.Node{{X: 100}, {Y: 1000}}
	s.APHeightM, s.ShadowingStdDB, s.PathLoss1mDB, s.PathLossExponent = 0, 0, 40, 3
	byLaw := testcase.Must(channel.New(s))
	if got := byLaw.MeasureGains(0); !testcase.Near(got[0], -100, 1e-14) || !testcase.Near(got[1], -130, 1e-14) {
		t.Errorf("the law gives %v", got)
	}
	s.PathLossExponent = 2
	s.Survey = &scenario.Survey{Places: []scenario.Point{{Y: 900}, {X: 90}}, GainDB: [][]float64{{math.Inf(-1), -100}}}
	// "Not heard" is 30 dB under the weakest, and the covariances keep their shape.
	if got := testcase.Must(channel.New(s)).Measure(0); !testcase.Near(got.B[1], byLaw.Measure(0).B[1], 1e-12) || !testcase.Near(got.V[1], byLaw.Measure(0).V[1], 1e-12) {
		t.Errorf("the survey gives %+v, want %+v", got, byLaw.Measure(0))
	}
}

func TestALocationErrorMovesOnlyThePrediction(t *testing.T) {
	s := scenario.Default()
	wrong, moved := s, s
	wrong.LocationErrorM = 30
	moved.Users.List = wrong.Located()
	network := testcase.Must(channel.New(s))
	truth, _ := network.Measure(3), network.Predict(3)
	if err := network.Update(wrong); err != nil || network.Measure(3) != truth || !reflect.DeepEqual(network.Predict(3), testcase.Must(channel.New(moved)).Predict(3)) {
		t.Errorf("got %v", err)
	}
}
