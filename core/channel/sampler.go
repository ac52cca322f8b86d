package channel

import (
	"math"
	"math/rand/v2"
)

// The draws here are frozen: saved links depend on them.

// sampler gives standard complex normal draws as a Latin hypercube. Every coordinate, which
// is one antenna's part of one link, takes the same evenly spread points in an order of its own.
type sampler struct {
	points []complex128
	orders []order
}

// order steps through the points by a stride that visits each once.
type order struct{ at, stride int }

func (s *sampler) start(at site, antennas int) {
	if len(s.points) != at.draws {
		s.points = spreadPoints(at.draws)
	}
	s.orders = s.orders[:0]
	for _, l := range at.links {
		var dice rand.PCG
		dice.Seed(uint64(at.seedIndex+1)*golden, uint64(l.seedIndex+1)*golden)
		for range antennas {
			o := order{at: below(&dice, at.draws)}
			for gcd(o.stride, at.draws) != 1 {
				o.stride = below(&dice, at.draws)
			}
			s.orders = append(s.orders, o)
		}
	}
}

// draw fills a batch with a coordinate's next draws, and the lanes beyond count with 0.
func (s *sampler) draw(out *[batch]float64, coordinate, count int) {
	at, stride, points := s.orders[coordinate].at, s.orders[coordinate].stride, s.points
	if count < lanes {
		*out = [batch]float64{}
	}
	for d := range min(count, lanes) {
		point := points[at]
		out[d], out[d+lanes] = real(point), imag(point)
		at += stride - len(points)
		at += len(points) & (at >> 63) // with no branch, which would be a coin toss
	}
	s.orders[coordinate].at = at
}

// golden is 2⁶⁴ over the golden ratio.
const golden = 0x9e3779b97f4a7c15

// spreadPoints returns, shuffled, a point on each of count equally likely rings. Each has
// its ring's mean power, and is a golden angle on from the one before.
func spreadPoints(count int) []complex128 {
	points, dice, inner := make([]complex128, count), rand.NewPCG(golden, golden), 0.0
	for i := range points {
		u := float64(i+1) / float64(count)
		outer := u - float64(u*math.Log(u)) // the integral of −log u
		radius := math.Sqrt((outer - inner) * float64(count))
		sin, cos := math.Sincos(2 * math.Pi * float64(uint64(i)*golden>>11) / (1 << 53))
		j := below(dice, i+1)
		points[i], inner = points[j], outer
		points[j] = complex(radius*cos, radius*sin)
	}
	return points
}

func below(dice *rand.PCG, limit int) int { return int(dice.Uint64() % uint64(limit)) }

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
