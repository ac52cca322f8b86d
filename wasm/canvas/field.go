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
	cells := next.Image()
	if f.image != nil && f.image.Bounds() != cells.Rect {
		f.image.Deallocate()
		f.image = nil
	}
	if f.image == nil {
		f.image = ebiten.NewImageWithOptions(cells.Rect, &ebiten.NewImageOptions{Unmanaged: true})
	}
	colours := image.NewRGBA(image.Rect(0, 0, len(cells.Palette), 1))
	for level, colour := range cells.Palette {
		colours.Set(level, 0, colour)
	}
	pixels := make([]byte, 4*len(cells.Pix))
	for cell, level := range cells.Pix {
		*(*[4]byte)(pixels[4*cell:]) = [4]byte(colours.Pix[4*int(level):])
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
