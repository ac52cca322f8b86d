package search

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

// Gap is the relative distance from the optimum within which a plan counts as best.
const Gap = 5e-7

// ErrLimit reports that a search used up the work or the time it was allowed.
var ErrLimit = errors.New("search: limit reached")

// UnlessLimit returns nil for [ErrLimit], and any other error as it is.
func UnlessLimit(err error) error {
	if errors.Is(err, ErrLimit) {
		return nil
	}
	return err
}

// Plan is a set of APs that meets the targets, at its least power.
type Plan struct {
	APs []int // ascending
	power.Solution
	// TotalW has SurchargeW in it, and leaves out the part of the bill that no plan can change.
	TotalW, SurchargeW float64
}

// Search holds the best plan found so far on the given rows.
type Search struct {
	// Best is nil until a plan is found.
	Best *Plan
	// OnProgress, if set, is called many times a second once there is a plan.
	OnProgress func()
	// Surcharge, if set, gives a cost beyond its power for a set that meets the targets.
	Surcharge func(aps []int) float64
	// IgnoreW is a saving not worth looking for.
	IgnoreW float64
	// Deadline, if set, stops the search by the clock.
	Deadline time.Time

	ctx                 context.Context
	scenario            scenario.Scenario
	rows                []*channel.Row
	users               int
	solver              *power.Solver
	inverseGamma        []float64
	fixedW, delta, capW float64
	isPlain             bool // the shares are as above
	rule                supplyRule

	allOn      power.Solution
	lastLambda []float64 // of the last plan tried
	leastSize  int       // no smaller set beats Best
	boundW     float64   // nor does any take less
	// doubtW is the least that a set may take whose P2 was not proven. No proof reaches above it.
	doubtW float64

	work, workLimit, nextPoll int64
	stopped                   error

	demand, supply, scratch []float64 // K
	ranking                 ranking
	subset                  []*channel.Row
}

// New returns a search with no limit on its work. Call Start first.
func New(ctx context.Context, s scenario.Scenario, rows []*channel.Row) *Search {
	targets, model := s.DataTargets(), s.PowerModel()
	vector := func() []float64 { return make([]float64, len(targets)) }
	search := &Search{
		ctx: ctx, scenario: s, rows: rows, users: len(targets), solver: power.SolverFor(s), doubtW: math.Inf(1),
		isPlain: !s.SmallCells && len(rows[0].Shared) == 0, rule: supplyRuleFor(s),
		fixedW: model.ServingW(), delta: model.AmplifierW(1), capW: s.MaxPowerW, leastSize: 1, workLimit: math.MaxInt64,
		inverseGamma: vector(), demand: vector(), supply: vector(), scratch: vector(), ranking: ranking{weight: vector(), caused: vector()},
	}
	for k, target := range targets {
		search.inverseGamma[k] = 1 / power.SINR(target)
	}
	return search
}

// Start solves for every AP on, which decides whether any plan exists and, if
// so, is the first.
func (s *Search) Start() (feasible bool, err error) {
	all := make([]int, len(s.rows))
	for l := range all {
		all[l] = l
	}
	if s.allOn, err = s.Try(all); s.allOn.Unproven {
		s.allOn.TransmitW = kernel.Sum(s.allOn.Lambda) // which the bounds rest on
	}
	return s.allOn.Feasible, err
}

// Try solves P2 on a set of APs, and keeps it if it is the best plan so far.
func (s *Search) Try(aps []int) (power.Solution, error) {
	const passesPerSolve = 10
	aps = ascending(aps)
	s.spend(passesPerSolve * len(aps))
	passesBefore := s.solver.Passes()
	solution, err := s.solver.LeastPower(s.ctx, s.rowsOf(aps))
	if !s.isPlain {
		s.spend((s.solver.Passes() - passesBefore) * s.passCost(len(aps)))
	}
	if solution.Unproven {
		s.doubtW = min(s.doubtW, s.fixedW*float64(len(aps))+s.delta*kernel.Sum(solution.Lambda))
	}
	if err != nil || !solution.Feasible {
		return solution, err
	}
	s.lastLambda = solution.Lambda
	totalW, surchargeW := s.fixedW*float64(len(aps))+s.delta*solution.TransmitW, 0.0
	if s.Surcharge != nil && s.Best != nil && slices.Equal(aps, s.Best.APs) {
		return solution, nil
	}
	if s.Surcharge != nil && (s.Best == nil || totalW < s.Best.TotalW) {
		surchargeW = s.Surcharge(aps)
	}
	if totalW += surchargeW; s.Best == nil || totalW < s.Best.TotalW {
		s.Best = &Plan{aps, solution, totalW, surchargeW}
	}
	return solution, nil
}

func ascending(aps []int) []int {
	aps = slices.Clone(aps)
	slices.Sort(aps)
	return aps
}

// rowsOf is valid until its next call.
func (s *Search) rowsOf(aps []int) []*channel.Row {
	s.subset = s.subset[:0]
	for _, l := range aps {
		s.subset = append(s.subset, s.rows[l])
	}
	return s.subset
}

// Proven reports whether Exact has ended, and left no doubt.
func (s *Search) Proven() bool { return s.leastSize > len(s.rows) && s.doubtW >= s.toBeatW() }

