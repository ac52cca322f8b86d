package figure

import (
	"errors"
	"fmt"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/plan"
)

// Day gathers a day's power into quarter hours, so that it can be read and takes little memory.
type Day struct {
	config day.Config
	looks  []look
	bins   [96]bin
}

type bin struct {
	moments, impossible, hours, lowerBoundW float64
	powerW                                  map[plan.Method]float64
}

// NewDay returns a day with no moments.
func NewDay(config day.Config, methods []plan.Definition) *Day {
	return &Day{config: config, looks: looksOf(methods)}
}

// Add takes a moment.
func (d *Day) Add(m day.Moment) {
	b := &d.bins[m.Decision*len(d.bins)/d.config.Decisions]
	if b.powerW == nil {
		b.powerW = map[plan.Method]float64{}
	}
	b.moments, b.hours, b.lowerBoundW = b.moments+1, b.hours+m.Hour, b.lowerBoundW+m.FloorW
	for method, p := range m.Plans {
		b.powerW[method] += p.TotalPowerW + p.WakingPowerW
	}
	if m.Impossible {
		b.impossible++
	}
}

// Save writes day and bill into a folder, and trade-off if there is one, each as SVG, PDF and PNG.
func (d *Day) Save(folder Folder, ledger day.Ledger, fixed *day.FixedSet, tradeOff map[plan.Method][]day.Bill) error {
	figures := map[string]func() (*plot.Plot, error){
		"day":  func() (*plot.Plot, error) { return d.power(ledger) },
		"bill": func() (*plot.Plot, error) { return d.bill(ledger, fixed) },
	}
	if tradeOff != nil {
		figures["trade-off"] = func() (*plot.Plot, error) { return d.tradeOff(ledger, tradeOff) }
	}
	var failures []error
	for name, draw := range figures {
		p, err := draw()
		if err == nil {
			err = folder.save(name, p)
		}
		failures = append(failures, err)
	}
	return errors.Join(failures...)
}

// DayFiles lists what [Day.Save] may write.
func DayFiles(directory string) []string { return filesOf(directory, "day", "bill", "trade-off") }

func lowerBoundLabel(ledger day.Ledger) string {
	if ledger.FloorProven {
		return "Lower bound"
	}
	return "Lower bound\n(not proven)"
}

func outage(ledger day.Ledger, share float64) string {
	if ledger.Checked == 0 {
		return "targets impossible"
	}
	return fmt.Sprintf("%.1f%% outage", 100*share)
}

func (d *Day) means(sum func(bin) float64) (points plotter.XYs) {
	for _, b := range d.bins {
		if b.moments > 0 {
			points = append(points, plotter.XY{X: b.hours / b.moments, Y: sum(b) / b.moments})
		}
	}
	return points
}

func (d *Day) power(ledger day.Ledger) (*plot.Plot, error) {
	p := newPlot("Hour", "Power with waking (W), by the quarter hour")
	add := func(label string, colour color.Color, dashes []vg.Length, sum func(bin) float64) error {
		line, err := plotter.NewLine(d.means(sum))
		if err == nil {
			line.Color, line.Width, line.Dashes = colour, 1.3, dashes
			p.Add(line)
			p.Legend.Add(label, line)
		}
		return err
	}
	for _, method := range d.looks {
		label := method.Label + ", " + outage(ledger, ledger.Methods[method.Name].ShortShare)
		if err := add(label, method.colour, method.dashes, func(b bin) float64 { return b.powerW[method.Name] }); err != nil {
			return nil, err
		}
	}
	if err := add(lowerBoundLabel(ledger), color.Gray{0x90}, nil, func(b bin) float64 { return b.lowerBoundW }); err != nil {
		return nil, err
	}
	var impossible plotter.XYs
	for _, point := range d.means(func(b bin) float64 { return b.impossible }) {
		if point.Y > 0 {
			impossible = append(impossible, plotter.XY{X: point.X})
		}
	}
	if len(impossible) > 0 {
		marks, err := plotter.NewScatter(impossible)
		if err != nil {
			return nil, err
		}
		p.Add(marks)
		p.Legend.Add("Has impossible moments", marks)
	}
	var hours plot.ConstantTicks
	for hour := 0; hour <= 24; hour += 3 {
		hours = append(hours, plot.Tick{Value: float64(hour), Label: fmt.Sprint(hour)})
	}
	p.X.Min, p.X.Max, p.X.Tick.Marker, p.Y.Min, p.Y.Max = 0, 24, hours, 0, 1.03*p.Y.Max
	return p, nil
}

func (d *Day) bill(ledger day.Ledger, fixed *day.FixedSet) (*plot.Plot, error) {
	p := newPlot("", "Energy in a day (kWh)")
	names, serving, waking := []string{lowerBoundLabel(ledger)}, plotter.Values{ledger.FloorKWh}, plotter.Values{0}
	for _, method := range d.looks {
		b := ledger.Methods[method.Name]
		names = append(names, string(method.Name)+"\n"+outage(ledger, b.ShortShare))
		serving, waking = append(serving, b.ServingKWh), append(waking, b.WakingKWh)
	}
	if fixed != nil {
		names = append(names, "Fixed set\n"+outage(ledger, fixed.ShortShare))
		serving, waking = append(serving, fixed.KWh), append(waking, 0)
	}
	below, err := plotter.NewBarChart(append(serving, ledger.AlwaysOnKWh), 30)
	if err != nil {
		return nil, err
	}
	above, err := plotter.NewBarChart(append(waking, 0), 30)
	if err != nil {
		return nil, err
	}
	above.StackOn(below)
	below.Color, above.Color = color.RGBA{0xe6, 0x9f, 0x00, 0xff}, color.RGBA{0x00, 0x4a, 0x80, 0xff}
	p.Add(below, above)
	p.Legend.Add("Waking", above)
	p.Legend.Add("Serving", below)
	p.NominalX(append(names, "Always on")...)
	p.X.Tick.Label.Font.Size = 8
	p.X.Min, p.X.Max = -0.5, float64(len(names))+0.5
	return p, nil
}

func (d *Day) tradeOff(ledger day.Ledger, curves map[plan.Method][]day.Bill) (*plot.Plot, error) {
	margins := day.MarginsDB()
	p := newPlot(fmt.Sprintf("Outage (%%), which falls as the margin grows from %g to %g dB", margins[0], margins[len(margins)-1]), "Energy in a day (kWh)")
	for _, method := range d.looks {
		var points plotter.XYs
		for _, b := range curves[method.Name] {
			points = append(points, plotter.XY{X: 100 * b.ShortShare, Y: b.KWh})
		}
		line, dots, err := method.curve(p, points)
		if err != nil {
			return nil, err
		}
		p.Legend.Add(method.Label, line, dots)
	}
	p.X.Min, p.X.Max = 0, max(1, p.X.Max)
	lowerBound, err := plotter.NewLine(plotter.XYs{{Y: ledger.FloorKWh}, {X: p.X.Max, Y: ledger.FloorKWh}})
	if err != nil {
		return nil, err
	}
	lowerBound.Color = color.Gray{0x90}
	p.Add(lowerBound)
	p.Legend.Add(lowerBoundLabel(ledger), lowerBound)
	return p, nil
}
