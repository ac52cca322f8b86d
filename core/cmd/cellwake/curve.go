package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// curveOutput is what --curve adds to a result.
type curveOutput struct {
	Curve      []plan.CurvePoint `json:"curve"`
	WallProven bool              `json:"wall_proven"`
}

func (in *invocation) curveOf(s scenario.Scenario) (*curveOutput, error) {
	network, err := channel.New(s)
	if err != nil {
		return nil, err
	}
	curve, wallProven, err := plan.Curve(in.ctx, network)
	if err != nil {
		return nil, err
	}
	return &curveOutput{curve, wallProven}, nil
}

func (in *invocation) printCurve(s scenario.Scenario) error {
	out, err := in.curveOf(s)
	if err != nil {
		return err
	}
	t := newTable(in.stdout)
	if len(out.Curve) == 0 {
		fmt.Fprint(t, "\nNo number of APs has a plan, so there is no curve.\n")
		return t.Flush()
	}
	least := slices.MinFunc(out.Curve, func(a, b plan.CurvePoint) int { return cmp.Compare(a.TotalPowerW, b.TotalPowerW) })
	fmt.Fprint(t, "\nAPs\tTransmit power\tTotal power\tThe best set of that size\n")
	for _, point := range out.Curve {
		set := indices(point.Serving)
		if point.APs == least.APs {
			set += " (the least total)"
		}
		if !point.Proven {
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
