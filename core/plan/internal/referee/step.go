package referee

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// StepKind tells what a step did, and so which of its fields are set.
type StepKind string

// The kinds of step.
const (
	// StepAccess wakes APs, each the nearest to some user.
	StepAccess StepKind = "access"
	// StepWake wakes AP, DistanceM from User, who has the largest of the Slacks.
	StepWake StepKind = "wake"
	// StepFeasible finds that APs meet every target, at TotalPowerW.
	StepFeasible StepKind = "feasible"
	// StepSleep puts AP back to sleep, leaving APs at TotalPowerW.
	StepSleep StepKind = "sleep"
	// StepKeep keeps the weakest AP on, for a Reason.
	StepKeep StepKind = "keep"
	// StepPredict plans on APs, expecting TotalPowerW under the Law learnt so far,
	// at Odds against the best measured plan if there is one.
	StepPredict StepKind = "predict"
	// StepMeasure wakes APs, for a Reason.
	StepMeasure StepKind = "measure"
	// StepStop wakes no more, for a Reason, having learnt the Law.
	StepStop StepKind = "stop"
	// StepRank orders APs, best first, by the measure that Reason names.
	StepRank StepKind = "rank"
	// StepTry finds that APs meet every target at TotalPowerW, or has the Reason "short".
	StepTry StepKind = "try"
	// StepServe ends a solve: APs serve at TotalPowerW.
	StepServe StepKind = "serve"
	// StepShort ends a solve with the Slacks that the chosen set leaves. A set chosen by hand serves the
	// other users at TotalPowerW. After a method's failure, APs is every AP.
	StepShort StepKind = "short"
	// StepInfeasible ends a solve with the Slacks that every AP together leaves.
	StepInfeasible StepKind = "infeasible"
)

// The reasons that steps give.
const (
	ReasonNeeded     = "needed"     // keep: a target is missed without the AP
	ReasonNoSaving   = "no_saving"  // keep: TotalPowerW, without the AP, is no lower
	ReasonAll        = "all"        // measure: the method needs every AP's channels; stop: none is left asleep
	ReasonAwake      = "awake"      // measure: they served the moment before, and measure for free
	ReasonHopeless   = "hopeless"   // measure: even every AP is proven to fall short, so the rest wake as one
	ReasonNotWorth   = "not_worth"  // stop: the best candidate, APs, has Odds whose saving is under its price
	ReasonNoBetter   = "no_better"  // stop: no set with a sleeping AP promises any saving
	ReasonPlanned    = "planned"    // measure: the plan uses them
	ReasonNoPlan     = "no_plan"    // measure: the prediction shows no plan at all
	ReasonAsked      = "asked"      // measure: a method from outside named them
	ReasonRandom     = "random"     // measure: it is next in a random order; sleep: its turn came, and its sleep saves power
	ReasonSettled    = "settled"    // stop: the awake APs serve well, and little has changed since candidates were last weighed
	ReasonReceived   = "received"   // rank: by the power that users receive
	ReasonReweighted = "reweighted" // rank: by the power left after reweighting
	ReasonShort      = "short"      // try: a target is missed
	ReasonFailed     = "failed"     // measure, short: the method had no plan, so every AP wakes and serves
)

// Step is one decision of a method.
type Step struct {
	Kind   StepKind  `json:"kind"`
	AP     *int      `json:"ap,omitempty"`
	User   *int      `json:"user,omitempty"`
	APs    []int     `json:"aps,omitempty"`
	Slacks []float64 `json:"slacks,omitempty"`
	// AchievedSE goes with Slacks: each user's spectral efficiency under P3's powers.
	AchievedSE  []float64 `json:"achieved_se,omitempty"`
	Reason      string    `json:"reason,omitempty"`
	DistanceM   *float64  `json:"distance_m,omitempty"`
	TotalPowerW float64   `json:"total_power_w,omitempty"`
	Law         *Law      `json:"law,omitempty"`
	Odds        *Odds     `json:"odds,omitempty"`
	// Line is the line of a method's source that made the step, if the method tells it.
	Line int `json:"line,omitempty"`
	// RhoW has a row of powers for each of APs, in steps that leave them serving.
	RhoW [][]float64 `json:"-"`
}

