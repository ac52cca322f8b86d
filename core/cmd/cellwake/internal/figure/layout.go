package figure

import (
	"cmp"
	"image/color"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

// layout says where each row goes. The varied key is along the axis, unless there are several
// targets: those are then, and each value has a family of curves.
type layout struct {
	*Sweep
	axis, symbol string
	ticks        []plot.Tick
	isLog        bool
	families     []string
	entries      []entry
}

type entry struct {
	point
	row    sweep.Row
	x      float64
	family int
}

// namesOf returns a key's label with its unit, and its short name.
func namesOf(key string) (label, symbol, unit string) {
	for _, p := range scenario.Parameters() {
		if p.Key != key {
			continue
		}
		words, short, _ := strings.Cut(strings.TrimSuffix(p.Label, ")"), " (")
		if label, symbol = words, key; short != "" && !strings.Contains(short, " ") {
			label, symbol = words+", "+short, short
		}
		if p.Unit != "" {
			label += " (" + p.Unit + ")"
		}
		return label, symbol, p.Unit
	}
	return strings.ToUpper(key[:1]) + strings.ReplaceAll(key[1:], "_", " "), key, ""
}

func (s *Sweep) layOut(sweeps []report.Varied) layout {
	l := layout{Sweep: s, families: []string{""}}
	isByTarget := s.key == "" || len(sweeps[0].Rows) > len(s.looks)
	if isByTarget {
		l.axis, l.symbol = "Target spectral efficiency (bit/s/Hz)", "SE"
	} else {
		l.axis, l.symbol, _ = namesOf(s.key)
	}
	if isByTarget && s.key != "" {
		_, symbol, unit := namesOf(s.key)
		l.families = nil
		for _, value := range s.values {
			l.families = append(l.families, strings.TrimSpace(symbol+" = "+value+" "+unit))
		}
	}
	places := placesOf(s.values)
	for value, varied := range sweeps {
		for _, row := range varied.Rows {
			e := entry{point: point{value, row.Method, row.TargetSE}, row: row, x: places[value]}
			tick := plot.Tick{Value: e.x, Label: s.values[value]}
			if isByTarget {
				e.x, e.family = row.TargetSE, value
				tick = plot.Tick{Value: e.x, Label: strconv.FormatFloat(e.x, 'g', -1, 64)}
			}
			if l.entries = append(l.entries, e); !slices.Contains(l.ticks, tick) {
				l.ticks = append(l.ticks, tick)
			}
		}
	}
	slices.SortStableFunc(l.entries, func(a, b entry) int { return cmp.Compare(a.x, b.x) })
	slices.SortFunc(l.ticks, func(a, b plot.Tick) int { return cmp.Compare(a.Value, b.Value) })
	// Values such as 1, 2, 4, 8, 16 would crowd at one end of a linear axis.
	low, middle, high := l.ticks[0].Value, l.ticks[(len(l.ticks)-1)/2].Value, l.ticks[len(l.ticks)-1].Value
	l.isLog = low > 0 && high >= 16*low && middle-low < (high-low)/4
	return l
}

// placesOf puts numbers where they belong, and words one step apart.
func placesOf(values []string) []float64 {
	numbers, steps, areNumbers := make([]float64, len(values)), make([]float64, len(values)), true
	for i, value := range values {
		number, err := strconv.ParseFloat(value, 64)
		numbers[i], steps[i], areNumbers = number, float64(i), areNumbers && err == nil
	}
	if areNumbers {
		return numbers
	}
	return steps
}

func (l layout) has(passes func(sweep.Row) bool) bool {
	return slices.ContainsFunc(l.entries, func(e entry) bool { return passes(e.row) })
}

func (l layout) curve(family int, method plan.Method) []entry {
	return slices.DeleteFunc(slices.Clone(l.entries), func(e entry) bool { return e.family != family || e.method != method })
}

func (l layout) lookOf(method plan.Method) look {
	return l.looks[slices.IndexFunc(l.looks, func(other look) bool { return other.Name == method })]
}

// styleOf gives the dashes to the families if there are several. The marks still tell the methods apart.
func (l layout) styleOf(method look, family int) look {
	if len(l.families) > 1 {
		method.dashes = dashesOf(family)
	}
	return method
}

// newPlot spans every value, also those at which nothing is served, and labels as many as fit beside the other panels.
func (l layout) newPlot(up string, panels int) *plot.Plot {
	p := newPlot(l.axis, up)
	ticks, mostLabels := slices.Clone(l.ticks), 10/panels
	for i := range ticks {
		if i%(1+(len(ticks)-1)/mostLabels) != 0 {
			ticks[i].Label = ""
		}
	}
	low, high := ticks[0].Value, ticks[len(ticks)-1].Value
	room := cmp.Or(0.03*(high-low), 0.5)
	p.X.Tick.Marker, p.X.Min, p.X.Max = plot.ConstantTicks(ticks), low-room, high+room
	if l.isLog {
		p.X.Scale, p.X.Min, p.X.Max = plot.LogScale{}, low/1.1, high*1.1
	}
	return p
}

func (l layout) addLegend(p *plot.Plot) {
	for _, method := range l.looks {
		style := l.styleOf(method, 0)
		p.Legend.Add(method.Label, &plotter.Line{LineStyle: style.lineStyle()}, &plotter.Scatter{GlyphStyle: style.glyphStyle()})
	}
	for family := 0; family < len(l.families) && len(l.families) > 1; family++ {
		p.Legend.Add(l.families[family], &plotter.Line{LineStyle: look{colour: color.Black, dashes: dashesOf(family)}.lineStyle()})
	}
}
