package plan

import (
	"errors"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan/internal/belief"
	"github.com/cellwake/cellwake/core/plan/internal/search"
	"github.com/cellwake/cellwake/core/scenario"
)

// Memory carries [Predictive] from one moment to the next among the same APs:
// which are awake, and a bounded record of what they have measured. The zero
// value has every AP asleep.
type Memory struct {
	awake    []int
	measured belief.Memory
}

// The effort of each search in a round, in multiply-adds rather than seconds so
// that results repeat. A million take about half a millisecond.
const (
	roundWork      = 6e6
	firstRoundWork = 6e7 // the first plan decides which APs wake first
	guessProofWork = 1e6 // proving the best plan on guessed rows is worth little
)

// predictor is a run of [Predictive]. Each round it learns from what it has
// measured, finds the best plan among those APs, and weighs sets with sleeping
// APs against it. Every round but the last wakes an AP, and it stops only with a
// measured plan or with every AP measured.
type predictor struct {
	*run
	belief *belief.Belief
	// sure is the best plan among the measured APs, and hoped the last on the belief.
	sure  *search.Plan
	hoped []int
	// exactIsDear is set once the exact search on the belief has run out of work.
	exactIsDear bool
	// The bets' record: how often a better sure plan came, and how often it should have.
	betsWon, winsExpected float64
}

func (r *run) predictive() (result Result, err error) {
	p := &predictor{run: r}
	memory := r.options.Memory
	if memory == nil {
		p.belief = belief.New(r.setting(), nil)
		return p.decide(nil)
	}
	p.belief = belief.New(r.setting(), &memory.measured)
	if result, err = p.decide(slices.DeleteFunc(memory.awake, func(l int) bool { return l >= len(r.rows) })); err != nil {
		return result, err
	}
	p.belief.Remember()
	if memory.awake = slices.Clone(result.Serving); result.Status == Infeasible {
		memory.awake = r.measured()
	}
	return result, nil
}

// setting leaves out all that only a measurement can tell.
func (r *run) setting() belief.Setting {
	radio := r.scenario
	radio.APs, radio.Users, radio.Seed, radio.ShadowingDB, radio.Survey = scenario.Nodes{}, scenario.Nodes{}, 0, nil, nil
	aps, users := r.network.Places()
	return belief.Setting{APs: aps, Users: users, Radio: radio, Foretold: r.network.Predict}
}

func (p *predictor) decide(awake []int) (Result, error) {
	next := Step{Kind: StepMeasure, APs: awake, Reason: reasonAwake}
	for round := 0; next.Kind == StepMeasure; round++ {
		err := p.wake(next)
		if err == nil && p.sure == nil {
			var hopeless bool
			if hopeless, err = p.wakeAllIfHopeless(round == roundsBeforeDoubt || next.Reason == reasonNoPlan); hopeless {
				break
			}
		}
		if next = (Step{Kind: StepStop, Reason: reasonAll}); err == nil && len(p.sleeping()) > 0 {
			next, err = p.choose()
		}
		if err != nil {
			return Result{}, err
		}
	}
	if p.sure == nil {
		return p.impossible()
	}
	next.Law = p.law()
	p.record(next)
	return p.served(p.sure.APs, p.sure.Solution), nil
}

func (p *predictor) wake(step Step) error {
	if len(step.APs) > 0 {
		p.record(step)
		if err := p.measure(step.APs...); err != nil {
			return err
		}
		for _, l := range step.APs {
			p.belief.Observe(l, p.rows[l], p.network.MeasureGains(l))
		}
		if err := p.planOnMeasured(); err != nil {
			return err
		}
	}
	p.belief.Learn()
	return nil
}

func (p *predictor) planOnMeasured() error {
	measured := p.measured()
	s := search.New(p.ctx, p.scenario, p.rowsOf(measured))
	if feasible, err := s.Start(); err != nil || !feasible {
		return err
	}
	among := func(aps []int) (indices []int) {
		for _, l := range aps {
			if j, found := slices.BinarySearch(measured, l); found {
				indices = append(indices, j)
			}
		}
		return indices
	}
	if p.sure != nil {
		if _, err := s.Try(among(p.sure.APs)); err != nil {
			return err
		}
	}
	s.Allow(roundWork)
	err := s.Local(among(p.hoped))
	if err == nil {
		s.Allow(roundWork)
		err = s.Exact()
	}
	if p.hoped != nil && (p.sure == nil || s.Best.TotalW < p.sure.TotalW-p.scenario.WakePriceW()) {
		p.betsWon++
	}
	p.sure = s.Best
	for j, at := range p.sure.APs {
		p.sure.APs[j] = measured[at]
	}
	return unlessLimit(err)
}

func unlessLimit(err error) error {
	if errors.Is(err, search.ErrLimit) {
		return nil
	}
	return err
}

// choose returns the next step: APs to measure, or why to stop.
func (p *predictor) choose() (Step, error) {
	rows := make([]*channel.Row, len(p.rows))
	for l := range rows {
		if err := p.ctx.Err(); err != nil {
			return Step{}, err
		}
		rows[l] = p.belief.Expected(l)
	}
	s := search.New(p.ctx, p.scenario, rows)
	feasible, err := s.Start()
	if err != nil {
		return Step{}, err
	}
	measured := p.measured()
	if !feasible && p.sure == nil {
		// The longer no plan shows, the more APs are tried at a time.
		ranked := s.MostPromising(measured)
		return Step{Kind: StepMeasure, APs: slices.Sorted(slices.Values(ranked[:min(1+len(measured)/8, len(ranked))])), Reason: reasonNoPlan}, nil
	}
	if p.sure != nil {
		if _, err := s.Try(p.sure.APs); err != nil {
			return Step{}, err
		}
	}
	best, err := p.bestBet(s)
	switch {
	case err != nil:
		return Step{}, err
	case best == nil:
		return Step{Kind: StepStop, Reason: reasonNoBetter}, nil
	case p.sure != nil && best.savingW <= best.priceW:
		return Step{Kind: StepStop, Reason: reasonNotWorth, APs: best.aps, Odds: best.odds()}, nil
	}
	p.hoped = best.aps
	p.winsExpected += best.chance * float64(len(best.first)) / float64(len(best.asleep))
	step := Step{Kind: StepPredict, APs: best.aps, TotalPowerW: best.totalW, Law: p.law()}
	if p.sure != nil {
		step.Odds = best.odds()
	}
	p.record(step)
	return Step{Kind: StepMeasure, APs: best.first, Reason: reasonPlanned}, nil
}

// law returns the path loss as learnt, or nil before anything is measured.
func (p *predictor) law() *Law {
	if len(p.measured()) == 0 {
		return nil
	}
	lossDB, exponent, spreadDB := p.belief.Law()
	return &Law{lossDB, exponent, spreadDB}
}
