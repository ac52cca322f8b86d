package place

import (
	"fmt"
	"math"
	"slices"
)

// chooseLayout goes by the columns that a person named, else by titles, else by values.
func (t *titled) chooseLayout(named []int) (*layout, error) {
	easts, norths, isTitled := t.titledPair()
	switch {
	case len(named) == 2 && named[0] != named[1]:
		return t.layoutOf(named[0], named[1], orderKnown), nil
	case len(named) > 0:
		if l := t.pairIn(named[0]); l != nil {
			if len(named) == 2 { // one column named twice is read east first
				l.east.half, l.north.half, l.order = 1, 2, orderKnown
			}
			return l, nil
		}
		return nil, fmt.Errorf("%s does not hold two coordinates in each cell: name two columns, east first", t.Title(named[0]))
	case isTitled && t.arePlain(easts, norths):
		return t.layoutByTitles(easts, norths)
	}
	for c := range t.Width() {
		if l := t.pairIn(c); l != nil {
			return l, nil
		}
	}
	if isTitled {
		return t.layoutByTitles(easts, norths)
	}
	return t.layoutByValues()
}

// ranked returns the columns of a role, best first. A title half understood counts only over numbers.
func (t *titled) ranked(r role) (columns []int) {
	for c, h := range t.headings {
		isPiece := h.part != partWhole && r != roleTarget || h.has("s") && t.heading(c-1).part == partMinutes
		if h.role == r && !isPiece && (h.rank > rankLoose || r != roleName && t.Mostly(c, isMeasure)) {
			columns = append(columns, c)
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return t.headings[b].rank - t.headings[a].rank })
	return columns
}

func (t *titled) titlesNameAPlace() bool {
	has := func(r role) bool { return slices.ContainsFunc(t.headings, func(h heading) bool { return h.role == r }) }
	return has(roleLat) && has(roleLon) || has(roleX) && has(roleY)
}

// titledPair returns the candidates for east and north: latitude and longitude if
// there are both, unless x and y are plain and these look like something else.
func (t *titled) titledPair() (easts, norths []int, ok bool) {
	lons, lats, xs, ys := t.ranked(roleLon), t.ranked(roleLat), t.ranked(roleX), t.ranked(roleY)
	hasXY := len(xs) > 0 && len(ys) > 0
	if len(lons) > 0 && len(lats) > 0 && (!hasXY || t.arePlain(lons, lats) || !t.arePlain(xs, ys) || t.cloud(axisAt(xs[0], 0), axisAt(ys[0], 0)).spread() > 1e3) {
		return lons, lats, true
	}
	return xs, ys, hasXY
}

func (t *titled) arePlain(easts, norths []int) bool {
	return min(t.headings[easts[0]].rank, t.headings[norths[0]].rank) > rankLoose
}

func (t *titled) hasPlainPair() bool {
	easts, norths, ok := t.titledPair()
	return ok && t.arePlain(easts, norths)
}

func (t *titled) layoutByTitles(easts, norths []int) (*layout, error) {
	easts, norths = t.withoutWholeDegrees(easts), t.withoutWholeDegrees(norths)
	inDegrees := t.headings[easts[0]].role == roleLon
	for _, rivals := range [][]int{easts, norths} {
		if len(rivals) == 1 || t.headings[rivals[0]].rank > t.headings[rivals[1]].rank {
			continue
		}
		if !inDegrees && len(easts) > 1 && len(norths) > 1 {
			return t.betterPair(t.layoutOf(easts[0], norths[0], orderXY), t.layoutOf(easts[1], norths[1], orderXY))
		}
		return nil, fmt.Errorf("the columns %s and %s mean the same: name the columns to use, or remove one", t.Title(rivals[0]), t.Title(rivals[1]))
	}
	if !inDegrees {
		return t.layoutOf(easts[0], norths[0], orderXY), nil
	}
	l := t.layoutOf(easts[0], norths[0], orderKnown)
	if xs, ys := t.ranked(roleX), t.ranked(roleY); len(xs) > 0 && len(ys) > 0 {
		l.note("used the latitude and longitude in %s and %s, and ignored %s and %s", t.Title(norths[0]), t.Title(easts[0]), t.Title(xs[0]), t.Title(ys[0]))
	}
	return l, nil
}

// withoutWholeDegrees prefers a decimal angle to one in pieces, where a file has both.
func (t *titled) withoutWholeDegrees(columns []int) []int {
	decimal := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return t.heading(c+1).part == partMinutes && t.Share(c, isWhole) == 1 })
	if len(decimal) == 0 {
		return columns
	}
	return decimal
}

// betterPair chooses between two pairs of x and y by what their scales tell of their units.
func (t *titled) betterPair(a, b *layout) (*layout, error) {
	names := func(l *layout) string { return t.Title(l.east.column) + " and " + t.Title(l.north.column) }
	length := func(l *layout, u Unit) float64 {
		c := t.cloud(l.east, l.north)
		if u == mercator {
			return math.Hypot(c.Width, c.Height) / math.Cosh(c.Y/equatorialRadiusM)
		}
		return math.Hypot(c.Width, c.Height) * u.metres
	}
	for _, units := range [][2]Unit{{metre, metre}, {metre, foot}, {mercator, metre}, {mercator, foot}} {
		for _, pairs := range [][2]*layout{{a, b}, {b, a}} {
			used, other := pairs[0], pairs[1]
			if !(math.Abs(length(used, units[0])/length(other, units[1])-1) < 0.008) {
				continue
			}
			if units[0] == units[1] {
				used.note("used %s, and ignored %s, which have the same scale", names(used), names(other))
			} else {
				used.east.unit, used.north.unit = units[0], units[0]
				used.note("the pair %s and the pair %s differ in scale as %s and %s do, so the first was used", names(used), names(other), units[0].phrase, units[1].phrase)
			}
			return used, nil
		}
	}
	return nil, fmt.Errorf("the pair %s and the pair %s differ in scale: name the columns to use, and their unit", names(a), names(b))
}
