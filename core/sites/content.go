package sites

import (
	"errors"
	"strings"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/place"
	"github.com/cellwake/cellwake/core/sites/internal/table"
	"github.com/cellwake/cellwake/core/sites/internal/traffic"
)

// IsTraffic tells traffic from places, for a file that came with no role. What the file declares goes first:
// places, by its format or titles, and then counts at times. Otherwise it is traffic only if that
// is suggested, as by its name, and it does not read as places alone. The only error is [ErrLeanBuild].
func IsTraffic(file File, suggested bool) (bool, error) {
	source := table.Source{Name: file.Name, Data: file.Data}
	places := &place.List{Source: source, Kind: scenario.AP, Limit: scenario.MaxAPs}
	placesErr := places.Read()
	if errors.Is(placesErr, ErrLeanBuild) {
		return false, ErrLeanBuild
	}
	switch {
	case places.DeclaresPlaces():
		return false, nil
	case traffic.Declares(source):
		return true, nil
	case !suggested:
		return false, nil
	case placesErr != nil:
		return true, nil
	}
	_, _, err := (&traffic.File{Source: source}).Read()
	return err == nil, nil
}

// IsChannel tells a channel from places and traffic, for a file that came with no role. It is one if it holds arrays,
// or is a bare matrix of what can only be gains, or of any numbers if that is suggested, as by its name.
func IsChannel(file File, suggested bool) (bool, error) {
	if HoldsArrays(file.Data) {
		return true, nil
	}
	source := table.Source{Name: file.Name, Data: file.Data}
	if err := source.Open(func(string) int { return 0 }, 0); errors.Is(err, ErrLeanBuild) {
		return false, err
	}
	t := table.FindByShape(source.Text, table.IsNumber)
	if t == nil || table.LooksLikeJSON(source.Text) || table.LooksLikeXML(source.Text) {
		return false, nil
	}
	t.TakeSample(100)
	gains := 0
	for c := range t.Width() {
		if t.Share(c, func(cell string) bool {
			value, err := table.Decimal(cell)
			return err == nil && (value <= -20 && value >= -250 || value >= 0 && value < 1e-3) || strings.EqualFold(cell, "-inf")
		}) == 1 {
			gains++
		}
	}
	// Two columns could be degrees south and west, and a survey has two of places beside its levels.
	return gains >= max(3, t.Width()-1) && (gains == t.Width() || t.IsIndex(0) || !t.Mostly(0, table.IsNumber)) || suggested && len(t.Titles) == 0, nil
}