// Law is a path loss fitted to measured links, and their spread about it.
type Law struct {
	PathLoss1mDB     float64 `json:"path_loss_1m_db"`
	PathLossExponent float64 `json:"path_loss_exponent"`
	SpreadDB         float64 `json:"spread_db"`
}

// Odds weighs waking more APs: the Chance that their set beats the best measured
// plan, the saving to be expected, and the price of finding out.
type Odds struct {
	Chance  float64 `json:"chance"`
	SavingW float64 `json:"saving_w"`
	PriceW  float64 `json:"price_w"`
}

// validate keeps a method's step fit to be printed and drawn. The error completes a sentence about the step.
func (d *decision) validate(s Step) error {
	var lacks string
	switch s.Kind {
	case StepAccess, StepMeasure, StepFeasible, StepPredict, StepStop, StepRank, StepTry:
	case StepSleep, StepKeep:
		if s.AP == nil {
			lacks = "AP"
		}
	case StepWake:
		if s.AP == nil || s.User == nil || s.DistanceM == nil || s.Slacks == nil {
			lacks = "AP, User, DistanceM and Slacks"
		}
	default:
		return errors.New("is not one that a method can record")
	}
	switch {
	case lacks != "":
		return errors.New("needs " + lacks)
	case d.check(s.APs) != nil || s.AP != nil && d.check([]int{*s.AP}) != nil:
		return fmt.Errorf("must name APs from 0 to %d, each once", d.aps-1)
	case s.User != nil && (*s.User < 0 || *s.User >= d.users) || s.Slacks != nil && len(s.Slacks) != d.users:
		return fmt.Errorf("must be about the %d users", d.users)
	case s.RhoW != nil && (d.checkPowers(s.APs, s.RhoW) != nil || s.Kind != StepFeasible && s.Kind != StepSleep && s.Kind != StepTry):
		return errors.New("cannot have these powers: they go with measured APs that are left serving")
	case !isFinite(s.Slacks...) || !isFinite(s.TotalPowerW) || s.DistanceM != nil && !isFinite(*s.DistanceM) ||
		s.Law != nil && !isFinite(s.Law.PathLoss1mDB, s.Law.PathLossExponent, s.Law.SpreadDB) ||
		s.Odds != nil && !isFinite(s.Odds.Chance, s.Odds.SavingW, s.Odds.PriceW):
		return errors.New("has a number that is not finite")
	}
	return nil
}

func isFinite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(value float64) bool { return !(math.Abs(value) <= math.MaxFloat64) })
}

// clone leaves the method no way to change the step, and drops the rates, which are the referee's to give.
func (s Step) clone() Step {
	s.AP, s.User, s.DistanceM, s.Law, s.Odds = clonePointer(s.AP), clonePointer(s.User), clonePointer(s.DistanceM), clonePointer(s.Law), clonePointer(s.Odds)
	s.APs, s.Slacks, s.RhoW, s.AchievedSE = slices.Clone(s.APs), slices.Clone(s.Slacks), cloneMatrix(s.RhoW), nil
	return s
}

func clonePointer[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}

func cloneMatrix(rows [][]float64) [][]float64 {
	if len(rows) == 0 {
		return nil
	}
	clone := newMatrix(len(rows), len(rows[0]))
	for j, row := range rows {
		copy(clone[j], row)
	}
	return clone
}

func newMatrix(rows, columns int) [][]float64 {
	matrix, values := make([][]float64, rows), make([]float64, rows*columns)
	for j := range matrix {
		matrix[j] = values[j*columns:][:columns:columns]
	}
	return matrix
}
