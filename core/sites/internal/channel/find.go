package channel

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/sites/internal/array"
)

// gains is one reading of an array as the gains. They may be the mean diagonals of covariances.
type gains struct {
	*view
	unit   unit
	spread spread
	// isAssumed tells that another order of the axes would have fitted too.
	isAssumed bool
}

func (g *gains) stored(offset int) float64 {
	antennas, trace := max(1, g.sizes['n']), 0.0
	for i := range antennas {
		trace += g.Real(offset + i*(g.strides['n']+g.strides['m']))
	}
	return trace / float64(antennas)
}

// at returns what is stored for one of a setup's links, which are numbered AP by AP.
func (g *gains) at(setup, link int) float64 {
	return g.stored(g.link(setup, link/g.sizes['k'], link%g.sizes['k']))
}

func (g *gains) links() int { return g.sizes['l'] * g.sizes['k'] }

func (g *gains) hasLink(setup int, passes func(value float64) bool) bool {
	for link := range g.links() {
		if passes(g.at(setup, link)) {
			return true
		}
	}
	return false
}

func (g *gains) isUnfilled(setup int) bool {
	return !g.hasLink(setup, func(value float64) bool { return value != 0 })
}

// findGains reads every array that could be the gains, and holds that they agree.
func (f *File) findGains() (*gains, error) {
	if a := f.find("gain_db"); a != nil && f.named["gain"] == nil && f.IsOwn {
		f.unit = cmp.Or(f.unit, decibels)
		return f.read(a, gainOrders(a, false)[:1])
	} else if slices.Contains(f.candidates("gain"), a) && !isVector(a) { // it is named as the scenario's key
		f.named["gain"] = a
	}
	candidates := slices.DeleteFunc(f.candidates("gain"), func(a *array.Array) bool { return a.IsComplex && f.named["gain"] == nil })
	if covariances := f.covarianceCandidates(); len(candidates) == 0 && len(covariances) > 1 {
		return nil, errSeveral("covariance", "covariances", covariances)
	} else if len(candidates) == 0 && len(covariances) == 1 {
		return f.read(covariances[0], covarianceOrders(f.isMATLAB))
	}
	if len(candidates) == 0 {
		placed := slices.Concat(f.candidates("aps"), f.candidates("users"), f.cellCandidates())
		candidates = f.where(func(a *array.Array) bool {
			return !a.IsComplex && (a.Len() > 1 || len(f.Arrays) == 1) && !slices.Contains(placed, a) && !f.isAssigned(a)
		})
		hasUnit := func(a *array.Array) bool { return !isVector(a) && f.settleUnit(&gains{view: &view{Array: a}}) == nil }
		if len(candidates) == 0 && slices.ContainsFunc(f.Arrays, func(a *array.Array) bool { return a.Unusable == array.Pickled }) {
			return nil, errPickled
		} else if len(candidates) == 0 {
			return nil, fmt.Errorf("it holds no gains, since no real array could be them, but %s: save the large-scale gains as a plain array, outside any struct or cell", listed(f.Arrays))
		} else if len(f.Arrays) > 1 && f.unit == "" && !slices.ContainsFunc(candidates, hasUnit) {
			return nil, fmt.Errorf("it seems to hold no gains, since no array has their name or their values, but %s: save the large-scale gains, or choose the array for gain=NAME and give the gains' unit", listed(f.Arrays))
		} else if len(candidates) > 1 {
			return nil, errSeveral("gain", "gains", candidates)
		}
	}
	// A workspace may also hold a vector or two with such a name.
	if matrices := slices.DeleteFunc(slices.Clone(candidates), isVector); len(matrices) > 0 {
		candidates = matrices
	}
	var readings []*gains
	var rivals []*array.Array
	var failure error
	for _, a := range candidates {
		g, err := f.read(a, gainOrders(a, f.isMATLAB))
		if err == nil {
			readings = append(readings, g)
		} else if failure == nil || errors.Is(failure, errMisfit) {
			failure = err
		}
		if !errors.Is(err, errMisfit) && !errors.Is(err, errUnfilled) {
			rivals = append(rivals, a)
		}
	}
	switch {
	case len(rivals) > 1 && (len(readings) < len(rivals) || slices.ContainsFunc(readings[1:], func(g *gains) bool { return !f.agree(g, readings[0]) })):
		return nil, errSeveral("gain", "gains", rivals)
	case len(readings) == 0:
		return nil, failure
	}
	return readings[0], nil
}

