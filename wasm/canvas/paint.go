//go:build js && wasm

package main

import (
	_ "embed"
	"image/color"
	"math"
	"slices"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/cellwake/cellwake/wasm/internal/scene"
)

//go:embed shapes.kage
var shaderSource []byte

// shapesPerCall keeps the indices within 16 bits.
const shapesPerCall = 1 << 14

type painter struct {
	// palette has the red, green and blue of each ink, from 0 to 1.
	palette  map[scene.Ink][3]float64
	shader   *ebiten.Shader
	vertices []ebiten.Vertex
	indices  []uint16
}

func newPainter() (*painter, error) {
	shader, err := ebiten.NewShader(shaderSource)
	p := &painter{shader: shader}
	for quad := range uint16(shapesPerCall) {
		p.indices = append(p.indices, 4*quad, 4*quad+1, 4*quad+2, 4*quad+1, 4*quad+3, 4*quad+2)
	}
	return p, err
}

func (p *painter) clear(screen ebiten.FinalScreen) {
	ground := p.palette["ground"]
	level := func(value float64) uint8 { return uint8(value*255 + 0.5) }
	screen.Fill(color.RGBA{level(ground[0]), level(ground[1]), level(ground[2]), 255})
}

func (p *painter) paint(screen ebiten.FinalScreen, shapes []scene.Shape) {
	for batch := range slices.Chunk(shapes, shapesPerCall) {
		p.vertices = p.vertices[:0]
		for i := range batch {
			p.addQuad(&batch[i])
		}
		screen.DrawTrianglesShader(p.vertices, p.indices[:6*len(batch)], p.shader, nil)
	}
}

func (p *painter) addQuad(shape *scene.Shape) {
	// A triangle's corners reach 1.1 radii, and a pixel more is for smoothing.
	halfHeight := 1.1*shape.Radius + shape.Stroke + 1
	halfWidth, third := halfHeight, shape.Stroke
	x, y, cos, sin := shape.At[0], shape.At[1], 1.0, 0.0
	if shape.Form == scene.Line {
		dx, dy := shape.To[0]-x, shape.To[1]-y
		length := math.Sqrt(dx*dx + dy*dy)
		if length > 0 {
			cos, sin = dx/length, dy/length
		}
		x, y, halfWidth, third = x+dx/2, y+dy/2, halfWidth+length/2, length/2
	}
	alpha, colour := shape.Opacity, p.palette[shape.Ink]
	vertex := ebiten.Vertex{
		ColorR: float32(colour[0] * alpha), ColorG: float32(colour[1] * alpha),
		ColorB: float32(colour[2] * alpha), ColorA: float32(alpha),
		Custom0: float32(shape.Form), Custom1: float32(shape.Radius), Custom2: float32(third), Custom3: float32(shape.Dash),
	}
	for _, corner := range [4][2]float64{{-1, -1}, {1, -1}, {-1, 1}, {1, 1}} {
		u, v := corner[0]*halfWidth, corner[1]*halfHeight
		vertex.SrcX, vertex.SrcY = float32(u), float32(v)
		vertex.DstX, vertex.DstY = float32(x+u*cos-v*sin), float32(y+u*sin+v*cos)
		p.vertices = append(p.vertices, vertex)
	}
}
