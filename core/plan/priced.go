package plan

import (
	"cmp"
	"context"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan/internal/referee"
	"github.com/cellwake/cellwake/core/plan/internal/search"
	"github.com/cellwake/cellwake/core/scenario"
)

// PricedCurve is a [Curve] under one bill, with every plan that is known taken in.
type PricedCurve struct {
	Points []CurvePoint
	// Least is the index of the point with the least total, if there are points.
	Least int
	// LeastProven tells that no plan of any size has a smaller total.
	LeastProven bool
}

// PriceCurve bills what [Curve] returned at the network's prices. The curve's search is bounded, so a method may have
// done better: each of the results that did takes its point's place, and leads to better points with more APs too.
// Only their Status, Serving, TransmitPowerW and LowerBoundW are read.
func PriceCurve(
	ctx context.Context, network *channel.Network, curve []CurvePoint, wallProven bool, results ...Result,
) (priced PricedCurve, err error) {
	points, lowerBoundW := append([]CurvePoint{}, curve...), 0.0
	for _, r := range results {
		if r.Status != OK && r.Status != TimeLimit {
			continue
		}
		lowerBoundW = max(lowerBoundW, r.LowerBoundW)
		found := CurvePoint{APs: len(r.Serving), Serving: r.Serving, TransmitPowerW: r.TransmitPowerW}
		if points, err = takeIn(ctx, network, points, found); err != nil {
			return priced, err
		}
	}
	if priced.Points = points; len(points) == 0 {
		return priced, nil
	}
	model := network.Scenario().PowerModel()
	for i, point := range points {
		points[i].TotalPowerW = model.TotalW(point.APs, point.TransmitPowerW)
		if points[i].TotalPowerW < points[priced.Least].TotalPowerW {
			priced.Least = i
		}
	}
	least := &points[priced.Least]
	doubtW := least.TotalPowerW - max(lowerBoundW, leastPossibleW(model, points, wallProven))
	priced.LeastProven = doubtW <= sameShare*least.TotalPowerW
	// Where nearly all power is fixed, a proof about the total says little about what is transmitted.
	least.Proven = least.Proven || priced.LeastProven && doubtW <= 1e-4*model.AmplifierW(least.TransmitPowerW)
	return priced, nil
}

// sameShare is the share by which two powers may differ and still be the same to the search.
const sameShare = 2 * search.Gap

// takeIn puts a plan on the curve if it is better. One more AP never needs more power, so larger sizes may follow.
func takeIn(
	ctx context.Context, network *channel.Network, points []CurvePoint, found CurvePoint,
) ([]CurvePoint, error) {
	for {
		at, isTaken := slices.BinarySearchFunc(points, found.APs, func(p CurvePoint, aps int) int {
			return cmp.Compare(p.APs, aps)
		})
		switch {
		case !isTaken:
			points = slices.Insert(points, at, found)
		case found.TransmitPowerW < points[at].TransmitPowerW*(1-sameShare):
			points[at] = found
		default:
			return points, nil
		}
		if at == len(points)-1 {
			return points, nil
		}
		next := points[at+1]
		if next.Proven && next.APs == found.APs+1 {
			return points, nil
		}
		var err error
		if found, err = withOneOf(ctx, network, found, next.Serving); err != nil {
			return nil, err
		}
	}
}

// withOneOf returns a plan with one more AP: whichever helps most, of the first few that a larger set has.
func withOneOf(ctx context.Context, network *channel.Network, from CurvePoint, larger []int) (CurvePoint, error) {
	const mostTried = 8
	others := slices.DeleteFunc(slices.Clone(larger), func(ap int) bool { return slices.Contains(from.Serving, ap) })
	with := func(ap int) []int { return distinct(slices.Concat(from.Serving, []int{ap})) }
	best := CurvePoint{APs: from.APs + 1, Serving: with(others[0]), TransmitPowerW: from.TransmitPowerW} // if it is silent
	for _, ap := range others[:min(len(others), mostTried)] {
		solution, err := referee.LeastPower(ctx, network, with(ap))
		if err != nil {
			return best, err
		}
		if solution.Feasible && solution.TransmitW < best.TransmitPowerW {
			best.Serving, best.TransmitPowerW = with(ap), solution.TransmitW
		}
	}
	return best, nil
}

// leastPossibleW returns a total that the curve proves no plan to beat.
// A set transmits no less than the best of any larger size.
func leastPossibleW(model scenario.PowerModel, points []CurvePoint, wallProven bool) float64 {
	fewest := 1
	if wallProven {
		fewest = points[0].APs
	}
	var boundsW []float64
	for _, point := range points {
		if point.Proven {
			boundsW, fewest = append(boundsW, model.TotalW(fewest, point.TransmitPowerW)), point.APs+1
		}
	}
	if fewest <= points[len(points)-1].APs {
		boundsW = append(boundsW, model.TotalW(fewest, 0))
	}
	return slices.Min(boundsW)
}