// passCost returns a pass over so many rows in the units of spend.
func (s *Search) passCost(rows int) int { return rows * power.Effort(s.rows[:1]) / (s.users * s.users) }

// LowerBound returns a total power that no plan can beat.
func (s *Search) LowerBound() float64 {
	if s.Proven() {
		return s.Best.TotalW * (1 - Gap)
	}
	return min(s.Best.TotalW*(1-Gap), s.doubtW, max(s.boundW, s.fixedW*float64(s.leastSize)+s.delta*s.allOn.TransmitW))
}

// toBeatW is the total power under which a plan is worth finding.
func (s *Search) toBeatW() float64 { return s.Best.TotalW*(1-Gap) - s.IgnoreW }

// Allow limits further work, counted in multiply-adds so that results repeat.
func (s *Search) Allow(work int64) {
	s.workLimit = s.work + min(work, math.MaxInt64-s.work)
	if s.stopped == ErrLimit && work > 0 && !s.isLate() {
		s.stopped = nil
	}
}

func (s *Search) isLate() bool { return !s.Deadline.IsZero() && time.Now().After(s.Deadline) }

// Work returns the work done so far.
func (s *Search) Work() int64 { return s.work }

// spend counts the work of one pass over some rows, and sets stopped when it is time.
func (s *Search) spend(rows int) {
	const (
		pollEvery   = 200_000
		perUserCost = 8 // a division and the bookkeeping around it
	)
	s.work += int64(rows * s.users * (s.users + perUserCost))
	if s.work >= s.nextPoll && s.stopped == nil {
		s.nextPoll = s.work + pollEvery
		s.stopped = s.ctx.Err()
		if s.stopped == nil && s.isLate() {
			s.stopped = ErrLimit
		}
		if s.OnProgress != nil && s.Best != nil {
			s.OnProgress()
		}
	}
	if s.work > s.workLimit && s.stopped == nil {
		s.stopped = ErrLimit
	}
}

// budget returns the transmit power under which a set of this size beats Best,
// or 0 if none can.
func (s *Search) budget(size int) float64 {
	return s.budgetUnder(s.toBeatW(), size)
}

func (s *Search) budgetUnder(totalW float64, size int) float64 {
	// A set at every cap is still a plan, so the caps' sum must be under the budget.
	const overCaps = 1 + 1e-9
	budget := min(float64(size)*s.capW*overCaps, (totalW-s.fixedW*float64(size))/s.delta)
	if size < 1 || size > len(s.rows) || budget <= s.allOn.TransmitW*(1-1e-12) {
		return 0
	}
	return budget
}

// price scales λ to sum to the budget, for the calls of shares that follow.
func (s *Search) price(lambda []float64, budget float64) {
	kernel.ScaleToSum(lambda, budget)
	for i, value := range lambda {
		s.demand[i] = value * s.inverseGamma[i]
	}
}

// shares fills out with an AP's share of each user's need.
func (s *Search) shares(out []float64, row *channel.Row, lambda []float64) {
	if !s.isPlain {
		s.solver.ReachOf(out, row, lambda)
		for i := range out {
			out[i] *= s.demand[i]
		}
		return
	}
	kernel.MulVec(out, row.V, lambda)
	b, demand := row.B[:len(out)], s.demand[:len(out)]
	for i, leak := range out {
		out[i] = demand[i] * b[i] * b[i] / (1 + leak)
	}
}

// sumShares fills out with the shares of a set of APs.
func (s *Search) sumShares(out []float64, rows []*channel.Row, lambda []float64) {
	clear(out)
	if s.isPlain || len(rows) == 0 {
		for _, row := range rows {
			kernel.DualStep(out, s.scratch, row.B, row.V, lambda, 1)
		}
		s.spend(len(rows))
	} else {
		s.solver.Reach(out, rows, lambda)
		s.spend(s.passCost(len(rows)))
	}
	for i, demand := range s.demand[:len(out)] {
		out[i] *= demand
	}
}

// rebalance moves λ towards equal supplies: the step λ ← T(λ), before scaling.
func rebalance(lambda, supply []float64) {
	for i, value := range supply {
		lambda[i] /= value
	}
}

func extremes(values []float64) (low, high float64) {
	low, high = values[0], values[0]
	for _, value := range values[1:] {
		if value < low {
			low = value
		}
		if value > high {
			high = value
		}
	}
	return low, high
}

// margin brackets the supply that a set can give all users alike on the budget,
// and moves λ to where it does; over 1, the set fits the budget. It returns once
// the bracket is enough for its caller.
func (s *Search) margin(rows []*channel.Row, lambda []float64, budget float64, enough func(low, high float64) bool) (low, high float64) {
	const maxSteps = 30
	for range maxSteps {
		s.price(lambda, budget)
		s.sumShares(s.supply, rows, lambda)
		if low, high = extremes(s.supply); enough(low, high) {
			break
		}
		rebalance(lambda, s.supply)
	}
	return low, high
}

// comparedWith asks of a margin whether it is over 1, or else how it stands to another.
func comparedWith(other float64) func(low, high float64) bool {
	const closeness = 1e-3
	return func(low, high float64) bool {
		return high <= other || low > 1 || low > other && high-low < closeness*low
	}
}
