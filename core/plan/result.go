package plan

import (
	"slices"
	"time"

	"github.com/cellwake/cellwake/core/power"
)

// Status tells what a result is worth.
type Status string

// The statuses.
const (
	// OK means that every target is met.
	OK Status = "ok"
	// Infeasible means that the targets are proven impossible even with every AP on.
	Infeasible Status = "infeasible"
	// TimeLimit means that every target is met, but [Optimal] has not proven the plan best.
	TimeLimit Status = "time_limit"
)

// Result is a plan and how it was reached. If it is [Infeasible], no AP serves
// and every power is 0.
type Result struct {
	Method Method `json:"method"`
	Status Status `json:"status"`
	// Measured and Serving are AP indices, ascending.
	Measured []int `json:"measured"`
	Serving  []int `json:"serving"`
	// RhoW[l][k] is the power that AP l spends on user k.
	RhoW [][]float64 `json:"rho_w"`
	// AchievedSE is each user's spectral efficiency, recomputed from RhoW.
	AchievedSE      []float64 `json:"achieved_se"`
	TransmitPowerW  float64   `json:"transmit_power_w"`
	FixedPowerW     float64   `json:"fixed_power_w"`
	AmplifierPowerW float64   `json:"amplifier_power_w"`
	TotalPowerW     float64   `json:"total_power_w"`
	// EnergyEfficiency is the users' target rates over the total power, in Mbit/J.
	EnergyEfficiency float64 `json:"energy_efficiency_mbit_per_j"`
	// LowerBoundW, from [Optimal] only, is a total power that no plan can beat.
	LowerBoundW float64 `json:"lower_bound_w,omitempty"`
	// ShortUsers, if [Infeasible], are those left with a slack when every AP is on.
	ShortUsers []int   `json:"short_users,omitempty"`
	Steps      []Step  `json:"steps"`
	Seconds    Seconds `json:"seconds"`
}

// Seconds splits the time of a solve. Rows that the network already held cost nothing.
type Seconds struct {
	Statistics float64 `json:"statistics"`
	Solve      float64 `json:"solve"`
}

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
	// StepPredict plans on APs, expecting TotalPowerW.
	StepPredict StepKind = "predict"
	// StepMeasure wakes APs, for a Reason.
	StepMeasure StepKind = "measure"
	// StepServe ends a solve: APs serve at TotalPowerW.
	StepServe StepKind = "serve"
	// StepInfeasible ends a solve with the Slacks that every AP together leaves.
	StepInfeasible StepKind = "infeasible"
)

// The reasons that steps give.
const (
	reasonNeeded   = "needed"    // keep: a target is missed without the AP
	reasonNoSaving = "no_saving" // keep: TotalPowerW, without the AP, is no lower
	reasonAll      = "all"       // measure: the method needs every AP's channels
	reasonPlanned  = "planned"   // measure: the plan uses them
	reasonNoPlan   = "no_plan"   // measure: the prediction shows no plan at all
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
	// RhoW has a row of powers for each of APs, in steps that leave them serving.
	RhoW [][]float64 `json:"-"`
}

func (r *run) servingStep(kind StepKind, aps []int, solution power.Solution) Step {
	return Step{Kind: kind, APs: aps, TotalPowerW: r.totalPower(len(aps), solution), RhoW: solution.RhoW}
}

// served returns the result in which the given APs serve.
func (r *run) served(aps []int, solution power.Solution) Result {
	s := r.scenario
	result := r.ended(OK, r.servingStep(StepServe, aps, solution))
	result.Serving = aps
	for j, l := range aps {
		copy(result.RhoW[l], solution.RhoW[j])
	}
	result.AchievedSE = power.AchievedSE(r.rowsOf(aps), solution.RhoW)
	result.TransmitPowerW = solution.TransmitW
	result.FixedPowerW, result.AmplifierPowerW = s.FixedPowerW*float64(len(aps)), s.Delta*solution.TransmitW
	result.TotalPowerW = r.totalPower(len(aps), solution)
	for _, target := range s.Targets() {
		result.EnergyEfficiency += s.BandwidthHz * target / result.TotalPowerW / 1e6
	}
	return result
}

// impossible returns the result for targets that P2 refuted with every AP measured.
func (r *run) impossible() (Result, error) {
	slacks, err := r.solver.Slacks(r.ctx, r.rows)
	if err != nil {
		return Result{}, err
	}
	result := r.ended(Infeasible, Step{Kind: StepInfeasible, Slacks: slacks})
	for k, slack := range slacks {
		// Within rounding of the boundary every slack is 0, and the users share the blame.
		if slack > 0 || slices.Max(slacks) == 0 {
			result.ShortUsers = append(result.ShortUsers, k)
		}
	}
	return result, nil
}

func (r *run) ended(status Status, last Step) Result {
	users := r.scenario.Users.Len()
	statistics := r.network.Elapsed() - r.statisticsBefore
	return Result{
		Method: r.options.Method, Status: status, Measured: r.measured(), Serving: []int{},
		RhoW:       slices.Collect(slices.Chunk(make([]float64, len(r.rows)*users), users)),
		AchievedSE: make([]float64, users),
		Steps:      append(slices.Clip(r.steps), last),
		Seconds:    Seconds{statistics.Seconds(), max(0, time.Since(r.started)-statistics).Seconds()},
	}
}
