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

// pricedPoint is a point of a curve under the request's bill.
type pricedPoint struct {
	plan.CurvePoint
	scenario.PowerParts
}

func price(c *call, found curve) ([]pricedPoint, error) {
	priced, bill := []pricedPoint{}, c.scenario.PowerModel()
	for _, point := range found.Points {
		parts := bill.Parts(point.APs, point.TransmitPowerW)
		point.TotalPowerW = parts.TotalW()
		priced = append(priced, pricedPoint{point, parts})
	}
	return priced, nil
}
