//go:build js && wasm

package main

import (
	"image"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/cellwake/cellwake/wasm/internal/scene"
)

// fieldLayer is a coarse picture of the radio field, which is scaled up smoothly.
type fieldLayer struct {
	scene.Field
	image *ebiten.Image
}

// take reuses the layer's image if that has the size.
func (f *fieldLayer) take(next scene.Field) {
	if f.Field = next; len(next.Levels) == 0 {
		return
	}
	rows := next.NorthUp()
	bounds := image.Rect(0, 0, next.Columns, len(rows))
	if f.image != nil && f.image.Bounds() != bounds {
		f.image.Deallocate()
		f.image = nil
	}
	if f.image == nil {
		f.image = ebiten.NewImageWithOptions(bounds, &ebiten.NewImageOptions{Unmanaged: true})
	}
	colours := scene.FieldColours()
	for level, colour := range colours { // ebiten takes them multiplied by their opacity
		for c := range 3 {
			colours[level][c] = byte((int(colour[c])*int(colour[3]) + 127) / 255)
		}
	}
	pixels := make([]byte, 0, 4*len(next.Levels))
	for _, row := range rows {
		for _, level := range row {
			pixels = append(pixels, colours[level][:]...)
		}
	}
	f.image.WritePixels(pixels)
}

func (f *fieldLayer) draw(screen ebiten.FinalScreen, layout *scene.Layout, opacity float64) {
	if len(f.Levels) == 0 || opacity <= 0 {
		return
	}
	from, to := f.Corners(layout)
	size := f.image.Bounds().Size()
	options := &ebiten.DrawImageOptions{Filter: ebiten.FilterLinear}
	options.GeoM.Scale((to[0]-from[0])/float64(size.X), (to[1]-from[1])/float64(size.Y))
	options.GeoM.Translate(from[0], from[1])
	options.ColorScale.ScaleAlpha(float32(opacity))
	screen.DrawImage(f.image, options)
}

// fields fades from the field before to the present one.
type fields struct{ before, now fieldLayer }

func (f *fields) take(next scene.Field) {
	f.before, f.now = f.now, f.before
	f.now.take(next)
}

func (f *fields) draw(screen ebiten.FinalScreen, layout *scene.Layout, fade float64) {
	f.before.draw(screen, layout, 1-fade)
	f.now.draw(screen, layout, fade)
}
