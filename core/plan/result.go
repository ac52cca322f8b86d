package plan

import (
	"slices"
	"time"

	"github.com/cellwake/cellwake/core/internal/kernel"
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
	// Short means that the APs given to [Serve], or chosen by a method of your own, miss some targets.
	// They serve the other users.
	Short Status = "short"
)

func (s Status) meetsTargets() bool { return s == OK || s == TimeLimit }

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
	SleepingPowerW  float64   `json:"sleeping_power_w"`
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

// serve ends a decision with the APs that a method returned.
func (p *Probe) serve(aps []int) (Result, error) {
	aps = slices.Sorted(slices.Values(aps))
	if p.best.Feasible && slices.Equal(aps, p.best.aps) {
		return p.served(p.best), nil
	}
	if err := p.take(aps); err != nil {
		return Result{}, err
	}
	t, err := p.try(aps)
	if err != nil {
		return Result{}, err
	}
	if !t.Feasible {
		return p.short(aps)
	}
	return p.served(t), nil
}

// served returns the result in which a trial's APs serve.
func (p *Probe) served(t trial) Result {
	s := &p.scenario
	result := p.ended(OK, t.step(StepServe))
	if p.bound != nil {
		var proven bool
		if result.LowerBoundW, proven = p.bound(); !proven {
			result.Status = TimeLimit
		}
		result.LowerBoundW = min(result.LowerBoundW, t.totalW) // whatever rounding says
	}
	result.Serving = append(result.Serving, t.aps...)
	for j, l := range t.aps {
		copy(result.RhoW[l], t.RhoW[j])
	}
	if len(t.aps) > 0 {
		result.AchievedSE = power.AchievedSE(p.rowsOf(t.aps), t.RhoW)
		kernel.Scale(result.AchievedSE, s.DataShare())
	}
	result.TransmitPowerW, result.TotalPowerW = t.TransmitW, t.totalW
	result.FixedPowerW, result.AmplifierPowerW, result.SleepingPowerW = s.FixedPowerW*float64(len(t.aps)), s.Delta*t.TransmitW, s.SleepingW(p.aps-len(t.aps))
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

// infeasible returns the result for targets that P2 refuted with every AP measured.
func (p *Probe) infeasible() (Result, error) {
	const mostForExactSlacks = 2e6 // values of v
	findSlacks := p.solver.Slacks
	if p.aps*p.users*p.users > mostForExactSlacks {
		findSlacks = p.solver.RoughSlacks
	}
	slacks, err := findSlacks(p.ctx, p.rowsOf(p.meter.Measured()))
	if err != nil {
		return Result{}, err
	}
	result := p.ended(Infeasible, Step{Kind: StepInfeasible, Slacks: slacks})
	result.ShortUsers = shortUsers(slacks)
	return result, nil
}

func shortUsers(slacks []float64) (users []int) {
	// Within rounding of the boundary every slack is 0, and all users are named.
	allZero := slices.Max(slacks) == 0
	for k, slack := range slacks {
		if slack > 0 || allZero {
			users = append(users, k)
		}
	}
	return users
}

func (p *Probe) ended(status Status, last Step) Result {
	measured := p.meter.Measured()
	rhoW, zeros := make([][]float64, p.aps), make([]float64, (p.aps+1)*p.users)
	for l := range rhoW {
		rhoW[l], zeros = zeros[:p.users:p.users], zeros[p.users:]
	}
	statistics := p.meter.Elapsed() - p.statisticsBefore
	return Result{
		Method: p.options.Method, Status: status, Measured: measured, Serving: []int{},
		RhoW: rhoW, AchievedSE: zeros, WakingPowerW: float64(len(measured)) * p.scenario.WakePriceW(),
		Steps:   append(slices.Clip(p.steps), last), // each report of progress gets steps of its own
		Seconds: Seconds{statistics.Seconds(), max(0, time.Since(p.started)-statistics).Seconds()},
	}
}
