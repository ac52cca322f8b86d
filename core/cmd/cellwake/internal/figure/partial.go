package figure

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/cellwake/cellwake/core/sweep"
)

// partialMeans are the points that leave some networks out. Each gets a ring, and those that share a count one label.
type partialMeans struct {
	rings    plotter.XYs
	counts   []count
	networks int
}

type count struct {
	family, drops int
	x, top        float64
}

func (m *partialMeans) add(e entry, y sweep.Estimate) {
	if m.networks = networksOf(e.row); e.row.Drops == m.networks {
		return
	}
	m.rings = append(m.rings, plotter.XY{X: e.x, Y: y.Mean})
	own := count{e.family, e.row.Drops, e.x, y.Mean + y.CI95}
	at := slices.IndexFunc(m.counts, func(c count) bool { return c.family == own.family && c.drops == own.drops && c.x == own.x })
	if at < 0 {
		m.counts = append(m.counts, own)
	} else {
		m.counts[at].top = max(m.counts[at].top, own.top)
	}
}

func (m *partialMeans) mark(p *plot.Plot) error {
	if len(m.rings) == 0 {
		return nil
	}
	rings, err := plotter.NewScatter(m.rings)
	if err != nil {
		return err
	}
	rings.GlyphStyle = draw.GlyphStyle{Color: color.Black, Radius: 5.5, Shape: draw.RingGlyph{}}
	var texts plotter.XYLabels
	for _, c := range m.counts {
		texts.XYs = append(texts.XYs, plotter.XY{X: c.x, Y: c.top})
		texts.Labels = append(texts.Labels, fmt.Sprintf("%d of %d", c.drops, m.networks))
	}
	labels, err := plotter.NewLabels(texts)
	if err != nil {
		return err
	}
	labels.Offset = vg.Point{Y: 7}
	for i := range labels.TextStyle {
		style := &labels.TextStyle[i]
		style.Font.Variant, style.Font.Size, style.XAlign = "Sans", 8, draw.XCenter
	}
	p.Add(rings, labels)
	p.Legend.Add("Leaves networks out", rings)
	return nil
}
