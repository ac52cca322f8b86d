package day

import (
	"cmp"
	"slices"

	"github.com/cellwake/cellwake/core/power"
)

// fixedSearch looks for a cheap set with little outage, on a sample of the instants at which plans are checked.
type fixedSearch struct {
	*setSolver
	sampled map[int]*instant // by decision
	// instants are those now in use. The last that a set missed come first, so a poor set is soon found out.
	instants []*instant
	// allowedMisses is the number of their decisions that a set may miss.
	allowedMisses      int
	workLimit, retries int
}

// trial is a set's record over the instants. One that was given up has only its misses so far.
type trial struct {
	aps    []int
	missed []*instant // one for each decision
	// sumW is its power over all the instants, and amplifierW the amplifiers' part of that.
	sumW, amplifierW float64
	// transmitW is each AP's sum, which tells how useful it is.
	transmitW map[int]float64
}

func newFixedSearch(e *setSolver) *fixedSearch {
	const mostValues = 16 << 20 // of the rows kept
	w := e.timeline
	count := min(w.decisions, DefaultDecisions, max(8, mostValues/(len(w.aps)*len(w.users)*len(w.users))))
	s := &fixedSearch{setSolver: e, sampled: map[int]*instant{}}
	for i := range count {
		decision := i * w.decisions / count
		s.sampled[decision] = e.instant(decision, checkedAt(decision))
		s.instants = append(s.instants, s.sampled[decision])
	}
	return s
}

// The work of a stage, for each AP and sampled decision.
const coarseWork, fineWork, retryWork = 4, 10, 4

// find comes down from every AP on a few of the instants, and then settles on all of them.
func (s *fixedSearch) find() ([]int, error) {
	const stride = 11
	all := s.instants
	s.instants = nil
	for i := 0; i < len(all); i += stride {
		s.instants = append(s.instants, all[i])
	}
	s.allowedMisses = int(mostOutage * float64(len(s.instants)))
	aps, err := s.settle(s.everyAP, coarseWork)
	if err != nil {
		return nil, err
	}
	s.instants, s.allowedMisses = all, int(mostOutage*float64(len(all)))
	return s.settle(aps, fineWork)
}

// settle makes a set good enough, and then as cheap as the work allows.
func (s *fixedSearch) settle(aps []int, work int) ([]int, error) {
	s.workLimit = s.work + work*len(s.sampled)*len(s.everyAP)
	best, err := s.growUntilFewMisses(aps)
	for improved := true; improved && err == nil; {
		best, improved, err = s.improve(best)
	}
	return best.aps, err
}

// retry follows a set that failed its audit at instants that the search had not seen. It takes in those of
// its own decisions and settles again. In the end it only adds APs, which must succeed.
func (s *fixedSearch) retry(aps []int, missed []*instant) ([]int, error) {
	const mostRetries = 3
	known := len(s.instants)
	for _, at := range missed {
		isSame := func(other *instant) bool { return other.decision == at.decision && other.after == at.after }
		if s.sampled[at.decision] != nil && !slices.ContainsFunc(s.instants, isSame) {
			s.instants = slices.Insert(s.instants, 0, at)
		}
	}
	if s.retries++; s.retries > mostRetries || len(s.instants) == known {
		return s.addBestAP(aps, missed)
	}
	return s.settle(aps, retryWork)
}

func (s *fixedSearch) isOutOfWork() bool { return s.work > s.workLimit }

// check solves P2. A miss counts only where every AP would have met the targets.
func (s *fixedSearch) check(at *instant, aps []int) (solution power.Solution, isMiss bool, err error) {
	if at.allOn != nil && !at.allOn.isFeasible {
		return solution, false, nil
	}
	if solution, err = s.solve(at, aps); err != nil || solution.Feasible {
		at.isMet = at.isMet || solution.Feasible
		return solution, false, err
	}
	if at.isMet {
		return solution, true, nil
	}
	allOn, err := s.allOn(at)
	return solution, allOn.isFeasible, err
}

