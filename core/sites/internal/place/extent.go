package place

import (
	"math"

	"github.com/cellwake/cellwake/core/scenario"
)

// Bounds returns the rectangle around some nodes.
func Bounds(nodes []scenario.Node) scenario.Region {
	low, high := nodes[0], nodes[0]
	for _, n := range nodes {
		low.X, low.Y, high.X, high.Y = min(low.X, n.X), min(low.Y, n.Y), max(high.X, n.X), max(high.Y, n.Y)
	}
	return scenario.Region{X: low.X, Y: low.Y, Width: high.X - low.X, Height: high.Y - low.Y}
}

// Extent is Bounds, with its sides in whole millimetres.
func Extent(nodes []scenario.Node) scenario.Region {
	r := Bounds(nodes)
	r.Width, r.Height = millimetres(r.Width), millimetres(r.Height)
	return r
}

func millimetres(metres float64) float64 { return math.Round(metres*1000) / 1000 }
