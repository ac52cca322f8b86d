package channel

import (
	"fmt"
	"math"
	"math/cmplx"
	"regexp"
	"slices"

	"github.com/cellwake/cellwake/core/sites/internal/array"
)

var (
	indexNames    = regexp.MustCompile(`^pilots?(ind|idx|assign|alloc|ids?$|$)`)
	sequenceNames = regexp.MustCompile(`^phii|^phi(cf)?$|^pilots?(seq|matrix)`)
)

// pilotList is each user's pilot from 0, by setup. It may have one row for many setups.
type pilotList struct {
	from  *array.Array
	rows  [][]int
	count int
	// isForLast tells that its one row is the last setup's.
	isForLast bool
}

// readPilots finds who has which pilot, and how many there are if no variable has said.
func (set *Set) readPilots(f *finder) error {
	if set.gains == nil {
		return nil
	}
	r, count := rules[slices.IndexFunc(rules, func(r rule) bool { return r.keys[0] == "pilots" })], f.stated["pilots"]
	var lists []*pilotList
	for _, a := range f.where(func(a *array.Array) bool { return a.Len() > 1 }) {
		var list *pilotList
		if name := plainName(a); indexNames.MatchString(name) && !a.IsComplex {
			list = set.readIndex(f, a, int(count.Value))
		} else if sequenceNames.MatchString(name) {
			list = set.readSequences(a)
		}
		if list != nil {
			lists = append(lists, list)
		}
	}
	if len(lists) == 0 {
		if users := set.gains.sizes['k']; count.Variable != "" && int(count.Value) < users {
			f.note("its %d users share %g pilots, but it does not say how, so they were given out by cellwake's rule", users, count.Value)
		}
		return nil
	}
	list := lists[0]
	for _, other := range lists[1:] {
		if !slices.EqualFunc(list.rows, other.rows, func(a, b []int) bool { return slices.Equal(firstHolders(a), firstHolders(b)) }) {
			return f.unclear(r, "%s and %s give the users different pilots", list.from.Name, other.from.Name)
		}
	}
	switch {
	case count.Variable == "":
		count = Setting{"pilots", list.from.Name, float64(list.count)}
	case float64(list.count) > count.Value:
		return f.unclear(r, "%s has %d pilots, but %s is %g", list.from.Name, list.count, count.Variable, count.Value)
	default:
		count.Variable += " and " + list.from.Name
	}
	if list.isForLast = f.isMATLAB && len(list.rows) < set.Setups; list.isForLast {
		f.note("%s is for one setup, so it was used for the last alone; in the others the pilots are given out by cellwake's rule", list.from)
	}
	set.pilots, f.stated["pilots"], f.used = list, count, append(f.used, list.from)
	return nil
}

func firstHolders(pilots []int) (firsts []int) {
	for _, pilot := range pilots {
		firsts = append(firsts, slices.Index(pilots, pilot))
	}
	return firsts
}

// withSetups lists the orders of an array that may also have the setups, at the same end as the gains if that fits.
func (set *Set) withSetups(order string) []string {
	if set.gains.order[0] == 's' {
		return []string{order, "s" + order, order + "s"}
	}
	return []string{order, order + "s", "s" + order}
}

func (set *Set) setupsIn(v *view) int { return min(max(1, v.sizes['s']), set.Setups) }

// readIndex takes numbers from 1 unless one is 0, or numpy's leave the last of a known count free. It returns nil if they are no pilots.
func (set *Set) readIndex(f *finder, a *array.Array, count int) *pilotList {
	v := firstView(a, set.gains.extent(), set.withSetups("k")...)
	if v == nil || v.Load() != nil {
		return nil
	}
	list := &pilotList{from: a}
	least, most := math.MaxInt, 0
	for setup := range set.setupsIn(v) {
		row := make([]int, v.sizes['k'])
		for k := range row {
			value := v.Real(v.link(setup, 0, k))
			if !(value >= 0 && value < 1e6) || value != math.Trunc(value) {
				return nil
			}
			row[k] = int(value)
		}
		list.rows, least, most = append(list.rows, row), min(least, slices.Min(row)), max(most, slices.Max(row))
	}
	if f.isMATLAB && most == 0 { // never filled in
		return nil
	}
	if list.count = most + 1; least > 0 && (f.isMATLAB || most >= count) {
		list.count--
		for _, row := range list.rows {
			for k := range row {
				row[k]--
			}
		}
	}
	return list
}

// readSequences takes a sequence for each user. It returns nil unless any two are alike or orthogonal.
func (set *Set) readSequences(a *array.Array) *pilotList {
	const tolerance = 1e-4
	v := firstView(a, set.gains.extent(), append(set.withSetups("tk"), set.withSetups("kt")...)...)
	if v == nil || v.Load() != nil {
		return nil
	}
	list := &pilotList{from: a, count: v.sizes['t']}
	for setup := range set.setupsIn(v) {
		inner := func(k, i int) (sum complex128) {
			for t := range v.sizes['t'] {
				sum += cmplx.Conj(v.Complex(v.link(setup, 0, k)+t*v.strides['t'])) * v.Complex(v.link(setup, 0, i)+t*v.strides['t'])
			}
			return sum
		}
		var holders, row []int
		for k := range v.sizes['k'] {
			pilot := len(holders)
			for p, holder := range holders {
				if likeness := cmplx.Abs(inner(k, holder)) / math.Sqrt(real(inner(k, k))*real(inner(holder, holder))); likeness > 1-tolerance {
					pilot = p
				} else if !(likeness < tolerance) {
					return nil
				}
			}
			if row = append(row, pilot); pilot == len(holders) {
				holders = append(holders, k)
			}
		}
		list.rows = append(list.rows, row)
	}
	return list
}

// pilotsOf returns the users' pilots in a setup, or nil if the file does not list them for that number of pilots.
func (set *Set) pilotsOf(setup, count int) []int {
	list := set.pilots
	if list == nil || float64(count) != set.stated["pilots"].Value || list.isForLast && setup < set.Setups-1 {
		return nil
	}
	return list.rows[min(setup, len(list.rows)-1)]
}

// SetsPilotsAside words what becomes of the file's pilots under another count of them, or returns "".
func (set *Set) SetsPilotsAside(count int) string {
	if set.pilots == nil || float64(count) == set.stated["pilots"].Value {
		return ""
	}
	return fmt.Sprintf("the users' pilots in %s were set aside, since another number of pilots is given", set.pilots.from.Name)
}
