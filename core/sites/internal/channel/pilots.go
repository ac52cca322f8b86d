package channel

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cellwake/cellwake/core/sites/internal/array"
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
func (f *File) readPilots() error {
	if f.gains == nil {
		return nil
	}
	list, err := f.findPilots()
	count, hasCount := f.Stated["pilots"]
	switch users := f.gains.sizes['k']; {
	case list == nil:
		if count.Value > 0 && int(count.Value) < users {
			f.Note("its %d users share %g pilots, but it does not say how, so they were given out by cellwake's rule", users, count.Value)
		}
		return err
	case hasCount && float64(list.count) <= count.Value:
		count.Variable += " and " + list.from.Name
	default:
		if hasCount {
			err = f.unclear("pilots", "%s has %d pilots, but %s is %g:", list.from.Name, list.count, count.Variable, count.Value)
		}
		count = Setting{Variable: list.from.Name, Value: float64(list.count)}
	}
	if list.isForLast = f.isMATLAB && len(list.rows) < f.Setups && f.named["pilot_index"] == nil; list.isForLast {
		f.Note("%s is for one setup, so it was used for the last alone; in the others the pilots are given out by "+
			"cellwake's rule; choose the array for pilot_index=%s if it holds for all", list.from, list.from.Name)
	}
	f.pilots, f.Stated["pilots"], f.Taken["pilot_index"] = list, count, list.from.Name
	return err
}

// findPilots takes the list that a person named, or else the one that all agree on, or else the one named as the key.
func (f *File) findPilots() (*pilotList, error) {
	if a := f.named["pilot_index"]; a != nil {
		if list := cmp.Or(f.readIndex(a), f.readSequences(a)); list != nil {
			return list, nil
		}
		return nil, fmt.Errorf("%s must give each user a whole number, or one of some orthogonal sequences", a)
	}
	var lists []*pilotList
	for _, a := range f.candidates("pilots") {
		lists = append(lists, f.readIndex(a))
	}
	for _, a := range f.candidates("sequences") {
		lists = append(lists, f.readSequences(a))
	}
	if lists = slices.DeleteFunc(lists, func(list *pilotList) bool { return list == nil }); len(lists) == 0 {
		return nil, nil
	}
	// A loop leaves its last list behind, beside the array in which it kept them all.
	longest := slices.MaxFunc(lists, func(a, b *pilotList) int { return len(a.rows) - len(b.rows) })
	isSame := func(a, b []int) bool { return slices.Equal(firstHolders(a), firstHolders(b)) }
	other := slices.IndexFunc(lists, func(list *pilotList) bool {
		return !slices.EqualFunc(longest.rows[len(longest.rows)-len(list.rows):], list.rows, isSame)
	})
	if other < 0 {
		return longest, nil
	} else if own := slices.IndexFunc(lists, func(l *pilotList) bool { return l.from.Name == "pilot_index" }); own >= 0 {
		return lists[own], nil
	}
	const advice = "%s and %s give the users different pilots: choose the array for pilot_index=NAME, or"
	return nil, f.unclear("pilots", advice, longest.from.Name, lists[other].from.Name)
}

func firstHolders(pilots []int) (firsts []int) {
	for _, pilot := range pilots {
		firsts = append(firsts, slices.Index(pilots, pilot))
	}
	return firsts
}

// withSetups lists the orders of an array that may also have the setups, at the same end as the gains if that fits.
func (f *File) withSetups(order string) []string {
	if f.gains.order[0] == 's' {
		return []string{order, "s" + order, order + "s"}
	}
	return []string{order, order + "s", "s" + order}
}

func (f *File) setupsIn(v *view) int { return min(max(1, v.sizes['s']), f.Setups) }

// readIndex takes numbers from 1 unless one is 0, or numpy's leave the last of a known count free. It returns nil if they are no pilots.
func (f *File) readIndex(a *array.Array) *pilotList {
	v := firstView(a, f.gains.extent(), f.withSetups("k")...)
	if v == nil || v.IsComplex || v.Load() != nil {
		return nil
	}
	var all []int
	for i := range f.setupsIn(v) * v.sizes['k'] {
		value := v.Real(v.link(i/v.sizes['k'], 0, i%v.sizes['k']))
		if all = append(all, int(value)); !(value >= 0 && value < 1e6) || value != math.Trunc(value) {
			return nil
		}
	}
	if most := slices.Max(all); f.isMATLAB && most == 0 { // never filled in
		return nil
	} else if slices.Min(all) > 0 && (f.isMATLAB || most >= int(f.Stated["pilots"].Value)) {
		for i := range all {
			all[i]--
		}
	}
	return &pilotList{from: a, rows: slices.Collect(slices.Chunk(all, v.sizes['k'])), count: slices.Max(all) + 1}
}

// readSequences takes a sequence for each user. It returns nil unless any two are alike or orthogonal.
func (f *File) readSequences(a *array.Array) *pilotList {
	const tolerance = 1e-4
	v := firstView(a, f.gains.extent(), append(f.withSetups("tk"), f.withSetups("kt")...)...)
	if v == nil || v.Load() != nil {
		return nil
	}
	list := &pilotList{from: a, count: v.sizes['t']}
	for setup := range f.setupsIn(v) {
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
					if isAngles := plainName(a) == "phi" && list.count == f.gains.sizes['l']; likeness > 0 && !isAngles {
						f.Note("the sequences in %s overlap in part, so they were not used: ours are the same or orthogonal", a.Name)
					}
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
func (f *File) pilotsOf(setup, count int) []int {
	list := f.pilots
	if list == nil || float64(count) != f.Stated["pilots"].Value || list.isForLast && setup < f.Setups-1 {
		return nil
	}
	return list.rows[min(setup, len(list.rows)-1)]
}

// NotePilots tells if the file's pilots are of no use under another count of them.
func (f *File) NotePilots(count int) {
	if f.pilots != nil && float64(count) != f.Stated["pilots"].Value {
		f.Note("the users' pilots in %s were set aside, since another number of pilots is given", f.pilots.from.Name)
	}
}
