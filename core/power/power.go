package power

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/internal/stats"
	"github.com/cellwake/cellwake/core/scenario"
)

// Row is one AP's channel statistics. It is the Row of package channel.
type Row = stats.Row

// ErrNumerical reports that a solver stalled. It says nothing about feasibility.
var ErrNumerical = errors.New("numerical failure")

// Tolerances, all relative. A target within rounding of the highest possible
// one may be called either way: the bands of the two verdicts overlap, so that
// one of them can always be reached.
const (
	// A certificate proves that SINR targets this much higher are impossible.
	certificateTol = 1e-11
	// A feasible answer misses no SINR target by more than this.
	targetTol = 1e-8
	// λ = T(λ) holds this closely at the optimum of P2.
	fixedPointTol = 1e-13
	// An AP with a price on its cap transmits the cap to within this.
	capTol = 1e-10
	// P3's best responses repeat this closely at its optimum.
	responseTol = 1e-10
	// P3's interior-point method ends at this duality gap, in units of the noise amplitude ...
	slackGapTol = 1e-9
	// ... or, if rounding stops it sooner, at this one.
	slackStallTol = 1e-5
	// Max-min brackets the SINR this closely.
	maxMinTol = 1e-8
	// Lower SINR targets are raised to this, so that their squares do not underflow.
	leastTarget = 1e-30
)

// Solver solves P2 and P3 for fixed targets, on one set of APs after another.
// It reuses its workspace and starts each P2 from the last, so it is not safe
// for concurrent use.
type Solver struct {
	gamma        []float64 // K SINR targets
	capW         float64
	isSmallCells bool
	cells        cellSearch
	shared       sharedBeams
	reach        aiming
	dual         dual
	caps         capSearch
	response     bestResponse
	interior     slackProblem
	slackSE      []float64
	slackRhoW    []float64 // |A|×K
}

// NewSolver returns a solver for the users' targets in bit/s/Hz and a cap on
// each AP's transmit power.
func NewSolver(targetSE []float64, maxPowerW float64) *Solver {
	s := new(Solver)
	s.Reset(targetSE, maxPowerW)
	return s
}

// SolverFor returns the solver for a scenario's targets and cap, and for its small cells if it has them.
func SolverFor(network scenario.Scenario) *Solver {
	s := new(Solver)
	s.ResetFor(network)
	return s
}

// ResetFor is [Solver.Reset] for a scenario.
func (s *Solver) ResetFor(network scenario.Scenario) {
	s.Reset(network.DataTargets(), network.MaxPowerW)
	s.isSmallCells = network.SmallCells
}

// Reset makes s as good as new, for other targets among the same kind of cells. It keeps only its memory.
func (s *Solver) Reset(targetSE []float64, maxPowerW float64) {
	s.gamma, s.capW = kernel.Resize(s.gamma, len(targetSE)), maxPowerW
	for k, se := range targetSE {
		if k > 0 && se == targetSE[k-1] {
			s.gamma[k] = s.gamma[k-1]
		} else {
			s.gamma[k] = SINR(se)
		}
	}
	s.dual.init(s.gamma)
	s.response.state, s.shared.y = s.response.state[:0], nil
}

// SINR returns the ratio that a spectral efficiency in bit/s/Hz needs.
func SINR(se float64) float64 { return max(math.Expm1(se*math.Ln2), leastTarget) }

func spectralEfficiency(sinr float64) float64 { return math.Log1p(sinr) / math.Ln2 }

// AchievedSE returns each user's spectral efficiency when AP l spends
// rhoW[l][k] watts on user k. It returns nil if there is no AP, or the shapes do not agree.
func AchievedSE(rows []*Row, rhoW [][]float64) []float64 {
	users := usersOf(rows)
	if checkShapes(rows, users) != nil || len(rhoW) < len(rows) || slices.ContainsFunc(rhoW[:len(rows)], func(row []float64) bool { return len(row) != users }) {
		return nil
	}
	achieved := make([]float64, users)
	sinrs(achieved, make([]float64, len(achieved)), rows, rhoW)
	for k, sinr := range achieved {
		achieved[k] = spectralEfficiency(sinr)
	}
	return achieved
}

// sinrs fills out with each user's SINR, using interference as scratch.
func sinrs(out, interference []float64, rows []*Row, rhoW [][]float64) {
	clear(out)
	clear(interference)
	for l, row := range rows {
		for i, rho := range rhoW[l] {
			out[i] += row.B[i] * math.Sqrt(rho)
		}
		addInterference(interference, rhoW[l], row)
	}
	addCoherent(interference, rows, rhoW)
	for k, signal := range out {
		out[k] = signal * signal / (interference[k] + 1)
	}
}

// addCoherent adds what each user suffers from the beams of those who share its pilot, beyond their variance.
func addCoherent(out []float64, rows []*Row, rhoW [][]float64) {
	for j, pair := range rows[0].Shared {
		out[pair.User] += stats.Coherent(rows, rhoW, j)
	}
}

// addInterference adds what one AP's beams leak at the given powers.
func addInterference(out, rhoW []float64, row *Row) {
	users, i := len(rhoW), 0
	for v := row.V; i+4 <= users; i += 4 {
		kernel.AddFourScaled(out, rhoW[i], rhoW[i+1], rhoW[i+2], rhoW[i+3], v[i*users:], v[(i+1)*users:], v[(i+2)*users:], v[(i+3)*users:])
	}
	if v := row.V[i*users:]; i+3 == users {
		kernel.AddFourScaled(out, rhoW[i], rhoW[i+1], rhoW[i+2], 0, v, v[users:], v[2*users:], v)
		return
	}
	for ; i < users; i++ {
		kernel.AddScaled(out, rhoW[i], row.V[i*users:])
	}
}

// addLeaks adds what one user's beams leak, with a weight for each AP.
func addLeaks(out, weights []float64, rows []*Row, user int) {
	at, l := user*len(out), 0
	for ; l+4 <= len(rows); l += 4 {
		kernel.AddFourScaled(out, weights[l], weights[l+1], weights[l+2], weights[l+3], rows[l].V[at:], rows[l+1].V[at:], rows[l+2].V[at:], rows[l+3].V[at:])
	}
	switch weights, rows := weights[l:], rows[l:]; len(rows) {
	case 1:
		kernel.AddScaled(out, weights[0], rows[0].V[at:])
	case 2:
		kernel.AddFourScaled(out, weights[0], weights[1], 0, 0, rows[0].V[at:], rows[1].V[at:], rows[0].V[at:], rows[0].V[at:])
	case 3:
		kernel.AddFourScaled(out, weights[0], weights[1], weights[2], 0, rows[0].V[at:], rows[1].V[at:], rows[2].V[at:], rows[0].V[at:])
	}
}

// interrupted polls ctx, unless the problem is so small that it ends first anyway.
func interrupted(ctx context.Context, rows []*Row) error {
	const worthPolling = 5000
	if Effort(rows) < worthPolling {
		return nil
	}
	return ctx.Err()
}

// carve gives each vector so many zeros, from memory if that is enough, and returns the memory.
func carve(memory []float64, size int, vectors ...*[]float64) []float64 {
	memory = kernel.Resize(memory, size*len(vectors))
	clear(memory)
	for j, vector := range vectors {
		*vector = memory[j*size:][:size:size]
	}
	return memory
}

// matrix views a flat slice as rows of the given width.
func matrix(flat []float64, width int) [][]float64 {
	rows := make([][]float64, len(flat)/width)
	for l := range rows {
		rows[l] = flat[l*width : (l+1)*width : (l+1)*width]
	}
	return rows
}
