// Package assets holds what the page and the command share.
package assets

import (
	_ "embed" // for the presets and the version
	"strings"
)

// Presets is a JSON list of the page's presets, each with an id, a title and the keys of its scenario.
//
//go:embed presets.json
var Presets string

//go:embed version.txt
var version string

// Version is the release's number. It is in a file, so that a build needs no git to know it.
func Version() string { return strings.TrimSpace(version) }
