package scenario_test

import (
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
)

func TestSmallCellsShareOneFronthaul(t *testing.T) {
	s := testcase.Network(4, 5, 2.5, 1)
	s.FixedPowerW, s.Delta, s.BandwidthHz, s.FronthaulWPerGbps = 3, 2, 1e8, 8 // 1 Gbit/s in all
	// One AP has three of the users, and another has the fourth.
	rhoW := [][]float64{{0.25, 0.125, 0, 0.125}, {0, 0, 0.25, 0}}
	for isSmall, want := range map[bool]struct{ firstW, secondW, fronthaulW, oneMoreW float64 }{
		false: {3 + 8 + 1, 3 + 8 + 0.5, 16, 3 + 8},
		true:  {3 + 6 + 1, 3 + 2 + 0.5, 8, 3},
	} {
		s.SmallCells = isSmall
		model, got := s.PowerModel(), want
		got.firstW, got.secondW = model.DrawW(0.5, s.TrafficShare(rhoW[0])), model.DrawW(0.25, s.TrafficShare(rhoW[1]))
		got.fronthaulW, got.oneMoreW = model.Parts(2, 0.75).FronthaulW, model.ServingW()
		totalW := want.firstW + want.secondW
		if got != want || model.TotalW(2, 0.75) != totalW ||
			model.BaseW()+2*model.ServingW()+model.AmplifierW(0.75) != totalW {
			t.Errorf("small cells %v: got %+v and %g W, want %+v", isSmall, got, model.TotalW(2, 0.75), want)
		}
	}
}
