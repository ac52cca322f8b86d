package channel_test

import (
	"math"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

// powers has the first APs transmit to every user but the last.
func powers(s scenario.Scenario, serving int) [][]float64 {
	rhoW := make([][]float64, s.APs.Len())
	for l := range rhoW {
		rhoW[l] = make([]float64, s.Users.Len())
		for k := 0; l < serving && k < s.Users.Len()-1; k++ {
			rhoW[l][k] = 1e-3 * float64(1+(l+2*k)%5)
		}
	}
	return rhoW
}

func narrowBeams(s scenario.Scenario) scenario.Scenario {
	s.Antennas, s.AngularSpreadDeg = 16, 5
	return s
}

func TestTheFieldIsTheInterferenceAtOneMoreUser(t *testing.T) {
	open := testcase.Network(4, 6, 1, 3)
	open.ShadowingStdDB = 0
	for _, s := range []scenario.Scenario{open, narrowBeams(open), narrowBeams(testcase.Building(6, 40, 2))} {
		for _, s.Precoder = range []scenario.Precoder{scenario.MR, scenario.MRMean, scenario.LocalMMSE} {
			if s.Precoder == scenario.LocalMMSE { // which would steer around a listener that it could hear
				s.PilotPowerW = 1e-12
			}
			network, rhoW, last := testcase.Must(channel.New(s)), powers(s, 3), s.Users.Len()-1
			watts, listener := 0.0, s.Place(scenario.User)[last]
			for l, row := range rhoW {
				for i, rho := range row {
					watts += network.Measure(l).Leak(i)[last] * rho
				}
			}
			got, want := testcase.Must(network.Field(t.Context(), rhoW)).DBm(listener.X, listener.Y), 10*math.Log10(watts)+s.NoiseDownDBm
			toleranceDB := 1e-9
			if s.Precoder == scenario.LocalMMSE {
				toleranceDB = 0.01
			}
			if math.Abs(got-want) > toleranceDB {
				t.Errorf("%s, N = %d: %g dBm, want %g", s.Precoder, s.Antennas, got, want)
			}
		}
	}
}

func TestThePictureIsTheField(t *testing.T) {
	for _, s := range []scenario.Scenario{scenario.Default(), narrowBeams(scenario.Default()), narrowBeams(testcase.Building(6, 40, 2))} {
		field, area := testcase.Must(testcase.Must(channel.New(s)).Field(t.Context(), powers(s, 3))), s.Area()
		area.X, area.Width = area.X-area.Width, 2*area.Width
		grid, unknown := channel.Grid{Region: area, Columns: 61, Rows: 37}, 0
		for cell, got := range field.Picture(grid) {
			x, y := grid.Centre(cell%grid.Columns, cell/grid.Columns)
			if math.IsNaN(got) {
				unknown++
			} else if want := field.DBm(x, y); math.Abs(got-want) > 0.1 {
				t.Fatalf("N = %d, at %g, %g: %g dBm, want %g", s.Antennas, x, y, got, want)
			}
		}
		if (s.Survey != nil) != (unknown > 0) || unknown > 61*37*2/3 {
			t.Errorf("%d cells are unknown", unknown)
		}
	}
}

func TestRowsKeptForAnotherTargetKeepTheirBeams(t *testing.T) {
	s := scenario.Default()
	network := testcase.Must(channel.New(s))
	want := testcase.Must(network.Field(t.Context(), powers(s, 3))).DBm(100, 200)
	s.TargetSE = 1
	if err := network.Update(s); err != nil {
		t.Fatal(err)
	}
	if got := testcase.Must(network.Field(t.Context(), powers(s, 3))).DBm(100, 200); got != want {
		t.Errorf("got %g dBm, want %g", got, want)
	}
}

func BenchmarkPicture(b *testing.B) {
	s := scenario.Default()
	field, grid := testcase.Must(testcase.Must(channel.New(s)).Field(b.Context(), powers(s, 5))), channel.Grid{Region: s.Area(), Columns: 128, Rows: 128}
	b.Run("tables", func(b *testing.B) {
		for b.Loop() {
			field.Picture(grid)
		}
	})
	b.Run("exact", func(b *testing.B) {
		for b.Loop() {
			for cell := range 128 * 128 {
				field.DBm(grid.Centre(cell%128, cell/128))
			}
		}
	})
}
