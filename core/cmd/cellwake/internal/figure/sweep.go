package figure

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/sweep"
)

type curve struct {
	dashed bool
	value  func(sweep.Row) sweep.Estimate
}

var figures = []struct {
	file, axis string
	curves     []curve
}{
	{"aps", "APs measuring (dashed) and serving", []curve{
		{true, func(r sweep.Row) sweep.Estimate { return r.Measured }},
		{false, func(r sweep.Row) sweep.Estimate { return r.Serving }},
	}},
	{"power", "Total power (W)", []curve{{value: func(r sweep.Row) sweep.Estimate { return r.TotalPowerW }}}},
	{"gap", "Power above the optimum (%)", []curve{{value: func(r sweep.Row) sweep.Estimate {
		if r.Gap == nil {
			return sweep.Estimate{Mean: math.NaN()}
		}
		return sweep.Estimate{Mean: 100 * *r.Gap}
	}}}},
	{"power-with-waking", "Total power with waking (W)", []curve{{value: func(r sweep.Row) sweep.Estimate { return r.WithWakingW }}}},
	{"efficiency", "Energy efficiency (Mbit/J)", []curve{{value: func(r sweep.Row) sweep.Estimate { return r.EnergyEfficiency }}}},
}

// SaveSweep writes each figure into a directory, as SVG, PDF and PNG.
func SaveSweep(directory string, methods []plan.Definition, rows []sweep.Row) error {
	for _, figure := range figures {
		if figure.file == "gap" && !slices.ContainsFunc(rows, func(r sweep.Row) bool { return r.Gap != nil }) {
			continue
		}
		p := newPlot(caption(rows, figure.file != "gap"), "Target spectral efficiency (bit/s/Hz)", figure.axis)
		for _, method := range looksOf(methods) {
			for _, c := range figure.curves {
				if err := addCurve(p, method, c, rows); err != nil {
					return err
				}
			}
		}
		p.X.Tick.Marker = targetTicks(rows)
		p.Y.Min, p.Y.Max = min(0, p.Y.Min), 1.03*p.Y.Max
		if !slices.ContainsFunc(rows, func(r sweep.Row) bool { return r.Drops > 0 }) {
			p = emptyPlot(rows)
		}
		if err := save(p, filepath.Join(directory, figure.file)); err != nil {
			return err
		}
	}
	return nil
}

func emptyPlot(rows []sweep.Row) *plot.Plot {
	why := "every network is infeasible at every target"
	if slices.ContainsFunc(rows, func(r sweep.Row) bool { return r.Unproven > 0 }) {
		why = "every network is infeasible or unproven"
	}
	p := plot.New()
	p.HideAxes()
	p.Title.Text, p.Title.TextStyle.Font.Variant = "\n\n\n\nNothing to plot: "+why+".\n\n"+caption(rows, true), "Sans"
	return p
}

// targetTicks marks every target, and labels as many as fit.
func targetTicks(rows []sweep.Row) (ticks plot.ConstantTicks) {
	const mostLabels = 10
	for _, row := range rows {
		if row.Method == rows[0].Method {
			ticks = append(ticks, plot.Tick{Value: row.TargetSE})
		}
	}
	for i := 0; i < len(ticks); i += 1 + (len(ticks)-1)/mostLabels {
		ticks[i].Label = fmt.Sprint(ticks[i].Value)
	}
	return ticks
}

func caption(rows []sweep.Row, hasIntervals bool) string {
	infeasible, unproven, failed := 0, 0, 0
	for _, row := range rows {
		if row.Method == rows[0].Method {
			infeasible += row.Infeasible
		}
		unproven, failed = unproven+row.Unproven, failed+row.Failed
	}
	lines := []string{fmt.Sprintf("Means over %d networks", rows[0].Drops+rows[0].Infeasible+rows[0].Unproven)}
	if hasIntervals {
		lines[0] += ", with 95% confidence intervals"
	}
	if infeasible+unproven > 0 {
		lines = append(lines, fmt.Sprintf("Left out, over all targets: %d infeasible, %d with an unproven optimum", infeasible, unproven))
	}
	if failed > 0 {
		lines = append(lines, fmt.Sprintf("Billed as every AP on: %d failed", failed))
	}
	return strings.Join(lines, "\n")
}

func addCurve(p *plot.Plot, method look, c curve, rows []sweep.Row) error {
	var data struct {
		plotter.XYs
		plotter.YErrors
	}
	for _, row := range rows {
		e := c.value(row)
		if row.Method != method.Name || row.Drops == 0 || math.IsNaN(e.Mean) {
			continue
		}
		data.XYs = append(data.XYs, plotter.XY{X: row.TargetSE, Y: e.Mean})
		data.YErrors = append(data.YErrors, struct{ Low, High float64 }{e.CI95, e.CI95})
	}
	if len(data.XYs) == 0 {
		return nil
	}
	line, dots, err := method.curve(p, data)
	if err != nil {
		return err
	}
	bars, err := plotter.NewYErrorBars(data)
	if err != nil {
		return err
	}
	bars.Color = method.colour
	if slices.ContainsFunc(data.YErrors, func(e struct{ Low, High float64 }) bool { return e.High > 0 }) {
		p.Add(bars)
	}
	if c.dashed {
		line.Dashes = []vg.Length{4, 3}
	} else {
		p.Legend.Add(method.Label, line, dots)
	}
	return nil
}