// unnamedCovariances returns the one array that has the shape of the gains' covariances, and sizes that follow them.
func (f *File) unnamedCovariances(g *gains) *view {
	var found []*view
	for _, a := range f.where(func(a *array.Array) bool { return len(a.Shape) >= 4 && a != g.Array }) {
		if v := f.covarianceView(a, g.view); v != nil && v.has('n') && v.Load() == nil && v.startsHermitian() && followGains(v, g) {
			found = append(found, v)
		}
	}
	if len(found) != 1 {
		return nil
	}
	return found[0]
}

// startsHermitian looks at the first link, which tells covariances from samples of a channel.
func (v *view) startsHermitian() bool {
	n, m := v.strides['n'], v.strides['m']
	return v.Real(0) > 0 && imag(v.Complex(0)) <= 1e-6*v.Real(0) && cmplx.Abs(v.Complex(n)-cmplx.Conj(v.Complex(m))) <= 1e-6*v.Real(0)
}

func isVector(a *array.Array) bool { return len(a.Shape) == 0 || slices.Max(a.Shape) == a.Len() }

func (f *File) covarianceCandidates() []*array.Array {
	return slices.DeleteFunc(f.candidates("covariance"), func(a *array.Array) bool {
		return f.named["covariance"] == nil && (len(a.Shape) < 3 || firstView(a, nil, covarianceOrders(f.isMATLAB)...) == nil)
	})
}

var errMisfit = errors.New("does not fit")

// read settles an array's axes and unit.
func (f *File) read(a *array.Array, orders []string) (g *gains, err error) {
	isCovariance := len(orders[0]) > 3
	if a.IsComplex && !isCovariance {
		return nil, fmt.Errorf("%s is complex, but large-scale gains are real: save the mean of |h|² over the antennas", a)
	}
	if f.order != "" && !isCovariance {
		orders = []string{f.order}
	} else if f.order != "" {
		orders = []string{"nm" + f.order, f.order + "nm"}
	}
	if g, err = f.fit(a, orders); err != nil {
		return nil, err
	}
	return g, f.settleUnit(g)
}

// fit takes the order that most of the file's other arrays and counts agree with, and among equals the usual one.
func (f *File) fit(a *array.Array, orders []string) (*gains, error) {
	var best []*view
	most := -1
	for _, order := range orders {
		v := viewOf(a, order, f.known)
		if v == nil || len(best) > 0 && best[0].Len() == v.Len() && v.strides == best[0].strides {
			continue
		}
		if support := f.support(v); support > most {
			best, most = []*view{v}, support
		} else if support == most {
			best = append(best, v)
		}
	}
	switch {
	case best == nil && f.known['l']+f.known['k'] > 0:
		return nil, fmt.Errorf("%s %w the files of places, which list %s", a, errMisfit, f.known)
	case best == nil:
		return nil, fmt.Errorf("%s %w the axes %s", a, errMisfit, (&view{order: orders[0]}).axes())
	case most == 0 && f.named["gain"] == nil && len(f.candidates("gain")) > 1 && slices.ContainsFunc(f.candidates("gain"), func(other *array.Array) bool {
		return slices.ContainsFunc(gainOrders(other, f.isMATLAB), func(order string) bool { v := viewOf(other, order, f.known); return v != nil && f.support(v) > 0 })
	}):
		return nil, fmt.Errorf("%s %w the file's places and counts", a, errMisfit)
	}
	if other := f.otherEndOfSetups(best); other != nil {
		return nil, fmt.Errorf("%s could have its setups last, as is usual in MATLAB, or first: give the axes, as %s or as %s", a, best[0].axes(), other.axes())
	}
	return &gains{view: best[0], isAssumed: len(best) > 1}, nil
}

