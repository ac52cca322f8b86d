package scene

import (
	"math"
	"strconv"
)

// SVG returns the markup of some shapes, as the canvas's shader draws them. Inks are CSS variables, and a glow
// needs the document's gradient #glow. Shapes that follow each other in one style share a path.
func SVG(shapes []Shape) string {
	var markup, path pen
	var style string
	flush := func() {
		if len(path) > 0 {
			markup.put(`<path d="` + string(path) + `" ` + style + "/>")
		}
		path = path[:0]
	}
	for _, shape := range shapes {
		// One gradient would span the whole of a shared path.
		if next := styleOf(shape); next != style || shape.Form == Glow {
			flush()
			style = next
		}
		path.trace(shape)
	}
	flush()
	return `<g fill="none" stroke-linecap="round">` + string(markup) + "</g>"
}

type pen []byte

// put writes a word and then some pixels, to a tenth.
func (p *pen) put(word string, pixels ...float64) {
	*p = append(*p, word...)
	for i, number := range pixels {
		if i > 0 {
			*p = append(*p, ' ')
		}
		*p = append(*p, rounded(number, 10)...)
	}
}

func rounded(number, parts float64) string {
	return strconv.FormatFloat(math.Round(parts*number)/parts+0, 'f', -1, 64)
}

func (p *pen) trace(shape Shape) {
	x, y, r := shape.At[0], shape.At[1], shape.Radius
	switch {
	case shape.Form == Line:
		p.put("M", x, y, shape.To[0], shape.To[1])
	case shape.Form == Triangle:
		half := 0.55 * math.Sqrt(3) * r
		p.put("M", x, y-1.1*r)
		p.put("l", half, 1.65*r, -2*half, 0)
		p.put("z")
	case shape.Form == Square:
		side, corner := 1.4*r, 0.3*r
		p.put("M", x-side/2, y-r)
		for _, way := range []Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
			p.put("l", side*way[0], side*way[1])
			p.put("a", corner, corner, 0, 0, 1, corner*(way[0]-way[1]), corner*(way[0]+way[1]))
		}
		p.put("z")
	case shape.Form == Arc: // in two halves, so that neither is the long way round
		p.put("M", x, y-r)
		for _, turn := range []float64{math.Pi * shape.Dash, 2 * math.Pi * shape.Dash} {
			p.put("A", r, r, 0, 0, 1, x+r*math.Sin(turn), y-r*math.Cos(turn))
		}
	default:
		p.put("M", x+r, y)
		p.put("a", r, r, 0, 1, 1, 0, -0.1) // all but a hair of the way round
		p.put("z")
	}
}

func styleOf(shape Shape) string {
	var style pen
	ink, width := "var(--"+string(shape.Ink)+")", shape.Stroke
	if shape.Form == Line {
		width = 2 * shape.Radius
	}
	switch {
	case shape.Form == Glow:
		style.put(`fill="url(#glow)"`)
	case width == 0:
		style.put(`fill="` + ink + `"`)
	default:
		style.put(`stroke="`+ink+`" stroke-width="`, width)
		if shape.Form != Arc && shape.Dash > 0 {
			style.put(`" stroke-dasharray="`, 0.6*shape.Dash, 0.4*shape.Dash)
			style.put(`" stroke-dashoffset="`, -0.2*shape.Dash)
		}
		if shape.Form == Arc || shape.Dash > 0 {
			style.put(`" stroke-linecap="butt`)
		}
		style.put(`"`)
	}
	if shape.Opacity < 1 {
		style.put(` opacity="` + rounded(shape.Opacity, 100) + `"`)
	}
	return string(style)
}
