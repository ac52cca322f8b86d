//go:build js && wasm

// Command canvas draws the map. It is the only package that imports ebiten.
//
// It keeps no clock and reads no input. The page, through the global "host" that
// www/src/map/ebiten-host.ts provides, says what to show and grants each frame.
package main

import (
	"encoding/json"
	"errors"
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
	field, err := take[scene.Field](g.host, "field")
	if field != nil {
		g.fields.take(*field)
	}
	return errors.Join(err,
		replace(&g.painter.palette, g.host, "palette"), replace(&g.scene.Transition, g.host, "transition"),
		replace(&g.scene.Layout, g.host, "layout"), replace(&g.scene.Ground, g.host, "ground"),
		replace(&g.scene.Live, g.host, "live"))
}

// take returns one of the page's messages, or nil if that is as before.
func take[Message any](host js.Value, name string) (*Message, error) {
	text := host.Call("take", name)
	if !text.Truthy() {
		return nil, nil
	}
	message := new(Message)
	return message, json.Unmarshal([]byte(text.String()), message)
}

// replace reads into a new value, since a key that a message leaves out must not keep its old one.
func replace[Message any](held *Message, host js.Value, name string) error {
	message, err := take[Message](host, name)
	if message != nil {
		*held = *message
	}
	return err
}

// Draw only marks the offscreen image as changed, or ebiten would skip the frame.
func (g *game) Draw(offscreen *ebiten.Image) {
	offscreen.SubImage(image.Rect(0, 0, 1, 1)).(*ebiten.Image).Clear()
}

// DrawFinalScreen paints straight onto the canvas, which spares a copy of every pixel.
func (g *game) DrawFinalScreen(screen ebiten.FinalScreen, _ *ebiten.Image, _ ebiten.GeoM) {
	g.host.Call("beginDraw")
	shapes := g.scene.Shapes(g.host.Get("progress").Float())
	g.painter.clear(screen)
	g.fields.draw(screen, &g.scene.Layout, g.host.Get("fieldFade").Float())
	g.painter.paint(screen, shapes)
	g.host.Call("endDraw")
}

func (g *game) Layout(width, height int) (int, int) { return width, height }
