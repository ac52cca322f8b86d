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
	// lowest is the first colour of the ramp that the image was painted with; nil if it is out of date.
	lowest *scene.Colour
}

func (f *fieldLayer) draw(screen ebiten.FinalScreen, layout *scene.Layout, opacity float64) {
	ramp := layout.Palette.Field
	if len(f.Levels) == 0 || len(ramp) < 2 || opacity <= 0 {
		return
	}
	rows := len(f.Levels) / f.Columns
	if f.lowest == nil || *f.lowest != ramp[0] {
		if f.image != nil && (f.image.Bounds().Dx() != f.Columns || f.image.Bounds().Dy() != rows) {
			f.image.Deallocate()
			f.image = nil
		}
		if f.image == nil {
			f.image = ebiten.NewImageWithOptions(image.Rect(0, 0, f.Columns, rows), &ebiten.NewImageOptions{Unmanaged: true})
		}
		f.image.WritePixels(f.Pixels(ramp))
		f.lowest = new(ramp[0])
	}
	southWest, northEast := f.Corners(layout)
	options := &ebiten.DrawImageOptions{Filter: ebiten.FilterLinear}
	options.GeoM.Scale((northEast[0]-southWest[0])/float64(f.Columns), (northEast[1]-southWest[1])/float64(rows))
	options.GeoM.Translate(southWest[0], southWest[1])
	options.ColorScale.ScaleAlpha(float32(opacity))
	screen.DrawImage(f.image, options)
}

// fields fades from the field before to the present one.
type fields struct{ before, now fieldLayer }

func (f *fields) take(next scene.Field) {
	f.before, f.now = f.now, fieldLayer{Field: next, image: f.before.image}
}

func (f *fields) draw(screen ebiten.FinalScreen, layout *scene.Layout, fade float64) {
	if len(f.now.Levels) == 0 {
		f.before.draw(screen, layout, 1-fade)
	} else if fade < 1 {
		f.before.draw(screen, layout, 1)
	}
	f.now.draw(screen, layout, fade)
}
