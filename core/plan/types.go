package plan

import "github.com/cellwake/cellwake/core/plan/internal/referee"

// Method is the name of a way to choose APs.
type Method = referee.Method

// Decider is a method at work. It has one call:
//
//	Decide(*Probe) (serving []int, err error)
//
// which returns the APs that are to serve, or none to give up. In a day one
// Decider makes every decision in turn, so it may keep what it learns.
type Decider = referee.Decider

// Probe is a method's only way to the network during one decision. Every AP that is named to it wakes, and
// is billed. All that it returns is a copy. Once Decide has returned, its calls fail with [ErrExpired].
// The built-in methods have no calls but these.
//
// What a method is told:
//
//	Scenario() scenario.Scenario  // the places and physical keys; no seed, shadowing, survey, gains or statistics
//	Decision() int                // 0 for each new network, counting up through a day
//	Awake() []int                 // the APs that served the decision before; measuring them is free
//	Measured() []int              // the APs woken so far, ascending
//	Sleeping() []int              // the others
//	Terms() Terms                 // the limits on a search, and the day's margin
//	Context() context.Context     // ends when the decision is no longer wanted
//	Require(need Need) error      // an error if the network has no places, or no model
//	Predict(ap int) (*channel.Row, error)  // an AP's statistics by the path loss alone; it wakes nothing
//
// What wakes APs:
//
//	Measure(aps ...int) ([]*channel.Row, error)  // their statistics, in the order given
//	Gains(ap int) ([]float64, error)             // its large-scale gain to each user, in dB
//	Try(aps ...int) (solution power.Solution, totalW float64, err error)  // P2: their least power
//	Slacks(aps ...int) ([]float64, error)        // P3: how far they leave each user from its target
//	Consult(ctx context.Context, other Decider) ([]int, error)  // another method's answer, on this bill
//
// What a method may tell:
//
//	Record(step Step) error                   // a step for people to follow; access, wake and measure also wake
//	Offer(aps []int, rhoW [][]float64) error  // the best plan so far, which is checked; nil powers are the least
//	Bound(lowerW float64, proven bool) error  // a power that no plan beats; a cancelled search then keeps its offer
//
// On a large network a call may fail with [ErrInfeasible].
type Probe = referee.Probe

// Terms is how a decision is run. A search should end within Work multiply-adds if that is set, and
// otherwise within TimeLimit. InDay tells that more decisions follow among the same APs.
// MarginDB is by how much the scenario's SINR targets have been raised above the true ones.
type Terms = referee.Terms

// Need is what a method must know beyond the statistics that it measures. The zero value is nothing.
type Need = referee.Need

// The needs: where the APs and users are, or that and each link's large-scale gain.
const (
	Places = referee.Places
	Model  = referee.Model
)

var (
	// ErrExpired is the error of a [Probe] that is used after its decision.
	ErrExpired = referee.ErrExpired
	// ErrInfeasible tells a method that even every AP together misses the targets. All
	// are then measured, and the result is [Infeasible] whatever the method returns.
	ErrInfeasible = referee.ErrInfeasible
)

// Memory carries methods from one decision to the next among the same APs: which
// are awake, and whatever each method keeps. The zero value has every AP asleep.
type Memory = referee.Memory

// Progress is the state of a solve that has not ended. Measured counts the APs woken
// so far. Best is what [Optimal] would return if its time ran out now; else nil.
type Progress = referee.Progress

// Result is a plan and how it was reached. Its fields are the keys of a result in docs/keys.md:
//
//	Method, Status, Measured, Serving, ShortUsers, Steps, Seconds
//	RhoW, AchievedSE, Signal, SelfInterference, Interference, PilotInterference, PilotIndex, StrongestInterferer
//	TransmitPowerW, FixedPowerW, AmplifierPowerW, SleepingPowerW, FronthaulPowerW, CentralPowerW, TotalPowerW
//	WakingPowerW, EnergyEfficiency, LowerBoundW, ChoiceUnproven
//
// Its method Bill(s, awake) gives its [Bill] when some APs were awake already.
type Result = referee.Result

// Bill is what one decision of a day costs: the APs Measured, Serving and Woken, TotalPowerW and WakingPowerW.
type Bill = referee.DecisionCost

// Seconds splits the time of a solve into Statistics and Solve.
type Seconds = referee.Seconds

// Status tells what a result is worth.
type Status = referee.Status

// The statuses.
const (
	// OK means that every target is met.
	OK = referee.OK
	// Infeasible means that the targets are proven impossible even with every AP on.
	Infeasible = referee.Infeasible
	// TimeLimit means that every target is met, but the search has not proven the plan best.
	TimeLimit = referee.TimeLimit
	// Short means that the chosen APs miss some targets. Given to [Serve], they serve the other
	// users. Chosen by a method, they are a failure, which is billed as serving from every AP.
	Short = referee.Short
)

// Step is one move of a method. Its Kind tells which of these fields are set: AP, User,
// APs, Slacks, AchievedSE, Reason, DistanceM, TotalPowerW, Law, Odds, Line and RhoW.
type Step = referee.Step

// StepKind tells what a step did.
type StepKind = referee.StepKind

// The kinds of step. The last three are the referee's alone.
const (
	StepAccess     = referee.StepAccess     // wakes APs, each the nearest to some user
	StepWake       = referee.StepWake       // wakes AP, DistanceM from User, who has the largest of the Slacks
	StepMeasure    = referee.StepMeasure    // wakes APs, for a Reason
	StepFeasible   = referee.StepFeasible   // APs meet every target, at TotalPowerW
	StepSleep      = referee.StepSleep      // AP sleeps again, leaving APs at TotalPowerW
	StepKeep       = referee.StepKeep       // AP stays on, for a Reason
	StepPredict    = referee.StepPredict    // plans on APs, expecting TotalPowerW under the Law, at Odds
	StepStop       = referee.StepStop       // wakes no more, for a Reason
	StepRank       = referee.StepRank       // orders APs, best first
	StepTry        = referee.StepTry        // APs meet every target at TotalPowerW, or have the Reason "short"
	StepServe      = referee.StepServe      // APs serve at TotalPowerW
	StepShort      = referee.StepShort      // the chosen set leaves Slacks
	StepInfeasible = referee.StepInfeasible // every AP together leaves Slacks
)

// Law is a path loss fitted to measured links: PathLoss1mDB, PathLossExponent and SpreadDB.
type Law = referee.Law

// Odds weighs waking more APs: the Chance that their set beats the best measured
// plan, the SavingW to be expected, and the PriceW of finding out.
type Odds = referee.Odds
