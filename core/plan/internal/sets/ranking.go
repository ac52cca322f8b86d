package sets

import (
	"cmp"
	"slices"

	"github.com/cellwake/cellwake/core/plan/internal/referee"
)

// Descending orders indices by their scores, rounded so that a platform's last bits break no tie.
func Descending(scores []float64) []int {
	order, highest := referee.Every(len(scores)), slices.Max(scores)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(float32(scores[b]/highest), float32(scores[a]/highest)) })
	return order
}

// ServeBestRanked sorts the APs by their scores, finds how many from the top to keep, and prunes those.
func (t *Trier) ServeBestRanked(scores []float64, reason string, allOn Set) ([]int, error) {
	ranking, best := Descending(scores), allOn
	err := t.Record(referee.Step{Kind: referee.StepRank, APs: ranking, Reason: reason})
	tryTop := func(count int) (top Set) {
		aps := slices.Clone(ranking[:count])
		slices.Sort(aps)
		step := referee.Step{Kind: referee.StepTry, APs: aps, Reason: referee.ReasonShort}
		if top, err = t.Solve(aps); top.Feasible {
			step = top.Step(referee.StepTry)
		}
		if err = cmp.Or(err, t.Record(step)); top.Feasible && top.TotalW < best.TotalW {
			best = top
		}
		return top
	}
	tooFew, enough := 0, len(ranking)
	for enough-tooFew > 1 && err == nil {
		if count := (tooFew + enough) / 2; tryTop(count).Feasible {
			enough = count
		} else {
			tooFew = count
		}
	}
	// Where amplifiers matter, more APs can be cheaper. No set transmits less than every AP together, which bounds that saving.
	for count := enough + 1; count < len(ranking) && t.Bill.TotalW(count, allOn.TransmitW) < best.TotalW && err == nil; count += 1 + count/16 {
		tryTop(count)
	}
	if err != nil {
		return nil, err
	}
	return t.Prune(best)
}
