//go:build js && wasm

// Command canvas draws the map. It is the only package that imports ebiten.
//
// It keeps no clock and reads no input. The page, through the global "host" that
// www/src/map/ebiten-host.ts provides, says what to show and grants each frame.
package main

import (
	"encoding/json"
	"image"
	"syscall/js"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/cellwake/cellwake/wasm/internal/scene"
)

type game struct {
	host    js.Value
	scene   scene.Scene
	painter *painter
	fields  fields
}

func main() {
	g := &game{host: js.Global().Get("host")}
	ebiten.SetTPS(ebiten.SyncWithFPS)
	ebiten.SetScreenClearedEveryFrame(false) // Draw fills it
	err := ebiten.RunGameWithOptions(g, &ebiten.RunGameOptions{InitUnfocused: true, DisableHiDPI: true})
	if err != nil {
		g.host.Call("fail", err.Error())
	}
}

// Update takes whatever the page has changed since the last frame.
func (g *game) Update() (err error) {
	if g.painter == nil {
		if g.painter, err = newPainter(); err != nil {
			return err
		}
	}
	var replay *scene.Replay
	var field *scene.Field
	for name, into := range map[string]any{"replay": &replay, "field": &field, "layout": &g.scene.Layout, "ground": &g.scene.Ground, "live": &g.scene.Live} {
		if text := g.host.Call("take", name); text.Truthy() {
			if err := json.Unmarshal([]byte(text.String()), into); err != nil {
				return err
			}
		}
	}
	if field != nil {
		g.fields.take(*field)
	}
	if replay != nil {
		g.scene.Tell(*replay)
	}
	return nil
}

// Draw only marks the offscreen image as changed, or ebiten would skip the frame.
func (g *game) Draw(offscreen *ebiten.Image) {
	offscreen.SubImage(image.Rect(0, 0, 1, 1)).(*ebiten.Image).Clear()
}

// DrawFinalScreen paints straight onto the canvas, which spares a copy of every pixel.
func (g *game) DrawFinalScreen(screen ebiten.FinalScreen, _ *ebiten.Image, _ ebiten.GeoM) {
	g.host.Call("beginDraw")
	shapes := g.scene.Shapes(g.host.Get("step").Int(), g.host.Get("progress").Float())
	fill(screen, g.scene.Layout.Palette.Ground)
	g.fields.draw(screen, &g.scene.Layout, g.host.Get("fieldFade").Float())
	g.painter.paint(screen, shapes)
	g.host.Call("endDraw")
}

func (g *game) Layout(width, height int) (int, int) { return width, height }
