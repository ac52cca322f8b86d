package input

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the known name that a misspelt one most likely means.
func Nearest(typed string, known []string) string {
	typed = strings.ToLower(Clip(typed))
	distance := func(candidate string) int {
		// A name without its unit ("noise_dl") is nearer than its letters say.
		if len(typed) > 2 && strings.HasPrefix(candidate, typed) {
			return 1
		}
		return 2 * levenshtein.ComputeDistance(typed, candidate)
	}
	return slices.MinFunc(known, func(a, b string) int { return distance(a) - distance(b) })
}
