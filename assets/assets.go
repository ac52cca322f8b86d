// Package assets holds what the page and the command share.
package assets

import _ "embed" // for the presets

// Presets is a JSON list of the page's presets, each with an id, a title and the keys of its scenario.
//
//go:embed presets.json
var Presets string
