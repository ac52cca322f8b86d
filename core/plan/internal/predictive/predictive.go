package predictive

import (
	"cmp"
	"context"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan/internal/predictive/belief"
	"github.com/cellwake/cellwake/core/plan/internal/referee"
	"github.com/cellwake/cellwake/core/plan/internal/search"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

// New returns the method.
func New() referee.Decider { return new(experience) }

// roundWork is the effort of each search, in multiply-adds rather than seconds so
// that results repeat. A million take about half a millisecond.
const roundWork = 6e6

// experience is what the method keeps from one decision to the next.
type experience struct {
	measured belief.Memory
	outlook  belief.Outlook
	// usual has the size of the changes forecast lately, and no trend. It serves for candidates.
	usual      forecast
	usualUntil int // the decision by which it must be brought up to date
	// When candidates were last weighed: the users, and how far they have walked since.
	weighedUsers int
	walkedM      float64
}

// predictor is one decision of the method. Each round it learns from what it has
// measured, finds the best plan among those APs, and weighs sets with sleeping
// APs against it. Every round but the last wakes an AP, and it stops only with a
// measured plan or with every AP measured.
type predictor struct {
	*referee.Probe
	*experience
	ctx        context.Context
	scenario   scenario.Scenario
	powerModel scenario.PowerModel
	terms      referee.Terms
	aps, users int
	rows       []*channel.Row // nil while asleep
	solver     *power.Solver
	belief     *belief.Belief
	looksAhead bool
	// incumbent is the best plan among the measured APs, and lastCandidate the set last chosen.
	incumbent     *search.Plan
	lastCandidate []int
}

func (e *experience) Decide(probe *referee.Probe) ([]int, error) {
	if err := probe.Require(referee.Model); err != nil {
		return nil, err
	}
	s := probe.Scenario()
	p := &predictor{
		Probe: probe, experience: e, ctx: probe.Context(), scenario: s, powerModel: s.PowerModel(), terms: probe.Terms(),
		aps: s.APs.Len(), users: s.Users.Len(), rows: make([]*channel.Row, s.APs.Len()), solver: power.SolverFor(s),
	}
	predicted := make([]*channel.Row, p.aps)
	predict := func(ap int) *channel.Row {
		if predicted[ap] == nil {
			predicted[ap], _ = probe.Predict(ap) // the model is there, and so is the AP
		}
		return predicted[ap]
	}
	if !p.terms.InDay {
		p.belief = belief.New(s, predict, nil)
		return p.decide()
	}
	p.belief = belief.New(s, predict, &e.measured)
	defer p.belief.Remember()
	e.walkedM += s.SpeedMS * s.IntervalS
	if p.looksAhead = s.WarmStart && s.SpeedMS > 0; p.looksAhead {
		if err := e.outlook.Begin(p.belief); err != nil {
			return nil, err
		}
	}
	return p.decide()
}

func (p *predictor) decide() ([]int, error) {
	next := referee.Step{Kind: referee.StepMeasure, APs: p.Awake(), Reason: referee.ReasonAwake}
	for next.Kind == referee.StepMeasure {
		err := p.learn(next)
		if err == nil {
			next, err = p.choose()
		}
		if err != nil {
			return nil, err
		}
	}
	if p.incumbent == nil {
		return nil, nil
	}
	next.Law = p.law()
	return p.incumbent.APs, p.Record(next)
}

// learn wakes a step's APs, and takes in what they measure.
func (p *predictor) learn(step referee.Step) error {
	if err := p.Record(step); err != nil {
		return err
	}
	rows, err := p.Measure(step.APs...)
	if err != nil {
		return err
	}
	for j, l := range step.APs {
		gainsDB, err := p.Gains(l)
		if err != nil {
			return err
		}
		p.rows[l] = rows[j]
		p.belief.Observe(l, rows[j], gainsDB)
	}
	if p.belief.Learn(); len(step.APs) == 0 {
		return nil
	}
	return p.planOnMeasured()
}

// planOnMeasured finds the incumbent. Its search numbers the APs by their places among those measured.
func (p *predictor) planOnMeasured() error {
	measured := p.Measured()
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
	s := search.New(p.ctx, p.scenario, slices.DeleteFunc(slices.Clone(p.rows), func(row *channel.Row) bool { return row == nil }))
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
	err := s.Local(positions(p.lastCandidate))
	if err == nil {
		s.Allow(roundWork)
		err = s.Exact()
	}
	p.incumbent, s.Best.APs = s.Best, apsAt(s.Best.APs)
	return cmp.Or(search.UnlessLimit(err), p.Offer(s.Best.APs, s.Best.RhoW))
}

// isSettled reports that the awake APs are plainly good: they are safe, and since candidates were last
// weighed no user has left, or walked far through the shadowing. Weighing is most of a decision's work.
func (p *predictor) isSettled() bool {
	const fewLinks = 200 // so few are quick to weigh, and one AP is a large part of their bill
	return p.incumbent != nil && p.incumbent.SurchargeW <= p.powerModel.WakePriceW() && p.users >= p.weighedUsers &&
		p.aps*p.users > fewLinks && p.lastCandidate == nil && p.walkedM > 0 && p.walkedM < 0.5*p.scenario.ShadowingDistanceM
}

// choose returns the next step: APs to measure, or why to stop.
func (p *predictor) choose() (referee.Step, error) {
	measured := p.Measured()
	switch {
	case len(measured) == p.aps:
		return referee.Step{Kind: referee.StepStop, Reason: referee.ReasonAll}, nil
	case p.incumbent != nil && p.incumbent.TotalW <= p.powerModel.ServingW()+p.powerModel.WakePriceW():
		return referee.Step{Kind: referee.StepStop, Reason: referee.ReasonNoBetter}, nil
	case p.isSettled():
		return referee.Step{Kind: referee.StepStop, Reason: referee.ReasonSettled}, nil
	}
	p.weighedUsers, p.walkedM = p.users, 0
	rows := make([]*channel.Row, p.aps)
	for l := range rows {
		if err := p.ctx.Err(); err != nil {
			return referee.Step{}, err
		}
		rows[l] = p.belief.Expected(l)
	}
	s := search.New(p.ctx, p.scenario, rows)
	feasible, err := s.Start()
	if err != nil {
		return referee.Step{}, err
	}
	if !feasible && p.incumbent == nil {
		// The longer no plan shows, the more APs are tried at a time.
		ranked := s.MostPromising(measured)
		return referee.Step{Kind: referee.StepMeasure, APs: slices.Sorted(slices.Values(ranked[:min(1+len(measured)/8, len(ranked))])), Reason: referee.ReasonNoPlan}, nil
	}
	if p.incumbent != nil {
		if _, err := s.Try(p.incumbent.APs); err != nil {
			return referee.Step{}, err
		}
		if s.Best == nil { // on the very edge
			return referee.Step{Kind: referee.StepStop, Reason: referee.ReasonNoBetter}, nil
		}
	}
	best, err := p.bestCandidate(s)
	switch {
	case err != nil:
		return referee.Step{}, err
	case best == nil:
		return referee.Step{Kind: referee.StepStop, Reason: referee.ReasonNoBetter}, nil
	case p.incumbent != nil && best.savingW <= best.priceW:
		return referee.Step{Kind: referee.StepStop, Reason: referee.ReasonNotWorth, APs: best.aps, Odds: best.odds()}, nil
	}
	p.lastCandidate = best.aps
	step := referee.Step{Kind: referee.StepPredict, APs: best.aps, TotalPowerW: best.totalW + p.powerModel.BaseW(),
		Law: p.law()}
	if p.incumbent != nil {
		step.Odds = best.odds()
	}
	return referee.Step{Kind: referee.StepMeasure, APs: best.first, Reason: referee.ReasonPlanned}, p.Record(step)
}

// law returns the path loss as learnt, or nil before anything is measured.
func (p *predictor) law() *referee.Law {
	if len(p.Measured()) == 0 {
		return nil
	}
	lossDB, exponent, spreadDB := p.belief.Law()
	return &referee.Law{PathLoss1mDB: lossDB, PathLossExponent: exponent, SpreadDB: spreadDB}
}
