package referee

import (
	"math"
	"slices"
	"time"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/internal/stats"
)

// Status tells what a result is worth.
type Status string

// The statuses.
const (
	// OK means that every target is met.
	OK Status = "ok"
	// Infeasible means that the targets are proven impossible even with every AP on.
	Infeasible Status = "infeasible"
	// TimeLimit means that every target is met, but the search has not proven the plan best.
	TimeLimit Status = "time_limit"
	// Short means that the chosen APs miss some targets. Chosen by hand, they serve the other
	// users. Chosen by a method, they are a failure, which is billed as serving from every AP.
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
	AchievedSE []float64 `json:"achieved_se"`
	// The terms of each user's SINR, over the noise: Signal / (SelfInterference + Interference + 1).
	// SelfInterference is the fluctuation of the user's own beams, and Interference the other users' beams.
	Signal           []float64 `json:"signal"`
	SelfInterference []float64 `json:"self_interference"`
	Interference     []float64 `json:"interference"`
	// PilotInterference is the part of Interference that adds up coherently, from those with the same PilotIndex.
	PilotInterference []float64 `json:"pilot_interference"`
	PilotIndex        []int     `json:"pilot_index"`
	// StrongestInterferer is, for each user, the user whose beams disturb it most; −1 if none does.
	StrongestInterferer []int   `json:"strongest_interferer"`
	TransmitPowerW      float64 `json:"transmit_power_w"`
	FixedPowerW         float64 `json:"fixed_power_w"`
	AmplifierPowerW     float64 `json:"amplifier_power_w"`
	SleepingPowerW      float64 `json:"sleeping_power_w"`
	FronthaulPowerW     float64 `json:"fronthaul_power_w"`
	CentralPowerW       float64 `json:"central_power_w"`
	TotalPowerW         float64 `json:"total_power_w"`
	// WakingPowerW is the price of every AP measured. TotalPowerW leaves it out.
	WakingPowerW float64 `json:"waking_power_w"`
	// EnergyEfficiency is the users' target rates over the total power, in Mbit/J.
	EnergyEfficiency float64 `json:"energy_efficiency_mbit_per_j"`
	// LowerBoundW, from an exact search, is a total power that no plan can beat.
	LowerBoundW float64 `json:"lower_bound_w,omitempty"`
	// ChoiceUnproven tells that, with small cells, some search for each user's AP was cut short.
	// A plan still meets its targets, but a set that was found to miss them may not.
	ChoiceUnproven bool `json:"choice_unproven,omitempty"`
	// ShortUsers are those left with a slack: by every AP if [Infeasible], and by those chosen if [Short].
	ShortUsers []int   `json:"short_users,omitempty"`
	Steps      []Step  `json:"steps"`
	Seconds    Seconds `json:"seconds"`
}

// Seconds splits the time of a solve. Statistics that the network already held cost nothing.
type Seconds struct {
	Statistics float64 `json:"statistics"`
	Solve      float64 `json:"solve"`
}

// allocation is a set of APs, ascending, with its powers and what they give each user.
type allocation struct {
	aps                                    []int
	rhoW                                   [][]float64
	transmitW                              float64
	signal, selfInterference, interference []float64
	// coherent has a power for each pair that shares a pilot.
	pairs    []stats.Pair
	coherent []float64
}

// allocate takes measured APs, and keeps both slices.
func (d *decision) allocate(aps []int, rhoW [][]float64) *allocation {
	terms := newMatrix(3, d.users)
	a := &allocation{aps: aps, rhoW: rhoW, signal: terms[0], selfInterference: terms[1], interference: terms[2]}
	for j, l := range aps {
		row := d.rows[l]
		for i, rho := range rhoW[j] {
			a.signal[i] += row.B[i] * math.Sqrt(rho)
			leak, others := row.Leak(i), a.interference[i]
			kernel.AddScaled(a.interference, rho, leak)
			a.selfInterference[i], a.interference[i] = a.selfInterference[i]+rho*leak[i], others
		}
		a.transmitW += kernel.Sum(rhoW[j])
	}
	for k, amplitude := range a.signal {
		a.signal[k] = amplitude * amplitude
	}
	if len(aps) > 0 {
		a.pairs = d.rows[aps[0]].Shared
	}
	for j, pair := range a.pairs {
		a.coherent = append(a.coherent, stats.Coherent(d.rowsOf(aps), rhoW, j))
		a.interference[pair.User] += a.coherent[j]
	}
	return a
}

