package figure

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/sweep"
)

// quantity is what goes up a panel. Its value is NaN where a row has none.
type quantity struct {
	label string
	value func(sweep.Row) sweep.Estimate
}

func gapOf(r sweep.Row) sweep.Estimate {
	if r.Gap == nil {
		return sweep.Estimate{Mean: math.NaN()}
	}
	return sweep.Estimate{Mean: 100 * *r.Gap, CI95: 100 * r.GapCI95}
}

var means = []struct {
	file   string
	panels []quantity
}{
	{"aps", []quantity{
		{"APs measured", func(r sweep.Row) sweep.Estimate { return r.Measured }},
		{"APs serving", func(r sweep.Row) sweep.Estimate { return r.Serving }},
	}},
	{"power", []quantity{{"Total power (W)", func(r sweep.Row) sweep.Estimate { return r.TotalPowerW }}}},
	{"gap", []quantity{{"Power above the optimum (%)", gapOf}}},
	{"power-with-waking", []quantity{{"Total power with waking (W)", func(r sweep.Row) sweep.Estimate { return r.WithWakingW }}}},
	{"efficiency", []quantity{{"Energy efficiency (Mbit/J)", func(r sweep.Row) sweep.Estimate { return r.EnergyEfficiency }}}},
}

// SweepFiles lists what [Sweep.Save] may write.
func SweepFiles(directory string) []string {
	paths := filesOf(directory, "served", "cdf")
	for _, figure := range means {
		paths = append(paths, filesOf(directory, figure.file)...)
	}
	return paths
}

// Sweep is the figures of one sweep, or of one for each value of a key.
type Sweep struct {
	key    string
	values []string
	looks  []look
	// powersW has the total of each network that is in a mean.
	powersW map[point][]float64
}

// point is one row of one of the sweeps.
type point struct {
	value    int
	method   plan.Method
	targetSE float64
}

// NewSweep takes a key of "" and one value if nothing is varied.
func NewSweep(key string, values []string, methods []plan.Definition) *Sweep {
	return &Sweep{key, values, looksOf(methods), map[point][]float64{}}
}

// Add takes a sample at the value of that number. It cannot fail.
func (s *Sweep) Add(value int, sample sweep.Sample) error {
	for method, p := range sample.Plans {
		if p.Status != plan.Infeasible && (p.Status != plan.TimeLimit || method != plan.Optimal) {
			at := point{value, method, sample.Scenario.TargetSE}
			s.powersW[at] = append(s.powersW[at], p.TotalPowerW)
		}
	}
	return nil
}

// Save writes each figure into a folder, as SVG, PDF and PNG.
func (s *Sweep) Save(folder Folder, sweeps []report.Varied) error {
	l := s.layOut(sweeps)
	var failures []error
	draw := func(name string, panels []*plot.Plot, err error) {
		if name != "served" && !l.has(func(r sweep.Row) bool { return r.Drops > 0 }) {
			panels, err = []*plot.Plot{l.empty()}, nil
		}
		if err == nil {
			err = folder.save(name, panels...)
		}
		failures = append(failures, err)
	}
	for _, figure := range means {
		if figure.file != "gap" || l.has(func(r sweep.Row) bool { return r.Gap != nil }) {
			panels, err := l.means(figure.panels)
			draw(figure.file, panels, err)
		}
	}
	served, err := l.served()
	draw("served", []*plot.Plot{served}, err)
	panels, err := l.distributions()
	draw("cdf", panels, err)
	return errors.Join(failures...)
}

func networksOf(r sweep.Row) int { return r.Drops + r.Infeasible + r.Unproven }

func (l layout) empty() *plot.Plot {
	why := "every network is infeasible at every target"
	if l.has(func(r sweep.Row) bool { return r.Unproven > 0 }) {
		why = "every network is infeasible or unproven"
	}
	p := plot.New()
	p.HideAxes()
	p.Title.Text, p.Title.TextStyle.Font.Variant = "\n\n\n\nNothing to plot: "+why+".", "Sans"
	return p
}