// otherEndOfSetups returns the reading with the setups first, if that fits as well as the usual one of a MAT-file and something speaks for it:
// more APs than any study has, or an array that has the first axis but not the second.
func (f *File) otherEndOfSetups(best []*view) *view {
	const manyAPs = 400
	usual := best[0]
	at := slices.IndexFunc(best, func(v *view) bool { return v.order[0] == 's' })
	if at <= 0 || len(usual.order) != 3 || !usual.has('s') {
		return nil
	}
	first, second := usual.Shape[0], usual.Shape[1]
	lacksSecond := func(a *array.Array) bool { return slices.Contains(a.Shape, first) && !slices.Contains(a.Shape, second) }
	if first > manyAPs || first > 1 && len(f.where(lacksSecond)) > 0 {
		return best[at]
	}
	return nil
}

func (n sizes) String() string {
	both := fmt.Sprintf("%d APs and %d users", n['l'], n['k'])
	return strings.TrimSuffix(strings.TrimPrefix(both, "0 APs and "), " and 0 users")
}

// support weighs what speaks for an order. Places count most, since a count may be a loop's last value.
func (f *File) support(v *view) (weight int) {
	n := v.extent()
	for role, node := range map[string]string{"aps": "l", "users": "k"} {
		if slices.ContainsFunc(f.candidates(role), func(a *array.Array) bool { return placeView(a, node, n) != nil }) {
			weight += 4
		}
	}
	if slices.ContainsFunc(f.covarianceCandidates(), func(a *array.Array) bool { return a != v.Array && f.covarianceView(a, v) != nil }) {
		weight += 2
	}
	for axis := range countNames {
		if f.counts(axis, n[axis]) {
			weight++
		}
	}
	return weight
}

// covarianceView prefers the gains' own order of APs and users, which tells when there are as many of each.
func (f *File) covarianceView(a *array.Array, gains *view) *view {
	own := []string{"nm" + gains.order, gains.order + "nm"}
	if !f.isMATLAB {
		slices.Reverse(own)
	}
	if gains.has('n') || gains.sizes['l'] != gains.sizes['k'] {
		own = nil
	}
	return firstView(a, gains.extent(), append(own, covarianceOrders(f.isMATLAB)...)...)
}

// agree reports whether two readings give the same gains, as one array does in dB and another in linear units.
func (f *File) agree(a, b *gains) bool {
	isSame := maps.Equal(a.extent(), b.extent())
	for i, links, setups := 0, a.links(), a.extent()['s']; isSame && i < setups*links; i++ {
		x, y := a.unit.toDB(a.at(i/links, i%links), f.NoiseDBm), b.unit.toDB(b.at(i/links, i%links), f.NoiseDBm)
		isSame = x == y || math.Abs(x-y) < 1e-3
	}
	return isSame
}

// one returns the view of the one candidate that fits, or nil if none does.
func (f *File) one(role, noun string, candidates []*array.Array, fit func(*array.Array) *view) (found *view, err error) {
	var fitting []*array.Array
	for _, a := range candidates {
		if v := fit(a); v != nil {
			found, fitting = v, append(fitting, a)
		}
	}
	switch {
	case len(fitting) > 1:
		return nil, errSeveral(role, noun, fitting)
	case found != nil:
		return found, found.Load()
	case f.named[role] != nil:
		return nil, fmt.Errorf("%s has not the shape of the %s of these gains", f.named[role], noun)
	}
	return nil, nil
}
