// Package figure draws a sweep and a day for print.
package figure

import (
	"bytes"
	"errors"
	"image/color"
	"io"
	"math"
	"path/filepath"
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

	"github.com/cellwake/cellwake/core/cmd/cellwake/internal/outfile"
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
	dashes []vg.Length
}

// dashesOf returns a pattern for each number, so that lines differ in grey too.
func dashesOf(number int) []vg.Length {
	patterns := [][]vg.Length{nil, {6, 3}, {1.3, 2}, {7, 2, 1.3, 2}, {3, 3}, {11, 3}, {7, 2, 1.3, 2, 1.3, 2}, {1.3, 5}}
	if number < len(patterns) {
		return patterns[number]
	}
	dashes := []vg.Length{4 + 2*vg.Length(number%4), 2}
	for range number/4 - 1 {
		dashes = append(dashes, 2.6, 2)
	}
	return dashes
}

func looksOf(methods []plan.Definition) (looks []look) {
	known := plan.Builtin()
	for _, method := range methods {
		i := slices.IndexFunc(known, func(d plan.Definition) bool { return d.Name == method.Name })
		if i < 0 {
			i, known = len(known), append(known, method)
		}
		looks = append(looks, look{method, colours[i%len(colours)], marks[i%len(marks)], dashesOf(i)})
	}
	return looks
}

func (l look) lineStyle() draw.LineStyle {
	return draw.LineStyle{Color: l.colour, Width: 1.3, Dashes: l.dashes}
}

func (l look) glyphStyle() draw.GlyphStyle {
	return draw.GlyphStyle{Color: l.colour, Radius: 2.8, Shape: l.mark}
}

// curve adds a line with the method's marks.
func (l look) curve(p *plot.Plot, points plotter.XYer) (*plotter.Line, *plotter.Scatter, error) {
	line, dots, err := plotter.NewLinePoints(points)
	if err == nil {
		line.LineStyle, dots.GlyphStyle = l.lineStyle(), l.glyphStyle()
		p.Add(line, dots)
	}
	return line, dots, err
}

// newPlot has no title, since a paper gives its figures captions.
func newPlot(across, up string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = across, up
	for _, f := range []*font.Font{
		&p.Legend.TextStyle.Font,
		&p.X.Label.TextStyle.Font, &p.Y.Label.TextStyle.Font, &p.X.Tick.Label.Font, &p.Y.Tick.Label.Font,
	} {
		f.Variant, f.Size = "Sans", 10
	}
	p.Legend.Top, p.Legend.Left, p.Legend.XOffs, p.Legend.ThumbnailWidth = true, true, 10, 34
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.TickerFunc(roundTicks), plot.TickerFunc(roundTicks)
	p.Legend.Padding = 4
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

var extensions = []string{".svg", ".pdf", ".png"}

func filesOf(directory string, names ...string) (paths []string) {
	for _, name := range names {
		for _, extension := range extensions {
			paths = append(paths, filepath.Join(directory, name+extension))
		}
	}
	return paths
}

// Folder is where figures are saved, and the description that each file carries.
type Folder struct{ Path, Description string }

// save writes some panels beside the first one's legend, as SVG, PDF and PNG. One that fails does not stop the others.
func (f Folder) save(name string, panels ...*plot.Plot) (err error) {
	for _, extension := range extensions {
		err = errors.Join(err, outfile.Write(filepath.Join(f.Path, name+extension), func(w io.Writer) error {
			return render(w, extension, f.Description, panels)
		}))
	}
	return err
}

func render(w io.Writer, extension, description string, panels []*plot.Plot) error {
	const mostColumns, rowHeight, margin = 3, 5.5 * vg.Centimeter, 16
	tiles := draw.Tiles{Cols: min(len(panels), mostColumns), PadX: 10, PadY: 10, PadTop: 6, PadRight: 6}
	if len(panels) == 4 {
		tiles.Cols = 2
	}
	tiles.Rows = (len(panels) + tiles.Cols - 1) / tiles.Cols
	legend := panels[0].Legend
	key := legend.Rectangle(draw.New(vgsvg.New(width, height))).Size()
	tall := max(height, vg.Length(tiles.Rows)*rowHeight, key.Y+margin)

	var canvas vg.CanvasWriterTo
	switch extension {
	case ".svg":
		canvas = vgsvg.New(width, tall)
	case ".pdf":
		canvas = vgpdf.New(width, tall)
	default: // twice the library's resolution, which blurs on a slide
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, tall), vgimg.UseDPI(192))}
	}
	// The legend has a strip of its own, where it hides no curve however many there are.
	whole, strip := draw.New(canvas), min(key.X+margin, width/2)
	for i, panel := range panels {
		p := *panel
		p.Legend = plot.NewLegend()
		p.Draw(tiles.At(draw.Crop(whole, 0, -strip, 0, 0), i%tiles.Cols, i/tiles.Cols))
	}
	legend.Draw(draw.Crop(whole, width-strip, 0, 0, -tiles.PadTop))

	var file bytes.Buffer
	if _, err := canvas.WriteTo(&file); err != nil {
		return err
	}
	data, err := describe(file.Bytes(), extension, description)
	if err != nil {
		return err
	}
	if extension == ".svg" { // fonts of the same widths, for viewers that lack the library's
		const own = "font-family:Liberation Sans"
		data = bytes.ReplaceAll(data, []byte(own), []byte(own+",Arial,Helvetica,sans-serif"))
	}
	_, err = w.Write(data)
	return err
}
