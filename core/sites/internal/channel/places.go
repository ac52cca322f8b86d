package channel

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/array"
	"github.com/cellwake/cellwake/core/sites/internal/place"
)

func (v *view) point(offset int) (x, y float64) {
	if z := v.Complex(offset); v.IsComplex {
		return real(z), imag(z)
	}
	return v.Real(offset), v.Real(offset + v.strides['c'])
}

// places lists those of a setup as the file has them, and none for a nil view.
func (v *view) places(setup int) (list []scenario.Node) {
	for i := 0; v != nil && i < v.sizes['l']+v.sizes['k']; i++ {
		x, y := v.point(v.link(setup, i, i))
		list = append(list, scenario.Node{X: x, Y: y})
	}
	return list
}

func (f *File) hasPlaces() bool { return f.aps != nil || f.APs != nil }

// findPlaces takes those of the APs and the users that other files do not give.
func (f *File) findPlaces() (err error) {
	n := f.gains.extent()
	find := func(role, noun, node string) (*view, error) {
		return f.one(role, noun, f.candidates(role), func(a *array.Array) *view { return placeView(a, node, n) })
	}
	if f.APs == nil {
		f.aps, err = find("aps", "APs' places", "l")
	}
	if f.Users == nil && err == nil {
		f.users, err = find("users", "users' places", "k")
	}
	if err != nil {
		return err
	}
	if f.hasPlaces() != (f.users != nil || f.Users != nil) {
		f.Note("has places for only one of the APs and the users, so it is used with none")
		f.aps, f.users, f.APs, f.Users = nil, nil, nil, nil
	}
	if !f.IsOwn {
		if err := errors.Join(f.aps.settleSquare(f, 'l', f.users), f.users.settleSquare(f, 'k', f.aps)); err != nil {
			return err
		}
	}
	// The textbook's code keeps every setup's gains, but only the last one's places.
	f.IsPlacedLast = f.users != nil && f.Setups > 1 && !f.users.has('s') && f.named["users"] == nil
	agrees, wraps := f.checkDistances()
	if f.IsPlacedLast && agrees {
		f.Note("%s is for one setup, so the places were used for the last alone, which is setup %d; choose the array for users=%s if they hold for all", f.users, f.Setups-1, f.users.Name)
	} else if f.IsPlacedLast {
		f.Note("left out %s, which is for one setup, and not for the last; choose the array for users=%s if it holds for all", f.users, f.users.Name)
		f.aps, f.users, f.APs, f.IsPlacedLast = nil, nil, nil, false
	}
	if wraps || f.users != nil && slices.ContainsFunc(f.like("wrapping"), isAnywhereSet) {
		f.Note("its area wraps around, and cellwake's does not: a user near an edge may be heard best from across the map, which handicaps the methods that go by distance")
	}
	return nil
}

// settleSquare tells the nodes from the coordinates where there are as many of each: by the other
// kind of node, or else by a height that all have. Two coordinates are taken as they usually are.
func (v *view) settleSquare(f *File, node byte, other *view) error {
	if v == nil || v.sizes['c'] != v.sizes[node] {
		return nil
	}
	transpose := func() { v.strides[node], v.strides['c'] = v.strides['c'], v.strides[node] }
	isLevel := func() bool {
		height := func(i int) float64 { return v.Real(i*v.strides[node] + 2*v.strides['c']) }
		return height(0) == height(1) && height(1) == height(2)
	}
	if other != nil && other.sizes['c'] > 0 && other.sizes['c'] != other.sizes['l']+other.sizes['k'] {
		if isCoordinateFirst := func(v *view) bool { return strings.IndexByte(v.order, 'c') < strings.IndexAny(v.order, "lk") }; isCoordinateFirst(v) != isCoordinateFirst(other) {
			transpose()
		}
		return nil
	}
	if v.sizes['c'] == 2 {
		f.Note("%s was taken to have a row for each place", v)
		return nil
	}
	byRows := isLevel()
	transpose()
	if byRows == isLevel() {
		return fmt.Errorf("%s could have a row for each place, or a row for each coordinate: save only x and y, as 3×2 or 2×3", v)
	} else if byRows {
		transpose()
	}
	return nil
}

// checkDistances holds the last setup's places against the file's own distances, if it has them. Where
// the area wraps around, some of those are shorter than on the map.
func (f *File) checkDistances() (agrees, wraps bool) {
	const mostHeightM, slackM = 60, 1
	g := f.gains
	var distances *view
	for _, a := range slices.DeleteFunc(f.like("distances"), func(a *array.Array) bool { return a.IsComplex }) {
		distances = cmp.Or(distances, firstView(a, g.extent(), g.order, "lk", "kl"))
	}
	if distances == nil || f.aps == nil || f.users == nil || distances.Load() != nil {
		return true, false
	}
	last, users, matching, shorter := f.Setups-1, f.users.places(f.Setups-1), 0, 0
	var squaredHeights []float64
	for l, ap := range f.aps.places(last) {
		for k, user := range users {
			stated, flat := distances.Real(distances.link(last, l, k)), ap.Distance(user)
			if stated < flat-slackM {
				shorter++
			} else {
				squaredHeights = append(squaredHeights, stated*stated-flat*flat)
			}
		}
	}
	slices.Sort(squaredHeights)
	for _, squared := range squaredHeights { // the same for every link that does not wrap, if these places are that setup's
		if median := squaredHeights[len(squaredHeights)/2]; math.Abs(squared-median) <= 1+0.01*median && median <= mostHeightM*mostHeightM {
			matching++
		}
	}
	agrees = 2*matching > len(squaredHeights)
	return agrees, agrees && shorter > 0
}

// DoubtPlaces holds the places of a scenario from this file against its gains. Two methods go by distance.
func (f *File) DoubtPlaces(s scenario.Scenario) {
	// The sums over the links that are heard, of x = log10 of the length and y = the loss in dB.
	var n, x, y, xx, yy, xy float64
	gainsDB, ends := s.GainDB, s.Users.List
	if s.Survey != nil {
		gainsDB, ends = s.Survey.GainDB, f.cells
	}
	for l, ap := range s.APs.List[:min(len(s.APs.List), len(gainsDB))] {
		for k, end := range ends {
			if dx, dy := math.Log10(ap.Distance(end)), -gainsDB[l][k]; !math.IsInf(dx, 0) && dy < -faintestDB {
				n, x, y, xx, yy, xy = n+1, x+dx, y+dy, xx+dx*dx, yy+dy*dy, xy+dx*dy
			}
		}
	}
	// Kilometres taken for metres add 72 dB to the loss that is expected, which no short link has.
	const mostExcessDB, shortM, fewestLinks, leastCorrelation = 45, 20, 30, 0.2
	usual, lengthM := scenario.Default(), math.Pow(10, x/n)
	excessDB := y/n - usual.PathLoss1mDB - 10*usual.PathLossExponent*x/n
	if lengthM < 1 || excessDB > mostExcessDB && lengthM < shortM || excessDB < -mostExcessDB {
		f.Note("its links lose about %.0f dB over about %s, which is not likely: "+
			"if the places are in km or another unit, give the unit", y/n, place.Length(lengthM))
	}
	if n >= fewestLinks && n*xy-x*y < leastCorrelation*math.Sqrt((n*xx-x*x)*(n*yy-y*y)) {
		f.Note("its gains do not fall with distance, so the places may not be theirs, or be in another order")
	}
}
