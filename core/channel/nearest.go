package channel

import (
	"cmp"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/scenario"
)

// placeTree is a k-d tree of a survey's places, for a field's many points. Each stretch of order has its
// splitting place in the middle. gonum's tree would break ties in another way than [scenario.Survey.Nearest].
type placeTree struct {
	places []scenario.Point
	order  []int
}

func newPlaceTree(places []scenario.Point) *placeTree {
	t := &placeTree{places, make([]int, len(places))}
	for i := range t.order {
		t.order[i] = i
	}
	t.split(t.order, 0)
	return t
}

func along(p scenario.Point, axis int) float64 { return [2]float64{p.X, p.Y}[axis] }

func (t *placeTree) split(order []int, axis int) {
	if len(order) > 1 {
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(along(t.places[a], axis), along(t.places[b], axis)) })
		t.split(order[:len(order)/2], 1-axis)
		t.split(order[len(order)/2+1:], 1-axis)
	}
}

// search is the nearest place so far to one point.
type search struct {
	to      scenario.Point
	place   int
	squared float64
}

func (t *placeTree) nearest(x, y float64) int {
	s := search{to: scenario.Point{X: x, Y: y}, squared: math.Inf(1)}
	t.descend(&s, t.order, 0, [2]float64{})
	return s.place
}

// descend is told how far, on each axis, the point lies outside the stretch's box.
func (t *placeTree) descend(s *search, order []int, axis int, outside [2]float64) {
	if len(order) == 0 || float64(outside[0]*outside[0])+float64(outside[1]*outside[1]) > s.squared {
		return
	}
	middle := len(order) / 2
	place, p := order[middle], t.places[order[middle]]
	dx, dy := p.X-s.to.X, p.Y-s.to.Y
	if squared := float64(dx*dx) + float64(dy*dy); squared < s.squared || squared == s.squared && place < s.place {
		s.place, s.squared = place, squared
	}
	near, far, beyond := order[:middle], order[middle+1:], along(s.to, axis)-along(p, axis)
	if beyond > 0 {
		near, far = far, near
	}
	t.descend(s, near, 1-axis, outside)
	outside[axis] = beyond
	t.descend(s, far, 1-axis, outside)
}
