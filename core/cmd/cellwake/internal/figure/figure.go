// Package figure draws a sweep and a day for print.
package figure

import (
	"bytes"
	"image/color"
	"math"
	"os"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/cellwake/cellwake/core/plan"
)

const width, height = 20 * vg.Centimeter, 11 * vg.Centimeter

// The colours are Okabe and Ito's, for colour-blind readers, and the marks differ for print.
var (
	colours = []color.RGBA{
		{0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0x00, 0x72, 0xb2, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
		{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x00, 0x00, 0x00, 0xff}, {0x88, 0x88, 0x88, 0xff},
	}
	marks = []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{},
	}
)

// look is how a method is drawn. A built-in one has the same in every figure.
type look struct {
	plan.Definition
	colour color.Color
	mark   draw.GlyphDrawer
}

func looksOf(methods []plan.Definition) (looks []look) {
	known := plan.Builtin()
	for _, method := range methods {
		i := slices.IndexFunc(known, func(d plan.Definition) bool { return d.Name == method.Name })
		if i < 0 {
			i, known = len(known), append(known, method)
		}
		looks = append(looks, look{method, colours[i%len(colours)], marks[i%len(marks)]})
	}
	return looks
}

// curve adds a line with the method's marks.
func (l look) curve(p *plot.Plot, points plotter.XYer) (*plotter.Line, *plotter.Scatter, error) {
	line, dots, err := plotter.NewLinePoints(points)
	if err == nil {
		line.Color, line.Width, dots.Color, dots.Shape, dots.Radius = l.colour, 1.3, l.colour, l.mark, 2.8
		p.Add(line, dots)
	}
	return line, dots, err
}

func newPlot(title, across, up string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, across, up
	for _, f := range []*font.Font{
		&p.Title.TextStyle.Font, &p.Legend.TextStyle.Font,
		&p.X.Label.TextStyle.Font, &p.Y.Label.TextStyle.Font, &p.X.Tick.Label.Font, &p.Y.Tick.Label.Font,
	} {
		f.Variant, f.Size = "Sans", 10
	}
	p.Legend.Top, p.Legend.Left, p.Legend.XOffs, p.Legend.ThumbnailWidth = true, true, 10, 24
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.TickerFunc(roundTicks), plot.TickerFunc(roundTicks)
	p.Title.Padding, p.Legend.Padding = 8, 4
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xe4}, color.Gray{0xe4}
	p.Add(grid)
	return p
}

// roundTicks labels up to eight round numbers. The library's own may label only two.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/7)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 7 {
			step *= factor
		}
	}
	for i := range 8 {
		if value := (math.Ceil(low/step) + float64(i)) * step; value <= high {
			ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'g', 6, 64)})
		}
	}
	return ticks
}

// save writes SVG, PDF and PNG. The last has twice the library's default resolution, which blurs on a slide.
func save(p *plot.Plot, stem string) error {
	for extension, canvas := range map[string]vg.CanvasWriterTo{
		".svg": vgsvg.New(width, height), ".pdf": vgpdf.New(width, height),
		".png": vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(192))},
	} {
		drawBesideLegend(*p, draw.New(canvas))
		var file bytes.Buffer
		if _, err := canvas.WriteTo(&file); err != nil {
			return err
		}
		data := file.Bytes()
		if extension == ".svg" { // fonts of the same widths, for viewers that lack the library's
			const own = "font-family:Liberation Sans"
			data = bytes.ReplaceAll(data, []byte(own), []byte(own+",Arial,Helvetica,sans-serif"))
		}
		if err := os.WriteFile(stem+extension, data, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// drawBesideLegend gives the legend a strip of its own, where it hides no curve however many there are.
func drawBesideLegend(p plot.Plot, canvas draw.Canvas) {
	const margin, underTitle = 16, 30
	legend := p.Legend
	strip := min(legend.Rectangle(canvas).Size().X+margin, width/2)
	p.Legend = plot.NewLegend()
	p.Draw(draw.Crop(canvas, 0, -strip, 0, 0))
	legend.Draw(draw.Crop(canvas, width-strip, 0, 0, -underTitle))
}
