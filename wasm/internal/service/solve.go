package service

import (
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// answer is a result with what the map needs beyond it: a light for each step,
// nil where the step changes no power.
type answer struct {
	Result plan.Result `json:"result"`
	Lights []*light    `json:"lights"`
}

// light is in whole percent, which keeps the message short.
type light struct {
	// Glows has one value for each of the step's APs, growing with its transmit power.
	Glows []int `json:"glows"`
	// Beams is triples: an AP, a user, and the AP's share of that user's signal.
	Beams []int `json:"beams"`
}

type progress struct {
	Measured int     `json:"measured"`
	Best     *answer `json:"best,omitempty"`
}

func solve(ctx context.Context, network *channel.Network, method plan.Method, report func(any)) (*answer, error) {
	result, err := plan.Solve(ctx, network, plan.Options{Method: method, Progress: func(p plan.Progress) {
		update := progress{Measured: p.Measured}
		if p.Best != nil {
			update.Best = illuminate(network, *p.Best)
		}
		report(update)
	}})
	if result.Status == "" { // a cancelled exact search still has a plan to give
		return nil, err
	}
	return illuminate(network, result), nil
}

// solveIfQuick spares the page a second round trip, which takes longer than a
// small solve. It gives up within a frame, and the page then asks as usual.
func (s *Service) solveIfQuick(edited scenario.Scenario, method plan.Method) *answer {
	const patience = 12 * time.Millisecond
	if !s.busy.TryLock() {
		return nil
	}
	defer s.busy.Unlock()
	if s.network.Update(edited) != nil {
		return nil
	}
	result, err := plan.Solve(hurried{context.Background(), time.Now().Add(patience)}, &s.network, plan.Options{Method: method})
	if err != nil {
		return nil
	}
	return illuminate(&s.network, result)
}

// hurried ends by reading the clock: with one thread, a timer would never get to fire.
type hurried struct {
	context.Context
	until time.Time
}

func (h hurried) Err() error {
	if time.Now().After(h.until) {
		return context.DeadlineExceeded
	}
	return nil
}

func illuminate(network *channel.Network, result plan.Result) *answer {
	a := &answer{Result: result, Lights: make([]*light, len(result.Steps))}
	for i, step := range result.Steps {
		if step.RhoW != nil {
			a.Lights[i] = &light{glows(step.RhoW), beams(network, step)}
		}
	}
	return a
}

// glows blends an absolute scale, so that a harder target glows more, with a
// relative one, so that APs can be told apart.
func glows(rhoW [][]float64) []int {
	const faintestDecade = -6 // a microwatt; the scale ends at a watt
	totals := make([]float64, len(rhoW))
	for j, row := range rhoW {
		totals[j] = floats.Sum(row)
	}
	levels, busiest := make([]int, len(totals)), slices.Max(totals)
	for j, total := range totals {
		absolute := max(0, min(1, 1-math.Log10(total)/faintestDecade))
		levels[j] = int(60*absolute + 40*math.Sqrt(total/busiest))
	}
	return levels
}

// beams keeps each user's strongest link, and the others that would be seen.
func beams(network *channel.Network, step plan.Step) (triples []int) {
	const faintest = 0.07
	signals := make([]float64, len(step.APs))
	for k := range step.RhoW[0] {
		total := 0.0
		for j, l := range step.APs {
			signals[j] = network.Measure(l).B[k] * math.Sqrt(step.RhoW[j][k])
			total += signals[j]
		}
		least := min(faintest*total, slices.Max(signals))
		for j, l := range step.APs {
			if signals[j] >= least {
				triples = append(triples, l, k, int(math.Ceil(100*signals[j]/total-1e-9)))
			}
		}
	}
	return triples
}