func (a *allocation) sinr(k int) float64 {
	return a.signal[k] / (a.selfInterference[k] + a.interference[k] + 1)
}

func (d *decision) findInterferers(strongest []int, a *allocation) {
	scratch := make([]float64, 2*d.users)
	leaked, most := scratch[:d.users], scratch[d.users:]
	next := 0 // of the pairs
	for i := range d.users {
		clear(leaked)
		for ; next < len(a.pairs) && a.pairs[next].Beam == i; next++ {
			leaked[a.pairs[next].User] = a.coherent[next]
		}
		for j, l := range a.aps {
			kernel.AddScaled(leaked, a.rhoW[j][i], d.rows[l].Leak(i))
		}
		for k, value := range leaked {
			if k != i && value > most[k] {
				strongest[k], most[k] = i, value
			}
		}
	}
}

// served returns the result in which an allocation's APs serve.
func (d *decision) served(a *allocation) Result {
	s, parts := &d.known, d.powerModel.Parts(len(a.aps), a.transmitW)
	totalW := parts.TotalW()
	r := d.ended(OK, Step{Kind: StepServe, APs: a.aps, TotalPowerW: totalW, RhoW: a.rhoW})
	if d.bound != nil {
		if r.LowerBoundW = min(d.bound.lowerW, totalW); !d.bound.proven {
			r.Status = TimeLimit
		}
	}
	r.Serving = append(r.Serving, a.aps...)
	for j, l := range a.aps {
		copy(r.RhoW[l], a.rhoW[j])
	}
	d.findInterferers(r.StrongestInterferer, a)
	copy(r.Signal, a.signal)
	copy(r.SelfInterference, a.selfInterference)
	copy(r.Interference, a.interference)
	for j, pair := range a.pairs {
		r.PilotInterference[pair.User] += a.coherent[j]
	}
	r.TransmitPowerW, r.TotalPowerW = a.transmitW, totalW
	r.FixedPowerW, r.AmplifierPowerW, r.SleepingPowerW = parts.FixedW, parts.AmplifierW, parts.SleepingW
	r.FronthaulPowerW, r.CentralPowerW = parts.FronthaulW, parts.CentralW
	servedSE, share := 0.0, s.DataShare()
	for k, target := range s.Targets() {
		if r.AchievedSE[k] = math.Log1p(a.sinr(k)) / math.Ln2 * share; r.AchievedSE[k] > 0 {
			servedSE += target
		}
	}
	if servedSE > 0 {
		r.EnergyEfficiency = s.BandwidthHz * servedSE / totalW / 1e6
	}
	return r
}

func (d *decision) ended(status Status, last Step) Result {
	zeros, statistics := newMatrix(d.aps+5, d.users), d.network.Elapsed()-d.statisticsBefore
	return Result{
		Method: d.entry.Name, Status: status, Measured: d.list(true), Serving: []int{}, RhoW: zeros[5:],
		PilotInterference: zeros[4], PilotIndex: slices.Clone(d.network.Pilots()), ChoiceUnproven: d.isUnproven,
		AchievedSE: zeros[0], Signal: zeros[1], SelfInterference: zeros[2], Interference: zeros[3], StrongestInterferer: slices.Repeat([]int{-1}, d.users),
		WakingPowerW: float64(d.measured) * d.powerModel.WakePriceW(),
		Steps:        append(slices.Clip(d.steps), last), // each report of progress gets steps of its own
		Seconds:      Seconds{statistics.Seconds(), max(0, time.Since(d.started)-statistics).Seconds()},
	}
}
