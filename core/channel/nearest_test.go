package channel

import (
	"math/rand/v2"
	"testing"

	"github.com/cellwake/cellwake/core/scenario"
)

// Whole metres make many ties, and places that coincide.
func TestTheTreeFindsThePlaceThatAScanFinds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{1, 2, 7, 500} {
		var survey scenario.Survey
		for range count {
			survey.Places = append(survey.Places, scenario.Point{X: float64(random.IntN(20)), Y: float64(random.IntN(20))})
		}
		tree := newPlaceTree(survey.Places)
		for range 2000 {
			x, y := float64(random.IntN(80)-20)/2, float64(random.IntN(80)-20)/2
			if got, want := tree.nearest(x, y), survey.Nearest(x, y); got != want {
				t.Fatalf("%d places, at %g, %g: got %d, want %d", count, x, y, got, want)
			}
		}
	}
}
