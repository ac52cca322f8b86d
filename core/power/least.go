package power

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// Solution is the answer to P2.
type Solution struct {
	// Feasible tells whether the targets can be met. If not, only Lambda and Mu are set.
	Feasible bool
	// RhoW[l][k] is the power that AP l spends on user k; APPowerW and
	// TransmitW are its sums.
	RhoW      [][]float64
	APPowerW  []float64
	TransmitW float64
	// Lambda prices the targets and Mu the caps. They prove that the transmit
	// power is at least ΣLambda − P_max·ΣMu, which is TransmitW if Feasible, and
	// otherwise more than the caps allow.
	// With small cells the caps make P2 a search, and the two may prove less than it found.
	Lambda, Mu []float64
	// Unproven tells that this search was cut short: a better choice of each user's AP may exist.
	Unproven bool
}

// LeastPower solves P2: it minimises the transmit power of the given APs,
// subject to every user's target and every AP's cap.
//
// A feasible answer has been checked against the targets, and an infeasible one
// carries its certificate. Anything else is [ErrNumerical] or the error of ctx.
func (s *Solver) LeastPower(ctx context.Context, rows []*Row) (Solution, error) {
	if len(rows) == 0 {
		return Solution{}, nil
	}
	if err := checkShapes(rows, len(s.gamma)); err != nil {
		return Solution{}, err
	}
	solution, err := s.leastPower(ctx, rows)
	if errors.Is(err, ErrNumerical) {
		if err := checkValues(rows); err != nil { // only now, since it would add a tenth to every solve
			return Solution{}, err
		}
		// On the very edge of what interference allows, the powers are all
		// rounding. Part of the tolerance on the targets buys distance from it.
		s.dual.gamma = slices.Clone(s.gamma)
		kernel.Scale(s.dual.gamma, 1-targetTol/2)
		solution, err = s.leastPower(ctx, rows)
		s.dual.gamma = s.gamma
	}
	return solution, err
}

func (s *Solver) leastPower(ctx context.Context, rows []*Row) (Solution, error) {
	users := len(s.gamma)
	s.dual.load(rows, s.beamsFor(rows))
	s.caps.rho, s.caps.power = kernel.Resize(s.caps.rho, len(rows)*users), kernel.Resize(s.caps.power, len(rows))
	var feasible bool
	var err error
	if s.isSmallCells {
		feasible, err = s.cells.solve(ctx, &s.dual, s.capW, s.caps.rho, s.caps.power)
	} else {
		feasible, err = s.caps.solve(ctx, &s.dual, s.capW)
	}
	if err != nil {
		return Solution{}, err
	}
	size := users + len(rows)
	if feasible {
		size += len(rows) * (users + 1)
	}
	memory := make([]float64, size) // a small solve would spend a tenth of its time on separate copies
	keep := func(values []float64) (kept []float64) {
		kept, memory = memory[:len(values):len(values)], memory[len(values):]
		copy(kept, values)
		return kept
	}
	solution := Solution{Feasible: feasible, Lambda: keep(s.dual.lambda), Mu: keep(s.dual.weight), Unproven: s.isSmallCells && s.cells.isCutShort}
	for l := range solution.Mu {
		solution.Mu[l]--
	}
	if !feasible {
		return solution, nil
	}

	solution.RhoW, solution.APPowerW = matrix(keep(s.caps.rho), users), keep(s.caps.power)
	// An AP may be over its cap by the search's tolerance. Turning all down alike
	// keeps the balance of interference.
	if busiest := slices.Max(solution.APPowerW); busiest > s.capW {
		kernel.Scale(solution.APPowerW, s.capW/busiest)
		for _, row := range solution.RhoW {
			kernel.Scale(row, s.capW/busiest)
		}
	}
	solution.TransmitW = kernel.Sum(solution.APPowerW)

	achieved := kernel.Resize(s.dual.image, users)
	sinrs(achieved, s.dual.scratch, rows, solution.RhoW)
	for k, sinr := range achieved {
		if !(sinr >= s.gamma[k]*(1-targetTol)) {
			return Solution{}, fmt.Errorf("P2: user %d gets SINR %.12g of %.12g: %w", k, sinr, s.gamma[k], ErrNumerical)
		}
	}
	return solution, nil
}
