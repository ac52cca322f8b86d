package service

import (
	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// curve is the best plan of each size. It holds at any price.
type curve struct {
	Points     []plan.CurvePoint `json:"points"`
	WallProven bool              `json:"wall_proven"`
}

func findCurve(c *call, _ nothing) (found curve, err error) {
	err = c.onNetwork(func(network *channel.Network) error {
		found.Points, found.WallProven, err = plan.Curve(c.ctx, network)
		return err
	})
	return found, err
}

type priceArguments struct {
	Points     []plan.CurvePoint `json:"points"`
	WallProven bool              `json:"wall_proven"`
	// Plans are the results that the page has for this scene, by any method or by hand.
	Plans []knownPlan `json:"plans,omitempty"`
}

// knownPlan is the part of a [plan.Result] that bears on a curve.
type knownPlan struct {
	Status         plan.Status `json:"status"`
	Serving        []int       `json:"serving"`
	TransmitPowerW float64     `json:"transmit_power_w"`
	LowerBoundW    float64     `json:"lower_bound_w,omitempty"`
}

// pricedPoint is a point of a curve under the request's bill.
type pricedPoint struct {
	plan.CurvePoint
	scenario.PowerParts
	// One point has the Least total. It is LeastProven if no plan at all has less.
	Least       bool `json:"least,omitempty"`
	LeastProven bool `json:"least_proven,omitempty"`
}

func price(c *call, a priceArguments) ([]pricedPoint, error) {
	var results []plan.Result
	for _, p := range a.Plans {
		results = append(results, plan.Result{
			Status: p.Status, Serving: p.Serving, TransmitPowerW: p.TransmitPowerW, LowerBoundW: p.LowerBoundW,
		})
	}
	// A long search may hold the service's network. This one measures only the APs of a plan that beats the curve.
	network, err := channel.New(c.scenario)
	if err != nil {
		return nil, err
	}
	priced, err := plan.PriceCurve(c.ctx, network, a.Points, a.WallProven, results...)
	points, model := []pricedPoint{}, c.scenario.PowerModel()
	for i, point := range priced.Points {
		parts, isLeast := model.Parts(point.APs, point.TransmitPowerW), i == priced.Least
		points = append(points, pricedPoint{point, parts, isLeast, isLeast && priced.LeastProven})
	}
	return points, err
}
