package plan

import (
	"context"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan/internal/referee"
	"github.com/cellwake/cellwake/core/plan/internal/search"
)

// curveWork bounds a curve by multiply-adds, so that it is the same on any machine.
const curveWork = 4e8

// CurvePoint is the best plan found with exactly so many APs.
type CurvePoint struct {
	APs            int     `json:"aps"`
	Serving        []int   `json:"serving"`
	TransmitPowerW float64 `json:"transmit_power_w"`
	TotalPowerW    float64 `json:"total_power_w"`
	// Proven tells that no other set of this size transmits less.
	Proven bool `json:"proven"`
}

// Curve returns the best plan for each number of APs that has one, ascending, and whether it is proven that fewer
// APs have none. Only the total power depends on a price. The work is bounded, and a huge network skips some counts.
func Curve(ctx context.Context, network *channel.Network) (curve []CurvePoint, wallProven bool, err error) {
	s := network.Scenario()
	rows, err := referee.Rows(ctx, network, referee.Every(s.APs.Len()))
	if err != nil {
		return nil, false, err
	}
	sets, wallProven, err := search.Curve(ctx, s, rows, curveWork)
	curve, model := []CurvePoint{}, s.PowerModel()
	for _, set := range sets {
		curve = append(curve, CurvePoint{len(set.APs), set.APs, set.TransmitW, model.TotalW(len(set.APs), set.TransmitW),
			set.Proven})
	}
	return curve, wallProven, err
}
