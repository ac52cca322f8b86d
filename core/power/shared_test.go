package power

import (
	"math"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

func withSharedPilots(seed int, targetSE float64) scenario.Scenario {
	s := testcase.Network(6, 5, targetSE, seed)
	s.Pilots, s.Precoder, s.ChannelDraws = 1+seed%3, []scenario.Precoder{scenario.MR, scenario.LocalMMSE}[seed%2], 32
	return s
}

// shortCutEnds reports whether P3's short cut ends, and holds its answer to the interior-point method's.
// The two share no arithmetic but the statistics.
func shortCutEnds(t *testing.T, s scenario.Scenario) (ends, isCapped bool) {
	t.Helper()
	rows, solver := testcase.Rows(s), SolverFor(s)
	if !testcase.Must(solver.respond(t.Context(), rows, responsesWorthTrying(rows))) {
		return false, false
	}
	slacks, p := solver.responseSlacks(), &solver.interior
	p.load(rows, solver.gamma, solver.capW)
	if err := p.solve(t.Context()); err != nil || !testcase.Near(kernel.Sum(p.best), kernel.Sum(slacks), 1e-6) || slices.Min(p.bestX) < 0 {
		t.Errorf("seed %d: %v and %v, %v", s.Seed, p.best, slacks, err)
	}
	for l, rhoW := range solver.SlackPowers() {
		if kernel.Sum(rhoW) > s.MaxPowerW*(1+1e-9) {
			t.Errorf("seed %d: AP %d sends %g W, over its cap of %g", s.Seed, l, kernel.Sum(rhoW), s.MaxPowerW)
		}
	}
	return true, slices.Max(solver.response.weight) > 0
}

func TestBothWaysToP3AgreeOnSharedPilots(t *testing.T) {
	ended := map[bool]int{}
	for seed := range 40 {
		s := withSharedPilots(seed, 2.5)
		for _, s.MaxPowerW = range []float64{s.MaxPowerW, 1e-2, 1e-4, 1e-12} {
			if ends, isCapped := shortCutEnds(t, s); ends {
				ended[isCapped]++
			}
		}
	}
	if ended[false] < 30 || ended[true] < 60 {
		t.Errorf("the short cut ended %d times with no cap binding, and %d times with one", ended[false], ended[true])
	}
}

func TestP3NeedsNoInteriorPointsForManyUsersOnSharedPilots(t *testing.T) {
	for _, capW := range []float64{1, 0.01} {
		s := testcase.Must(testcase.Network(40, 36, 1.4, 2).Apply([]byte(
			`{"pilots": 10, "precoder": "mr-mean", "area_m": 1000, "path_loss_1m_db": 30.5, "path_loss_exponent": 3.67}`)))
		s.MaxPowerW = capW
		if ends, isCapped := shortCutEnds(t, s); !ends || capW < 1 && !isCapped {
			t.Errorf("at %g W: ended %t, with a cap binding %t", capW, ends, isCapped)
		}
	}
}

// leastCost finds T_i(λ)/γ_i by coordinate descent on the amplitudes, and not by the solver's dual.
func leastCost(rows []*Row, solution Solution, i int) float64 {
	quadratic := make([][]float64, len(rows))
	for l, row := range rows {
		quadratic[l] = make([]float64, len(rows))
		quadratic[l][l] = 1 + solution.Mu[l] + kernel.Dot(row.Leak(i), solution.Lambda)
		for j, pair := range row.Shared {
			for m := 0; m < len(rows) && pair.Beam == i; m++ {
				quadratic[l][m] += solution.Lambda[pair.User] * (real(row.C[j])*real(rows[m].C[j]) + imag(row.C[j])*imag(rows[m].C[j]))
			}
		}
	}
	x, signal := make([]float64, len(rows)), 0.0
	for range 3000 {
		signal = 0
		for l, row := range rows {
			x[l] = math.Max(0, x[l]+(row.B[i]-kernel.Dot(quadratic[l], x))/quadratic[l][l])
			signal += row.B[i] * x[l]
		}
	}
	return 1 / signal
}

func TestVerdictsOnSharedPilotsKeepTheirCertificates(t *testing.T) {
	verdicts := map[string]int{}
	for seed := range 90 {
		s := withSharedPilots(seed, 0.3+0.3*float64(seed%4))
		rows := testcase.Rows(s)
		if free := testcase.Must(SolverFor(s).LeastPower(t.Context(), rows)); free.Feasible && seed%5 > 0 {
			s.MaxPowerW = slices.Max(free.APPowerW) * (1 - 0.15*float64(seed%5))
		}
		solution := testcase.Must(SolverFor(s).LeastPower(t.Context(), rows))
		for i, lambda := range solution.Lambda {
			if image := SINR(s.TargetSE) * leastCost(rows, solution, i); lambda > image*(1+1e-8) {
				t.Errorf("seed %d: λ[%d] = %g is over T(λ) = %g", seed, i, lambda, image)
			}
		}
		switch boundW := kernel.Sum(solution.Lambda) - s.MaxPowerW*kernel.Sum(solution.Mu); {
		case !solution.Feasible && boundW > s.MaxPowerW*float64(len(rows)):
			verdicts["infeasible"]++
		case !solution.Feasible || !testcase.Near(boundW, solution.TransmitW, 1e-7) || testcase.CheckPowers(rows, solution.RhoW, s.Targets(), s.MaxPowerW) != nil:
			t.Errorf("seed %d: the bound is %g for %+v", seed, boundW, solution)
		case slices.Max(solution.Mu) > 0:
			verdicts["capped"]++
		default:
			verdicts["free"]++
		}
	}
	if min(verdicts["infeasible"], verdicts["capped"], verdicts["free"]) < 5 {
		t.Errorf("too few of some kind: %v", verdicts)
	}
}
