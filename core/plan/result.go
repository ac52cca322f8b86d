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
	// Short means that the APs given to [Serve] miss some targets. They serve the other users.
	Short Status = "short"
)

// Result is a plan and how it was reached. If it is [Infeasible], no AP serves
// and every power but that of waking is 0.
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
	// WakingPowerW is the price of every AP measured. TotalPowerW leaves it out.
	WakingPowerW float64 `json:"waking_power_w"`
	// EnergyEfficiency is the users' target rates over the total power, in Mbit/J.
	EnergyEfficiency float64 `json:"energy_efficiency_mbit_per_j"`
	// LowerBoundW, from [Optimal] only, is a total power that no plan can beat.
	LowerBoundW float64 `json:"lower_bound_w,omitempty"`
	// ShortUsers are those left with a slack: by every AP if [Infeasible], and by those chosen if [Short].
	ShortUsers []int   `json:"short_users,omitempty"`
	Steps      []Step  `json:"steps"`
	Seconds    Seconds `json:"seconds"`
}

// Seconds splits the time of a solve. Rows that the network already held cost nothing.
type Seconds struct {
	Statistics float64 `json:"statistics"`
	Solve      float64 `json:"solve"`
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
	servedSE := 0.0
	for k, target := range s.Targets() {
		if result.AchievedSE[k] > 0 {
			servedSE += target
		}
	}
	if servedSE > 0 {
		result.EnergyEfficiency = s.BandwidthHz * servedSE / result.TotalPowerW / 1e6
	}
	return result
}

// impossible returns the result for targets that P2 refuted with every AP measured.
func (r *run) impossible() (Result, error) {
	const mostForExactSlacks = 2e6 // values of v
	findSlacks := r.solver.Slacks
	if len(r.rows)*len(r.rows[0].V) > mostForExactSlacks {
		findSlacks = r.solver.RoughSlacks
	}
	slacks, err := findSlacks(r.ctx, r.rows)
	if err != nil {
		return Result{}, err
	}
	result := r.ended(Infeasible, Step{Kind: StepInfeasible, Slacks: slacks})
	result.ShortUsers = shortUsers(slacks)
	return result, nil
}

func shortUsers(slacks []float64) (users []int) {
	// Within rounding of the boundary every slack is 0, and the users share the blame.
	allZero := slices.Max(slacks) == 0
	for k, slack := range slacks {
		if slack > 0 || allZero {
			users = append(users, k)
		}
	}
	return users
}

func (r *run) ended(status Status, last Step) Result {
	users, measured := r.scenario.Users.Len(), r.measured()
	rhoW, zeros := make([][]float64, len(r.rows)), make([]float64, (len(r.rows)+1)*users)
	for l := range rhoW {
		rhoW[l], zeros = zeros[:users:users], zeros[users:]
	}
	statistics := r.network.Elapsed() - r.statisticsBefore
	return Result{
		Method: r.options.Method, Status: status, Measured: measured, Serving: []int{},
		RhoW: rhoW, AchievedSE: zeros, WakingPowerW: float64(len(measured)) * r.scenario.WakePriceW(),
		Steps:   append(r.steps, last),
		Seconds: Seconds{statistics.Seconds(), max(0, time.Since(r.started)-statistics).Seconds()},
	}
}
