package plan_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

// leastOfChoice solves the linear equations that hold once each user has its AP. It returns +Inf if they break a cap or have no powers.
func leastOfChoice(s scenario.Scenario, rows []*channel.Row, servers []int) (transmitW float64) {
	users := len(servers)
	system := mat.NewDense(users, users, nil)
	for i, l := range servers {
		re, im := rows[l].Means()
		for k := range users {
			system.Set(k, i, -rows[l].Leak(i)[k]-re[k][i]*re[k][i]-im[k][i]*im[k][i])
		}
		system.Set(i, i, system.At(i, i)+rows[l].B[i]*rows[l].B[i]/power.SINR(s.DataTargets()[i]))
	}
	var rho mat.VecDense
	rho.SolveVec(system, mat.NewVecDense(users, slices.Repeat([]float64{1}, users)))
	loadW := make([]float64, len(rows))
	for i, l := range servers {
		if loadW[l], transmitW = loadW[l]+rho.AtVec(i), transmitW+rho.AtVec(i); !(rho.AtVec(i) > 0) || loadW[l] > s.MaxPowerW {
			return math.Inf(1)
		}
	}
	return transmitW
}

func TestSmallCellsGetTheBestOfEveryChoiceOfAPs(t *testing.T) {
	capsDecided := 0
	for seed := range 150 {
		s := testcase.Network(5, 4, 0.2+0.1*float64(seed%5), seed)
		s.SmallCells, s.Pilots, s.FixedPowerW, s.FronthaulWPerGbps = true, seed%4, 1e-4*float64(seed%3), 1
		s.MaxPowerW, s.APHeightM, s.ShadowingStdDB = 1e9, 800, 1 // so that a user has other APs nearly as good
		rows := testcase.Rows(s)
		uncapped := testcase.Must(power.SolverFor(s).LeastPower(t.Context(), rows))
		if !uncapped.Feasible {
			continue
		}
		s.MaxPowerW = slices.Max(uncapped.APPowerW) * (0.95 - 0.05*float64(seed%7))
		allOnW, bestW := math.Inf(1), math.Inf(1)
		for _, servers := range combin.Cartesian(slices.Repeat([]int{len(rows)}, 5)) {
			transmitW, serving := leastOfChoice(s, rows, servers), len(slices.Compact(slices.Sorted(slices.Values(servers))))
			allOnW, bestW = min(allOnW, transmitW), min(bestW, s.FixedPowerW*float64(serving)+s.Delta*transmitW)
		}
		allOn, optimum := solve(s, "all-on"), solve(s, plan.Optimal)
		if math.IsInf(allOnW, 1) {
			if allOn.Status != plan.Infeasible || optimum.Status != plan.Infeasible || allOn.ChoiceUnproven {
				t.Errorf("seed %d: no choice works, but got %+v", seed, allOn)
			}
			continue
		}
		capsDecided++
		if !testcase.Near(allOn.TransmitPowerW, allOnW, 1e-8) || optimum.Status != plan.OK || !testcase.Near(optimum.TotalPowerW-optimum.FronthaulPowerW, bestW, 1e-6) {
			t.Errorf("seed %d: got %g and %+v, want %g and %g", seed, allOn.TransmitPowerW, optimum, allOnW, bestW)
		}
	}
	if capsDecided < 20 {
		t.Errorf("the caps changed only %d choices", capsDecided)
	}
}

func TestAMethodCannotOfferSmallCellsAJointPlan(t *testing.T) {
	s := testcase.Network(3, 4, 1, 1)
	joint := solve(s, "all-on")
	s.SmallCells = true
	cheat := decideFunc(func(p *plan.Probe) ([]int, error) { return joint.Serving, p.Offer(joint.Serving, joint.RhoW) })
	own := []plan.Definition{{Name: "cheat", New: func() plan.Decider { return cheat }}}
	_, err := plan.Solve(t.Context(), testcase.Must(channel.New(s)), plan.Options{Method: "cheat", Own: own})
	testcase.WantError(t, err, "only one AP")
}

// Like users among like APs, with room for all but one of them: only counting could show that, and the search gives up.
func TestAVerdictOnSmallCellsSaysWhenItIsNotProven(t *testing.T) {
	const aps, users = 14, 15
	s := testcase.Network(users, aps, 1, 1)
	s.SmallCells, s.MaxPowerW, s.Statistics = true, 1.5, new(scenario.Statistics)
	for range aps {
		s.Statistics.B = append(s.Statistics.B, slices.Repeat([]float64{1}, users))
		s.Statistics.V = append(s.Statistics.V, slices.Repeat([][]float64{slices.Repeat([]float64{1e-6}, users)}, users))
	}
	if r := solve(s, plan.Optimal); r.Status != plan.Infeasible || !r.ChoiceUnproven {
		t.Errorf("got %s, with the choice unproven: %v", r.Status, r.ChoiceUnproven)
	}
}
