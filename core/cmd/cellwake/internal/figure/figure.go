// Package figure draws a sweep and a day for print.
package figure

import (
	"bytes"
	"image/color"
	"os"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/cellwake/cellwake/core/plan"
)

const width, height = 16 * vg.Centimeter, 11 * vg.Centimeter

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

func newPlot(title, across, up string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, across, up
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

// save writes SVG, PDF and PNG.
func save(p *plot.Plot, stem string) error {
	if err := saveSVG(p, stem+".svg"); err != nil {
		return err
	}
	if err := p.Save(width, height, stem+".pdf"); err != nil {
		return err
	}
	return savePNG(p, stem+".png")
}

// saveSVG names fonts of the same widths, for viewers that lack the library's.
func saveSVG(p *plot.Plot, path string) error {
	canvas, err := p.WriterTo(width, height, "svg")
	if err != nil {
		return err
	}
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	const own = "font-family:Liberation Sans"
	return os.WriteFile(path, bytes.ReplaceAll(svg.Bytes(), []byte(own), []byte(own+",Arial,Helvetica,sans-serif")), 0o666)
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
