package sweep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/cellwake/cellwake/core/plan"
)

// Row sums up one method at one target. The estimates are over Drops networks:
// those that were Infeasible or Unproven are counted, and left out.
type Row struct {
	Method     plan.Method `json:"method"`
	TargetSE   float64     `json:"target_se"`
	Drops      int         `json:"drops"`
	Infeasible int         `json:"infeasible"`
	Unproven   int         `json:"unproven"`
	// Failed counts those of the Drops on which the method had no plan, and is billed as serving from every AP.
	Failed int `json:"failed"`

	Measured         Estimate `json:"measured_aps"`
	Serving          Estimate `json:"serving_aps"`
	TotalPowerW      Estimate `json:"total_power_w"`
	EnergyEfficiency Estimate `json:"energy_efficiency_mbit_per_j"`
	WakingPowerW     Estimate `json:"waking_power_w"`
	// WithWakingW is the total power and that of waking together.
	WithWakingW Estimate `json:"with_waking_w"`
	// Gap is mean power over mean optimal power, less 1, on the networks whose
	// optimum is proven. It is nil if there are none.
	Gap *float64 `json:"gap,omitempty"`
	// GapCI95 is the half-width of the gap's 95% interval, by the delta method, or 0 with under two networks.
	GapCI95 float64 `json:"gap_ci95,omitempty"`
}

// Estimate is a mean, and the half-width of its 95% confidence interval by
// Student's t. The mean takes one network and the interval two; short of that each is 0.
type Estimate struct {
	Mean float64 `json:"mean"`
	CI95 float64 `json:"ci95"`
}

// Summarise returns a row for each method and target, from networks that [RunDrop]
// returned for the same configuration.
func Summarise(c Config, networks []Drop) []Row {
	t := newTally(c)
	for _, solved := range networks {
		t.add(solved)
	}
	return t.rows()
}

// tally sums up networks as they come, in memory that does not grow with them.
type tally struct {
	optimal, targets, networks int
	sums                       []sums // by method, and then by target
}

type sums struct {
	Row
	measured, serving, power, efficiency, waking, withWaking moments
	// On the networks with a proven optimum: the method's power, the optimum's, and their difference.
	paired, optimal, excess moments
}

func newTally(c Config) *tally {
	t := &tally{optimal: slices.Index(c.Methods, plan.Optimal), targets: len(c.TargetsSE)}
	for _, method := range c.Methods {
		for _, target := range c.TargetsSE {
			t.sums = append(t.sums, sums{Row: Row{Method: method, TargetSE: target}})
		}
	}
	return t
}

func (t *tally) add(solved Drop) {
	t.networks++
	for i := range t.sums {
		m, outcomes := i/t.targets, solved[i%t.targets]
		var optimum Outcome
		if t.optimal >= 0 {
			optimum = outcomes[t.optimal]
		}
		t.sums[i].add(outcomes[m], m == t.optimal, optimum)
	}
}

func (s *sums) add(o Outcome, isOptimum bool, optimum Outcome) {
	switch {
	case o.Status == plan.Infeasible:
		s.Infeasible++
		return
	// Any other method could have its worst networks left out by calling them unproven.
	case o.Status == plan.TimeLimit && isOptimum:
		s.Unproven++
		return
	case o.Status == plan.Short:
		s.Failed++
	}
	s.Drops++
	s.measured.add(float64(o.Measured))
	s.serving.add(float64(o.Serving))
	s.power.add(o.TotalPowerW)
	s.efficiency.add(o.EnergyEfficiency)
	s.waking.add(o.WakingPowerW)
	s.withWaking.add(o.TotalPowerW + o.WakingPowerW)
	if optimum.Status == plan.OK {
		s.paired.add(o.TotalPowerW)
		s.optimal.add(optimum.TotalPowerW)
		s.excess.add(o.TotalPowerW - optimum.TotalPowerW)
	}
}

func (t *tally) rows() (rows []Row) {
	for _, s := range t.sums {
		s.Measured, s.Serving, s.TotalPowerW = s.measured.estimate(), s.serving.estimate(), s.power.estimate()
		s.EnergyEfficiency, s.WakingPowerW, s.WithWakingW = s.efficiency.estimate(), s.waking.estimate(), s.withWaking.estimate()
		if s.optimal.sum > 0 {
			gap := s.paired.sum/s.optimal.sum - 1
			// The squares of excess − gap·optimal, whose cross term the three sums of squares give.
			cross := (s.paired.squares - s.optimal.squares - s.excess.squares) / 2
			residual := moments{count: s.excess.count, squares: max(0, s.excess.squares-2*gap*cross+gap*gap*s.optimal.squares)}
			s.Gap, s.GapCI95 = &gap, residual.estimate().CI95/s.optimal.mean
		}
		rows = append(rows, s.Row)
	}
	return rows
}

// moments has the squares about the running mean, by Welford's method, which cancels nothing.
type moments struct{ count, sum, mean, squares float64 }

func (m *moments) add(value float64) {
	m.count, m.sum = m.count+1, m.sum+value
	off := value - m.mean
	m.mean += off / m.count
	m.squares += off * (value - m.mean)
}

func (m *moments) estimate() Estimate {
	n := m.count
	if n < 2 {
		return Estimate{Mean: m.sum}
	}
	// Student's quantile by the incomplete beta function: gonum's stat packages
	// would bring all of mat into the page's download.
	x := mathext.InvRegIncBeta((n-1)/2, 0.5, 0.05)
	return Estimate{m.sum / n, math.Sqrt((1 - x) / x * m.squares / n)}
}

// Ranks numbers some scores, which are in order, from 1. Equal scores share the rank of the first of them.
func Ranks(scores []float64) []int {
	const tie = 1e-9 // two routes to the same plans differ by the solver's rounding
	ranks := make([]int, len(scores))
	for i, score := range scores {
		ranks[i] = i + 1
		if i > 0 && math.Abs(score-scores[i-1]) <= tie*math.Abs(score) {
			ranks[i] = ranks[i-1]
		}
	}
	return ranks
}
