// Package figure draws the paper's three figures from a sweep.
package figure

import (
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/sweep"
)

const width, height = 16 * vg.Centimeter, 11 * vg.Centimeter

type curve struct {
	suffix string
	dashed bool
	value  func(sweep.Row) sweep.Estimate
}

var figures = []struct {
	file, axis string
	curves     []curve
}{
	{"aps", "Access points", []curve{
		{", measuring", true, func(r sweep.Row) sweep.Estimate { return r.Measured }},
		{", serving", false, func(r sweep.Row) sweep.Estimate { return r.Serving }},
	}},
	{"power", "Total power (W)", []curve{{value: func(r sweep.Row) sweep.Estimate { return r.TotalPowerW }}}},
	{"efficiency", "Energy efficiency (Mbit/J)", []curve{{value: func(r sweep.Row) sweep.Estimate { return r.EnergyEfficiency }}}},
}

// The colours are safe for colour-blind readers, and the marks differ for print.
var looks = map[plan.Method]struct {
	label  string
	colour color.Color
	mark   draw.GlyphDrawer
}{
	plan.Paper:      {"Paper's method", color.RGBA{0xd5, 0x5e, 0x00, 0xff}, draw.CircleGlyph{}},
	plan.Optimal:    {"Optimum", color.RGBA{0x00, 0x9e, 0x73, 0xff}, draw.BoxGlyph{}},
	plan.Predictive: {"Predictive (cellwake)", color.RGBA{0x00, 0x72, 0xb2, 0xff}, draw.PyramidGlyph{}},
}

// Save writes aps, power and efficiency into a directory, each as SVG, PDF and PNG.
func Save(directory string, rows []sweep.Row) error {
	for _, figure := range figures {
		p := newPlot(figure.axis, caption(rows))
		for _, method := range plan.Methods() {
			for _, c := range figure.curves {
				if err := addCurve(p, method, c, rows); err != nil {
					return err
				}
			}
		}
		p.X.Tick.Marker = targetTicks(rows)
		// Headroom for the legend.
		p.Y.Min, p.Y.Max = 0, max(p.Y.Max, 1e-300)*(1+0.28*float64(len(figure.curves)))
		stem := filepath.Join(directory, figure.file)
		for _, extension := range []string{".svg", ".pdf"} {
			if err := p.Save(width, height, stem+extension); err != nil {
				return err
			}
		}
		if err := savePNG(p, stem+".png"); err != nil {
			return err
		}
	}
	return nil
}

func newPlot(axis, title string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, "Target spectral efficiency (bit/s/Hz)", axis
	for _, f := range []*font.Font{
		&p.Title.TextStyle.Font, &p.Legend.TextStyle.Font,
		&p.X.Label.TextStyle.Font, &p.Y.Label.TextStyle.Font, &p.X.Tick.Label.Font, &p.Y.Tick.Label.Font,
	} {
		f.Variant, f.Size = "Sans", 10
	}
	p.Legend.Top, p.Legend.Left, p.Legend.XOffs, p.Legend.ThumbnailWidth = true, true, 8, 28
	p.Title.Padding, p.Legend.Padding = 8, 1.5
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xe4}, color.Gray{0xe4}
	p.Add(grid)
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

func caption(rows []sweep.Row) string {
	infeasible, unproven := 0, 0
	for _, row := range rows {
		if row.Method == rows[0].Method {
			infeasible += row.Infeasible
		}
		unproven += row.Unproven
	}
	lines := []string{fmt.Sprintf("Means over %d drops, with 95%% confidence intervals", rows[0].Drops+rows[0].Infeasible+rows[0].Unproven)}
	if infeasible+unproven > 0 {
		lines = append(lines, fmt.Sprintf("Left out, over all targets: %d infeasible, %d with an unproven optimum", infeasible, unproven))
	}
	return strings.Join(lines, "\n")
}

func addCurve(p *plot.Plot, method plan.Method, c curve, rows []sweep.Row) error {
	var data struct {
		plotter.XYs
		plotter.YErrors
	}
	for _, row := range slices.DeleteFunc(slices.Clone(rows), func(r sweep.Row) bool { return r.Method != method || r.Drops == 0 }) {
		e := c.value(row)
		data.XYs = append(data.XYs, plotter.XY{X: row.TargetSE, Y: e.Mean})
		data.YErrors = append(data.YErrors, struct{ Low, High float64 }{e.CI95, e.CI95})
	}
	if len(data.XYs) == 0 {
		return nil
	}
	line, marks, err := plotter.NewLinePoints(data)
	if err != nil {
		return err
	}
	bars, err := plotter.NewYErrorBars(data)
	if err != nil {
		return err
	}
	look := looks[method]
	line.Color, marks.Color, bars.Color, marks.Shape, line.Width = look.colour, look.colour, look.colour, look.mark, 1.3
	if c.dashed {
		line.Dashes = []vg.Length{4, 3}
	}
	p.Add(line, marks, bars)
	p.Legend.Add(look.label+c.suffix, line, marks)
	return nil
}

// savePNG draws at twice the library's default resolution, which blurs on a slide.
func savePNG(p *plot.Plot, path string) error {
	canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(192))
	p.Draw(draw.New(canvas))
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	if _, err := (vgimg.PngCanvas{Canvas: canvas}).WriteTo(file); err != nil {
		file.Close()
		return err
	}
	return file.Close()
}