func (l layout) means(quantities []quantity) (panels []*plot.Plot, err error) {
	for _, q := range quantities {
		p, partial := l.newPlot(q.label, len(quantities)), partialMeans{}
		for family := range l.families {
			for _, method := range l.looks {
				err = errors.Join(err, l.addMeans(p, q, family, method, &partial))
			}
		}
		p.Y.Min, p.Y.Max = min(0, p.Y.Min), 1.06*p.Y.Max
		l.addLegend(p)
		err = errors.Join(err, partial.mark(p))
		panels = append(panels, p)
	}
	if l.has(func(r sweep.Row) bool { return r.Failed > 0 }) {
		panels[0].Legend.Add("A failure is billed as all on")
	}
	return panels, err
}

func (l layout) addMeans(p *plot.Plot, q quantity, family int, method look, partial *partialMeans) error {
	var data struct {
		plotter.XYs
		plotter.YErrors
	}
	for _, e := range l.curve(family, method.Name) {
		y := q.value(e.row)
		if e.row.Drops == 0 || math.IsNaN(y.Mean) {
			continue
		}
		data.XYs = append(data.XYs, plotter.XY{X: e.x, Y: y.Mean})
		data.YErrors = append(data.YErrors, struct{ Low, High float64 }{y.CI95, y.CI95})
		partial.add(e, y)
	}
	if len(data.XYs) == 0 {
		return nil
	}
	style := l.styleOf(method, family)
	if _, _, err := style.curve(p, data); err != nil {
		return err
	}
	bars, err := plotter.NewYErrorBars(data)
	if err == nil && slices.ContainsFunc(data.YErrors, func(e struct{ Low, High float64 }) bool { return e.High > 0 }) {
		bars.Color = style.colour
		p.Add(bars)
	}
	return err
}

// served is the same for every method.
func (l layout) served() (*plot.Plot, error) {
	p := l.newPlot("Networks that can be served (%)", 1)
	for family, label := range l.families {
		var points plotter.XYs
		for _, e := range l.curve(family, l.looks[0].Name) {
			points = append(points, plotter.XY{X: e.x, Y: 100 * (1 - float64(e.row.Infeasible)/float64(networksOf(e.row)))})
		}
		style := look{colour: color.Black, mark: marks[family%len(marks)], dashes: dashesOf(family)}
		line, dots, err := style.curve(p, points)
		if err != nil {
			return nil, err
		}
		if len(l.families) > 1 {
			p.Legend.Add(label, line, dots)
		}
	}
	p.Y.Min, p.Y.Max = 0, 103
	return p, nil
}

// distributions has a panel for each place along the axis. A curve ends at the share of networks that are served.
func (l layout) distributions() (panels []*plot.Plot, err error) {
	for _, tick := range l.ticks {
		p := newPlot(fmt.Sprintf("Total power (W)\nat %s = %s", l.symbol, tick.Label), "Networks (%)")
		for _, e := range l.entries {
			powersW := slices.Sorted(slices.Values(l.powersW[e.point]))
			if e.x != tick.Value || len(powersW) == 0 {
				continue
			}
			steps := plotter.XYs{{X: powersW[0]}}
			for i, powerW := range powersW {
				steps = append(steps, plotter.XY{X: powerW, Y: 100 * float64(i+1) / float64(networksOf(e.row))})
			}
			line, err := plotter.NewLine(steps)
			if err != nil {
				return nil, err
			}
			style := l.styleOf(l.lookOf(e.method), e.family)
			line.LineStyle, line.StepStyle = style.lineStyle(), plotter.PostStep
			end, _ := plotter.NewScatter(steps[len(steps)-1:])
			end.GlyphStyle = style.glyphStyle()
			p.Add(line, end)
		}
		if p.X.Min > p.X.Max { // nothing is served here
			p.X.Min, p.X.Max, p.X.Tick.Marker = 0, 1, plot.ConstantTicks{}
		} else {
			room := max(0.03*(p.X.Max-p.X.Min), 0.02*p.X.Max)
			p.X.Min, p.X.Max, p.X.Tick.Marker = p.X.Min-room, p.X.Max+room, fewTicks(len(l.ticks))
		}
		p.Y.Min, p.Y.Max = 0, 103
		l.addLegend(p)
		panels = append(panels, p)
	}
	return panels, nil
}

// fewTicks labels every other round number where panels stand side by side.
func fewTicks(panels int) plot.TickerFunc {
	return func(low, high float64) []plot.Tick {
		ticks := roundTicks(low, high)
		for i := 1; i < len(ticks) && panels > 1 && len(ticks) > 4; i += 2 {
			ticks[i].Label = ""
		}
		return ticks
	}
}
