package plan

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
	// StepShort ends a solve with the Slacks that APs leave; they serve the others at TotalPowerW.
	StepShort StepKind = "short"
	// StepInfeasible ends a solve with the Slacks that every AP together leaves.
	StepInfeasible StepKind = "infeasible"
)

// The reasons that steps give.
const (
	reasonNeeded     = "needed"     // keep: a target is missed without the AP
	reasonNoSaving   = "no_saving"  // keep: TotalPowerW, without the AP, is no lower
	reasonAll        = "all"        // measure: the method needs every AP's channels; stop: none is left asleep
	reasonAwake      = "awake"      // measure: they served the moment before, and measure for free
	reasonHopeless   = "hopeless"   // measure: even every AP is proven to fall short, so the rest wake as one
	reasonNotWorth   = "not_worth"  // stop: the best bet, APs, has Odds whose saving is under its price
	reasonNoBetter   = "no_better"  // stop: no set with a sleeping AP promises any saving
	reasonPlanned    = "planned"    // measure: the plan uses them
	reasonNoPlan     = "no_plan"    // measure: the prediction shows no plan at all
	reasonAsked      = "asked"      // measure: a method from outside named them
	reasonSettled    = "settled"    // stop: the awake APs serve well, and little has changed since bets were last weighed
	reasonReceived   = "received"   // rank: by the power that users receive
	reasonReweighted = "reweighted" // rank: by the power left after reweighting
	reasonShort      = "short"      // try: a target is missed
)

// Step is one decision of a method.
type Step struct {
	Kind        StepKind  `json:"kind"`
	AP          *int      `json:"ap,omitempty"`
	User        *int      `json:"user,omitempty"`
	APs         []int     `json:"aps,omitempty"`
	Slacks      []float64 `json:"slacks,omitempty"`
	Reason      string    `json:"reason,omitempty"`
	DistanceM   *float64  `json:"distance_m,omitempty"`
	TotalPowerW float64   `json:"total_power_w,omitempty"`
	Law         *Law      `json:"law,omitempty"`
	Odds        *Odds     `json:"odds,omitempty"`
	// RhoW has a row of powers for each of APs, in steps that leave them serving.
	RhoW [][]float64 `json:"-"`
}

// step returns a step that leaves the trial's APs serving.
func (t trial) step(kind StepKind) Step {
	return Step{Kind: kind, APs: t.aps, TotalPowerW: t.totalW, RhoW: t.RhoW}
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
