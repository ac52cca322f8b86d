package plan

import (
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan/internal/belief"
	"github.com/cellwake/cellwake/core/plan/internal/search"
)

func predictive() Definition {
	return Definition{
		Name: Predictive, Label: "Predictive (cellwake)", Description: "Predicts the sleeping APs from what it has measured, and wakes one only when the likely saving exceeds the price.",
		New: func() Decider { return new(experience) },
		traits: traits{title: "Predictive", origin: "ours", needs: needsModel, outline: []line{
			says("Fit the path loss to what is measured, guess the sleeping APs, and find the best bet.", StepPredict),
			says("If its likely saving exceeds the price, wake an AP of it. Back to 1.", StepMeasure, StepInfeasible),
			says("Otherwise serve from the best set of measured APs.", StepStop, StepServe),
		}},
	}
}

// roundWork is the effort of each search, in multiply-adds rather than seconds so
// that results repeat. A million take about half a millisecond.
const roundWork = 6e6

// experience is what [Predictive] keeps from one decision to the next.
type experience struct {
	measured belief.Memory
	outlook  belief.Outlook
	// usual has the size of the changes forecast lately, and no trend. It serves for bets.
	usual      forecast
	usualUntil int // the decision by which it must be brought up to date
	// When bets were last weighed: the users, and how far they have walked since.
	weighedUsers int
	walkedM      float64
}

// predictor is one decision of [Predictive]. Each round it learns from what it has
// measured, finds the best plan among those APs, and weighs sets with sleeping
// APs against it. Every round but the last wakes an AP, and it stops only with a
// measured plan or with every AP measured.
type predictor struct {
	*Probe
	*experience
	belief     *belief.Belief
	looksAhead bool
	// incumbent is the best plan among the measured APs, and lastBet the set last bet on.
	incumbent *search.Plan
	lastBet   []int
}

func (e *experience) Decide(probe *Probe) ([]int, error) {
	p := &predictor{Probe: probe, experience: e}
	if p.options.Memory == nil {
		p.belief = belief.New(p.scenario, p.meter.Predict, nil)
		return p.decide()
	}
	p.belief = belief.New(p.scenario, p.meter.Predict, &e.measured)
	defer p.belief.Remember()
	e.walkedM += p.scenario.SpeedMS * p.scenario.IntervalS
	if p.looksAhead = p.scenario.WarmStart && p.scenario.SpeedMS > 0; p.looksAhead {
		if err := e.outlook.Begin(p.belief); err != nil {
			return nil, err
		}
	}
	return p.decide()
}

func (p *predictor) decide() ([]int, error) {
	const roundsBeforeCheck = 4
	next := Step{Kind: StepMeasure, APs: p.awake, Reason: reasonAwake}
	for round := 0; next.Kind == StepMeasure; round++ {
		err := p.learn(next)
		if err == nil && p.incumbent == nil && (round == roundsBeforeCheck || next.Reason == reasonNoPlan) {
			err = p.wakeAllIfInfeasible()
		}
		if err == nil {
			next, err = p.choose()
		}
		if err != nil {
			return nil, err
		}
	}
	if p.incumbent == nil {
		return nil, errInfeasible
	}
	next.Law = p.law()
	p.record(next)
	p.offer(p.incumbent)
	return p.incumbent.APs, nil
}

// learn wakes a step's APs, and takes in what they measure.
func (p *predictor) learn(step Step) error {
	if err := p.wake(step); err != nil {
		return err
	}
	for _, l := range step.APs {
		p.belief.Observe(l, p.meter.Row(l), p.meter.GainsDB(l))
	}
	if p.belief.Learn(); len(step.APs) == 0 {
		return nil
	}
	return p.planOnMeasured()
}

