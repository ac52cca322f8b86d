package main

import (
	"fmt"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// curveOutput is what --curve adds to a result.
type curveOutput struct {
	Curve       []plan.CurvePoint `json:"curve"`
	WallProven  bool              `json:"wall_proven"`
	LeastProven bool              `json:"least_proven"`
	least       int
}

// curveOf takes in the result beside which the curve will stand.
func (in *invocation) curveOf(s scenario.Scenario, r plan.Result) (*curveOutput, error) {
	network, err := channel.New(s)
	if err != nil {
		return nil, err
	}
	curve, wallProven, err := plan.Curve(in.ctx, network)
	if err != nil {
		return nil, err
	}
	priced, err := plan.PriceCurve(in.ctx, network, curve, wallProven, r)
	if err != nil {
		return nil, err
	}
	return &curveOutput{priced.Points, wallProven, priced.LeastProven, priced.Least}, nil
}

func (in *invocation) printCurve(s scenario.Scenario, r plan.Result) error {
	out, err := in.curveOf(s, r)
	if err != nil {
		return err
	}
	t := newTable(in.stdout)
	if len(out.Curve) == 0 && out.WallProven {
		fmt.Fprint(t, "\nNo number of APs has a plan, so there is no curve.\n")
		return t.Flush()
	} else if len(out.Curve) == 0 {
		fmt.Fprint(t, "\nNo plan was found with any number of APs, so there is no curve.\n")
		return t.Flush()
	}
	fmt.Fprint(t, "\nAPs\tTransmit power\tTotal power\tThe best set of that size\n")
	for i, point := range out.Curve {
		set := indices(point.Serving)
		switch {
		case i == out.least && out.LeastProven:
			set += " (the least total)"
		case i == out.least:
			set += " (the least found; a smaller total is not ruled out)"
		case !point.Proven:
			set += " (not proven)"
		}
		fmt.Fprintf(t, "%d\t%s\t%s\t%s\n", point.APs, watts(point.TransmitPowerW), watts(point.TotalPowerW), set)
	}
	if fewest := out.Curve[0].APs; fewest > 1 && out.WallProven {
		fmt.Fprintf(t, "No plan has fewer than %d APs.\n", fewest)
	} else if fewest > 1 {
		fmt.Fprintf(t, "No plan was found with fewer than %d APs, but there may be one.\n", fewest)
	}
	return t.Flush()
}
