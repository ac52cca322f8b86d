package channel

import (
	"cmp"
	"fmt"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/array"
	"github.com/cellwake/cellwake/core/sites/internal/array/matfile"
	"github.com/cellwake/cellwake/core/sites/internal/place"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// File is a file of setups, a radio map, or statistics. Once read, it is safe for concurrent use.
type File struct {
	table.Source
	// APs and Users, if set, are the places from other files. PlacesUnit is that of this file's own.
	APs, Users []scenario.Node
	PlacesUnit place.Unit
	// NoiseDBm is for gains over the noise. The file's own replaces it.
	NoiseDBm float64
	// Given lists the keys that a person has set, which the file then need not make clear.
	Given []string
	// WantsStatistics asks for b and v, whatever else the file holds.
	WantsStatistics bool

	// Arrays is all that the file holds. Taken names those read, by role, and the gains' "unit" and "axes".
	Arrays []*array.Array
	Taken  map[string]string
	// Took says in one line what was taken. The source has the other notes.
	Took   string
	Stated map[string]Setting
	// Setups is 1 for a map or statistics.
	Setups int
	Survey *scenario.Survey
	// Statistics, if set, is b and v as JSON.
	Statistics string
	// IsOwn tells that a sweep wrote the file, and IsPlacedLast that only the last setup has places.
	IsOwn, IsPlacedLast bool

	// What a person has said: the arrays' roles, the gains' unit and order, and how many places the other files list.
	named map[string]*array.Array
	unit  unit
	order string
	known sizes

	gains                    *gains
	covariances, aps, users  *view
	cells                    []scenario.Node
	pilots                   *pilotList
	powersUnit               string
	isMATLAB, isNoiseInWatts bool
}

// Read finds the file's meaning. A person may name the array for any role, and give the gains' unit and axes.
func (f *File) Read(names map[string]string, unit string, axes []string) (err error) {
	f.Setups, f.Taken, f.Stated, f.isMATLAB = 1, map[string]string{}, map[string]Setting{}, matfile.Is(f.Data)
	f.known = sizes{'l': len(f.APs), 'k': len(f.Users)}
	if int64(len(f.Data)) > array.MaxBytes {
		return fmt.Errorf("the file is %w", array.ErrTooLarge)
	}
	if f.Arrays, err = arraysOf(&f.Source); err != nil {
		f.Arrays = nil
		return err
	}
	f.IsOwn = f.find("gain_db") != nil && f.find("target_se") != nil && len(f.like("plans")) > 0
	var unitErr, axesErr error
	f.unit, unitErr = parseUnit(unit)
	f.order, axesErr = parseAxes(axes)
	if err := cmp.Or(f.assign(names), unitErr, axesErr); err != nil {
		return err
	}
	read, keys := f.readSetups, Keys()
	if f.WantsStatistics {
		read, keys = f.readStatistics, nil
	} else if f.holdsStatistics() {
		read = f.readStatistics
	} else if f.holdsMap() {
		read = f.readMap
	}
	// The gains may be over the noise, and the other powers in the gains' unit.
	noises := min(2, len(keys))
	if err := f.readSettings(keys[:noises]); err != nil {
		return err
	} else if err := read(); err != nil {
		return err
	}
	return cmp.Or(f.readSettings(keys[noises:]), f.readPilots(), f.noteTheRest())
}
