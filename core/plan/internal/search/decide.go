package search

import "slices"

// Prove goes on until Best is proven optimal, by whichever search starts from the
// higher bound: the tree of [Search.Exact] on all cores, or a [decider].
func (s *Search) Prove() error {
	d := newDecider(s)
	boundW := d.rootBound()
	isTighter := boundW > s.LowerBound()
	if s.boundW = max(s.boundW, boundW); isTighter {
		return d.prove()
	}
	return s.exact(true)
}

// decider is the search for when APs are so cheap that many serve. Each user would
// then pick other APs, so the tree's bound is weak. But interference is low, and the
// problem nearly convex. So it takes or drops one AP after another, among sets of
// every size at once, and bounds what is left by a [relaxation].
type decider struct {
	*relaxation
	path []*partial // from the root, kept for their memory
}

type decision uint8

const (
	undecided decision = iota
	taken
	dropped
)

// partial is a node: the sets that agree with its decisions.
type partial struct {
	decisions []decision // by AP
	// Each of them that beats Best has its λ between these, caps aside.
	low, high []float64
	// The relaxation's solution so far: how far each AP is on, and the price of each user's need.
	on, prices []float64
}

func newDecider(s *Search) *decider {
	root := &partial{
		decisions: make([]decision, len(s.rows)), on: make([]float64, len(s.rows)),
		low: make([]float64, s.users), high: slices.Repeat([]float64{s.Best.TotalW / s.delta}, s.users), prices: make([]float64, s.users),
	}
	for _, l := range s.Best.APs {
		root.on[l] = 1
	}
	return &decider{newRelaxation(s), []*partial{root}}
}

func (d *decider) rootBound() (boundW float64) {
	const attempts = 3 // λ starts from nothing, and is still rising after the first
	for range attempts {
		if boundW = max(boundW, d.narrow(d.path[0])); boundW >= d.toBeatW() {
			break
		}
	}
	return boundW
}

func (d *decider) prove() error {
	err := d.explore(0)
	if err == nil {
		d.leastSize = len(d.rows) + 1
	}
	return err
}

func (d *decider) explore(depth int) error {
	p := d.path[depth]
	if d.narrow(p) >= d.toBeatW() || d.stopped != nil {
		return d.stopped
	}
	ap := d.mostUsedUndecided(p)
	if ap == none {
		_, err := d.Try(p.takenAPs())
		return err
	}
	if depth+1 == len(d.path) {
		d.path = append(d.path, &partial{})
	}
	likelierFirst := [2]decision{taken, dropped}
	if p.on[ap] < 0.5 {
		likelierFirst = [2]decision{dropped, taken}
	}
	for _, choice := range likelierFirst {
		child := d.path[depth+1]
		child.copyFrom(p)
		child.decisions[ap] = choice
		if err := d.explore(depth + 1); err != nil {
			return err
		}
	}
	return nil
}

// mostUsedUndecided returns the undecided AP on which the relaxation leans most, or none.
func (d *decider) mostUsedUndecided(p *partial) int {
	const evenIfOff = 0.05
	ap, most := none, 0.0
	for _, l := range d.open {
		if weight := d.curvature(p, l) * (p.on[l] + evenIfOff); p.decisions[l] == undecided && (ap == none || weight > most) {
			ap, most = l, weight
		}
	}
	return ap
}

func (p *partial) copyFrom(parent *partial) {
	p.decisions = append(p.decisions[:0], parent.decisions...)
	p.low, p.high = append(p.low[:0], parent.low...), append(p.high[:0], parent.high...)
	p.on, p.prices = append(p.on[:0], parent.on...), append(p.prices[:0], parent.prices...)
}

func (p *partial) takenAPs() (aps []int) {
	for l, decision := range p.decisions {
		if decision == taken {
			aps = append(aps, l)
		}
	}
	return aps
}
