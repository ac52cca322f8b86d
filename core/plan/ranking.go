package plan

import (
	"cmp"
	"slices"
)

// descending orders indices by their scores, rounded so that a platform's last bits break no tie.
func descending(scores []float64) []int {
	order, highest := indices(len(scores)), slices.Max(scores)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(float32(scores[b]/highest), float32(scores[a]/highest)) })
	return order
}

// bestHead bisects on the length of a ranking's head for the shortest that meets the targets. Where
// amplifiers matter a longer one is cheaper, so it goes on while that saves. It returns the cheapest tried.
func (p *Probe) bestHead(ranking []int, allOn trial) (best trial, err error) {
	best = allOn
	try := func(length int) (head trial) {
		if head, err = p.try(slices.Sorted(slices.Values(ranking[:length]))); head.Feasible {
			p.record(head.step(StepTry))
		} else {
			p.record(Step{Kind: StepTry, APs: head.aps, Reason: reasonShort})
		}
		if head.Feasible && head.totalW < best.totalW {
			best = head
		}
		return head
	}
	tooShort, shortest := 0, allOn
	for len(shortest.aps)-tooShort > 1 && err == nil {
		if head := try((tooShort + len(shortest.aps)) / 2); head.Feasible {
			shortest = head
		} else {
			tooShort = len(head.aps)
		}
	}
	// No set transmits less than every AP together, which bounds what a longer head can save.
	for length := len(shortest.aps) + 1; length < p.aps && p.totalW(length, allOn.TransmitW) < best.totalW && err == nil; length += 1 + length/16 {
		try(length)
	}
	return best, err
}
