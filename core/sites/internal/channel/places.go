package channel

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/sites/internal/array"
)

var wrapNames = regexp.MustCompile(`wrap`)

func (v *view) point(offset int) (x, y float64) {
	if z := v.Complex(offset); v.IsComplex {
		return real(z), imag(z)
	}
	return v.Real(offset), v.Real(offset + v.strides['c'])
}

// findPlaces takes those of the APs and the users that other files do not give.
func (set *Set) findPlaces(f *finder) (err error) {
	n := set.gains.extent()
	find := func(role, noun, node string) (*view, error) {
		return f.one(role, noun, f.candidates(role), func(a *array.Array) *view { return placeView(a, node, n) })
	}
	if set.options.APs == nil {
		set.aps, err = find("aps", "APs' places", "l")
	}
	if set.options.Users == nil && err == nil {
		set.users, err = find("users", "users' places", "k")
	}
	if err != nil {
		return err
	}
	if hasAPs, hasUsers := set.aps != nil || set.options.APs != nil, set.users != nil || set.options.Users != nil; hasAPs != hasUsers {
		f.note("has places for only one of the APs and the users, so it is used with none")
		set.aps, set.users, set.options.APs, set.options.Users = nil, nil, nil, nil
	}
	if !f.isOwn {
		if err := errors.Join(set.aps.settleSquare(f, 'l', set.users), set.users.settleSquare(f, 'k', set.aps)); err != nil {
			return err
		}
	}
	// The textbook's code keeps every setup's gains, but only the last one's places.
	set.isPlacedLast = set.users != nil && set.Setups > 1 && !set.users.has('s') && f.named["users"] == nil
	agrees, wraps := set.checkDistances(f)
	if set.isPlacedLast && agrees {
		f.note("%s is for one setup, so the places were used for the last alone, which is setup %d; choose the array for users=%s if they hold for all", set.users, set.Setups-1, set.users.Name)
	} else if set.isPlacedLast {
		f.note("left out %s, which is for one setup, and not for the last; choose the array for users=%s if it holds for all", set.users, set.users.Name)
		set.aps, set.users, set.options.APs, set.isPlacedLast = nil, nil, nil, false
	}
	if wraps || set.users != nil && f.hasAny(wrapNames) {
		f.note("its area wraps around, and cellwake's does not: a user near an edge may be heard best from across the map, which handicaps the methods that go by distance")
	}
	return nil
}

// settleSquare tells the nodes from the coordinates where there are as many of each: by the other
// kind of node, or else by a height that all have. Two coordinates are taken as they usually are.
func (v *view) settleSquare(f *finder, node byte, other *view) error {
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
		f.note("%s was taken to have a row for each place", v)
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
func (set *Set) checkDistances(f *finder) (agrees, wraps bool) {
	const mostHeightM, slackM = 60, 1
	g := set.gains
	var distances *view
	for _, a := range f.where(func(a *array.Array) bool { return strings.HasPrefix(plainName(a), "dist") && !a.IsComplex }) {
		distances = cmp.Or(distances, firstView(a, g.extent(), g.order, "lk", "kl"))
	}
	if distances == nil || set.aps == nil || set.users == nil || distances.Load() != nil {
		return true, false
	}
	last, matching, shorter := set.Setups-1, 0, 0
	users := set.nodes(set.users, nil, 'k', last).List
	var squaredHeights []float64
	for l, ap := range set.nodes(set.aps, nil, 'l', last).List {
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