// planOnMeasured finds the incumbent. Its search numbers the APs by their places among those measured.
func (p *predictor) planOnMeasured() error {
	measured := p.meter.Measured()
	positions := func(aps []int) (found []int) {
		for _, l := range aps {
			if j, ok := slices.BinarySearch(measured, l); ok {
				found = append(found, j)
			}
		}
		return found
	}
	apsAt := func(positions []int) (aps []int) {
		for _, j := range positions {
			aps = append(aps, measured[j])
		}
		return aps
	}
	s := search.New(p.ctx, p.scenario, slices.Clone(p.rowsOf(measured)))
	if p.looksAhead {
		s.Surcharge = func(at []int) float64 { return p.measuredRiskW(s, apsAt(at)) }
	}
	if feasible, err := s.Start(); err != nil || !feasible {
		return err
	}
	if p.incumbent != nil {
		if _, err := s.Try(positions(p.incumbent.APs)); err != nil {
			return err
		}
	}
	s.Allow(roundWork)
	err := s.Local(positions(p.lastBet))
	if err == nil {
		s.Allow(roundWork)
		err = s.Exact()
	}
	p.incumbent, s.Best.APs = s.Best, apsAt(s.Best.APs)
	return unlessLimit(err)
}

// isSettled reports that the awake APs are plainly good: they are safe, and since bets were last
// weighed no user has left, or walked far through the shadowing. Weighing is most of a decision's work.
func (p *predictor) isSettled() bool {
	const fewLinks = 200 // so few are quick to weigh, and one AP is a large part of their bill
	return p.incumbent != nil && p.incumbent.SurchargeW <= p.scenario.WakePriceW() && p.users >= p.weighedUsers &&
		p.aps*p.users > fewLinks && p.lastBet == nil && p.walkedM > 0 && p.walkedM < 0.5*p.scenario.ShadowingDistanceM
}

// choose returns the next step: APs to measure, or why to stop.
func (p *predictor) choose() (Step, error) {
	measured := p.meter.Measured()
	switch {
	case len(measured) == p.aps:
		return Step{Kind: StepStop, Reason: reasonAll}, nil
	case p.incumbent != nil && p.incumbent.TotalW <= p.scenario.AwakeW()+p.scenario.WakePriceW():
		return Step{Kind: StepStop, Reason: reasonNoBetter}, nil
	case p.isSettled():
		return Step{Kind: StepStop, Reason: reasonSettled}, nil
	}
	p.weighedUsers, p.walkedM = p.users, 0
	rows := make([]*channel.Row, p.aps)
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
	if !feasible && p.incumbent == nil {
		// The longer no plan shows, the more APs are tried at a time.
		ranked := s.MostPromising(measured)
		return Step{Kind: StepMeasure, APs: slices.Sorted(slices.Values(ranked[:min(1+len(measured)/8, len(ranked))])), Reason: reasonNoPlan}, nil
	}
	if p.incumbent != nil {
		if _, err := s.Try(p.incumbent.APs); err != nil {
			return Step{}, err
		}
		if s.Best == nil { // on the very edge
			return Step{Kind: StepStop, Reason: reasonNoBetter}, nil
		}
	}
	best, err := p.bestBet(s)
	switch {
	case err != nil:
		return Step{}, err
	case best == nil:
		return Step{Kind: StepStop, Reason: reasonNoBetter}, nil
	case p.incumbent != nil && best.savingW <= best.priceW:
		return Step{Kind: StepStop, Reason: reasonNotWorth, APs: best.aps, Odds: best.odds()}, nil
	}
	p.lastBet = best.aps
	step := Step{Kind: StepPredict, APs: best.aps, TotalPowerW: best.totalW + p.scenario.SleepingW(p.aps), Law: p.law()}
	if p.incumbent != nil {
		step.Odds = best.odds()
	}
	p.record(step)
	return Step{Kind: StepMeasure, APs: best.first, Reason: reasonPlanned}, nil
}

// law returns the path loss as learnt, or nil before anything is measured.
func (p *predictor) law() *Law {
	if len(p.meter.Measured()) == 0 {
		return nil
	}
	lossDB, exponent, spreadDB := p.belief.Law()
	return &Law{lossDB, exponent, spreadDB}
}
