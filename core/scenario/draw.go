package scenario

import (
	"math"
	"slices"
)

// Everything in this file is frozen: saved links depend on a seed giving the
// same network for ever, on every platform.

// Each kind of draw has a stream of its own.
const (
	streamAP = iota + 1
	streamUser
	streamShadowing
)

// mix is the finaliser of the SplitMix64 generator.
func mix(z uint64) uint64 {
	z += 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// uniform returns a number strictly between 0 and 1 that depends on its arguments alone.
func uniform(seed int64, stream uint64, i, j int) float64 {
	bits := mix(mix(mix(mix(uint64(seed))^stream)^uint64(i)) ^ uint64(j))
	return (float64(bits>>12) + 0.5) / (1 << 52)
}

// Area returns the rectangle in which nodes are drawn.
func (s Scenario) Area() Region {
	if s.Region != nil {
		return *s.Region
	}
	return Region{Width: s.AreaM, Height: s.AreaM}
}

// Place returns the APs or the users, each with its place.
func (s Scenario) Place(kind Kind) []Node {
	nodes := s.nodes(kind)
	if nodes.List != nil {
		return slices.Clone(nodes.List)
	}
	list := make([]Node, nodes.Count)
	for i := range list {
		list[i] = s.drawNode(kind, i)
	}
	return list
}

func (s Scenario) drawNode(kind Kind, index int) Node {
	stream, area := uint64(streamAP), s.Area()
	if kind == User {
		stream = streamUser
	}
	// Whole centimetres keep files short, and leave no product for a compiler to fuse.
	along := func(length float64, axis int) float64 {
		return math.Floor(uniform(s.Seed, stream, index, axis)*length*100) / 100
	}
	return Node{X: area.X + along(area.Width, 0), Y: area.Y + along(area.Height, 1)}
}

// Shadowing returns the shadowing in dB between AP l and user k.
func (s Scenario) Shadowing(l, k int) float64 {
	if s.ShadowingDB != nil {
		return s.ShadowingDB[l][k]
	}
	u := uniform(s.Seed, streamShadowing, s.APs.seedIndex(l), s.Users.seedIndex(k))
	// Rounding hides the last bits, in which platforms' logarithms differ.
	normal := math.Round(math.Sqrt2*math.Erfinv(2*u-1)*1e4) / 1e4
	return max(shadowingRange.min, min(normal*s.ShadowingStdDB, shadowingRange.max))
}

func (n Nodes) seedIndex(i int) int {
	if n.List != nil && n.List[i].SeedIndex != nil {
		return *n.List[i].SeedIndex
	}
	return i
}