// try gives up once the set has more than so many misses.
func (s *fixedSearch) try(aps []int, mostMisses int) (trial, error) {
	t := trial{aps: aps, transmitW: map[int]float64{}}
	var unmet []*instant
	for i, at := range s.instants {
		solution, isMiss, err := s.check(at, aps)
		if err != nil {
			return t, err
		}
		if solution.Feasible {
			t.sumW += at.powerModel.TotalW(len(aps), solution.TransmitW)
			t.amplifierW += at.powerModel.AmplifierW(solution.TransmitW)
			for j, powerW := range solution.APPowerW {
				t.transmitW[aps[j]] += powerW / solution.TransmitW
			}
			continue
		}
		unmet = append(unmet, at)
		if !isMiss || slices.ContainsFunc(t.missed, func(other *instant) bool { return other.decision == at.decision }) {
			continue
		}
		copy(s.instants[1:], s.instants[:i])
		s.instants[0] = at
		if t.missed = append(t.missed, at); len(t.missed) > mostMisses {
			break
		}
	}
	if len(t.missed) > s.allowedMisses {
		return t, nil // its power is of no interest, and would take every AP's statistics
	}
	for _, at := range unmet {
		powerW, err := s.billW(at, aps, power.Solution{})
		if err != nil {
			return t, err
		}
		t.sumW += powerW
	}
	return t, nil
}

// growUntilFewMisses adds APs until the set has few enough misses.
func (s *fixedSearch) growUntilFewMisses(aps []int) (trial, error) {
	for {
		t, err := s.try(aps, len(s.instants))
		if err != nil || len(t.missed) <= s.allowedMisses {
			return t, err
		}
		if aps, err = s.addBestAP(aps, t.missed); err != nil {
			return t, err
		}
	}
}

// addBestAP adds the AP that ends most of some misses.
func (s *fixedSearch) addBestAP(aps []int, missed []*instant) (best []int, err error) {
	const mostInstants = 24
	mostMended := -1
	for _, in := range without(s.everyAP, aps...) {
		larger, mended := with(aps, in), 0
		for i := 0; i < len(missed); i += 1 + len(missed)/mostInstants {
			solution, err := s.solve(missed[i], larger)
			if err != nil {
				return nil, err
			} else if solution.Feasible {
				mended++
			}
		}
		if mended > mostMended {
			best, mostMended = larger, mended
		}
	}
	return best, nil
}

// improve returns a cheaper set with few enough misses, if it finds one.
func (s *fixedSearch) improve(best trial) (_ trial, improved bool, err error) {
	const worthSaving = 0.001
	weakest := slices.Clone(best.aps)
	slices.SortStableFunc(weakest, func(a, b int) int { return cmp.Compare(float32(best.transmitW[a]), float32(best.transmitW[b])) })
	isBetter := func(t trial) bool { return len(t.missed) <= s.allowedMisses && t.sumW < best.sumW*(1-1e-9) }

	for count := len(weakest) / 4; count > 1; count /= 2 {
		if t, err := s.try(without(best.aps, weakest[:count]...), s.allowedMisses); err != nil || isBetter(t) {
			return t, true, err
		}
	}
	// One AP fewer, with one of the others swapped in if need be.
	for _, dropped := range weakest {
		if len(weakest) == 1 || s.isOutOfWork() {
			break
		}
		if t, err := s.try(without(best.aps, dropped), s.allowedMisses); err != nil || isBetter(t) {
			return t, true, err
		}
	}
	swapped := pairsOf(weakest)
	// Another set of the same size saves only on the amplifiers, but it may lead to a smaller one while trials are cheap.
	if len(s.instants) < len(s.sampled) || best.amplifierW > worthSaving*best.sumW {
		swapped = slices.AppendSeq(swapped, slices.Chunk(weakest, 1))
	}
	for _, out := range swapped {
		if t, err := s.swap(best.aps, out, isBetter); err != nil || t != nil {
			return *cmp.Or(t, &best), true, err
		}
	}
	return best, false, nil
}

// swap tries each other AP in place of some, and returns the first set that is better.
func (s *fixedSearch) swap(aps, out []int, isBetter func(trial) bool) (*trial, error) {
	for _, in := range without(s.everyAP, aps...) {
		if s.isOutOfWork() {
			break
		}
		if t, err := s.try(with(without(aps, out...), in), s.allowedMisses); err != nil || isBetter(t) {
			return &t, err
		}
	}
	return nil, nil
}

func pairsOf(aps []int) (pairs [][]int) {
	for j, second := range aps {
		for _, first := range aps[:j] {
			pairs = append(pairs, []int{first, second})
		}
	}
	return pairs
}
