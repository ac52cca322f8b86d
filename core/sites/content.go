package sites

import (
	"errors"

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
