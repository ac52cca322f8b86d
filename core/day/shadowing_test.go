package day

import (
	"math"
	"testing"
)

func TestApproximateCosinesChangeNoShadowing(t *testing.T) {
	draw := draws(1, 0, 0)
	for _, scaleM := range []float64{1, 500, 1e7} {
		f := newField(draw, 0.01+50*draw())
		for range 20_000 {
			x, y := scaleM*draw(), scaleM*draw()
			approximate, doubt := f.approximateAt(x, y)
			if exact := f.at(x, y); math.Abs(approximate-exact) > doubt || f.shadowingDB(40, x, y) != math.Round(40*exact*1e3)/1e3 {
				t.Fatalf("at %g, %g: %g ± %g, but %g", x, y, approximate, doubt, exact)
			}
		}
	}
}
