package service

import drawn "github.com/cellwake/cellwake/wasm/internal/scene"

type pictureArguments struct {
	Drawing drawn.Scene `json:"drawing"`
	// Progress runs from 0 to 1 through the step.
	Progress float64 `json:"progress"`
}

// picture returns the map as SVG markup. It needs no network, so it never waits for a solve.
func picture(_ *call, a pictureArguments) (string, error) {
	return drawn.SVG(a.Drawing.Shapes(a.Progress)), nil
}
