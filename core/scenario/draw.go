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
	streamSurveyPlace
	streamLocationError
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
	if s.Survey != nil {
		return s.Survey.extent(s.APs.List)
	}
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

// Located returns the users where the methods think they are.
func (s Scenario) Located() []Node {
	users := s.Place(User)
	if s.LocationErrorM == 0 {
		return users
	}
	for k := range users {
		for axis, value := range []*float64{&users[k].X, &users[k].Y} {
			off := float64(s.LocationErrorM * normal(s.Seed, streamLocationError, s.Users.seedIndex(k), axis))
			*value = max(-MaxCoordinateM, min(*value+off, MaxCoordinateM))
		}
	}
	return users
}

// drawPlace takes a survey's places in a shuffled order, and shuffles anew when all are taken.
func (s Scenario) drawPlace(index int) Point {
	places, swapped := s.Survey.Places, map[int]int{}
	at := func(i int) int {
		if place, ok := swapped[i]; ok {
			return place
		}
		return i
	}
	round, turn := index/len(places), index%len(places)
	for i := range turn + 1 {
		j := i + int(uniform(s.Seed, streamSurveyPlace, round, i)*float64(len(places)-i))
		swapped[i], swapped[j] = at(j), at(i)
	}
	return places[at(turn)]
}

func (s Scenario) drawNode(kind Kind, index int) Node {
	if kind == User && s.Survey != nil {
		place := s.drawPlace(index)
		return Node{X: place.X, Y: place.Y}
	}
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
	drawn := normal(s.Seed, streamShadowing, s.APs.seedIndex(l), s.Users.seedIndex(k))
	return max(shadowingRange.min, min(drawn*s.ShadowingStdDB, shadowingRange.max))
}

func normal(seed int64, stream uint64, i, j int) float64 {
	// Rounding hides the last bits, in which platforms' logarithms differ.
	return math.Round(math.Sqrt2*math.Erfinv(2*uniform(seed, stream, i, j)-1)*1e4) / 1e4
}

func (n Nodes) seedIndex(i int) int {
	if n.List != nil && n.List[i].SeedIndex != nil {
		return *n.List[i].SeedIndex
	}
	return i
}
