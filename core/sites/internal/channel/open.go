// Package channel finds what a file's arrays mean: gains, covariances and places for one setup or many,
// a radio map, or the statistics b and v. It goes by names and shapes, and never guesses between two readings.
package channel

import (
	"bytes"
	"errors"
	"path"
	"strings"

	"github.com/cellwake/cellwake/core/sites/internal/array"
	"github.com/cellwake/cellwake/core/sites/internal/array/matfile"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

const (
	saveInMATLAB = `save("channel.mat", "-v7")`
	saveInPython = `numpy.savez("channel.npz", beta=beta)`
)

var errPickled = errors.New("it holds pickled Python objects, which are never opened, since they can run any code: save plain arrays, as with " + saveInPython)

// otherFormats are known by how they start.
var otherFormats = []struct{ start, refusal string }{
	{"MATLAB 7.3", "it is a MAT-file of version 7.3, which is HDF5: in MATLAB, load it and " + saveInMATLAB},
	{"\x89HDF", "it is HDF5 or NetCDF-4: load its arrays, and save them with " + saveInPython + ", or in MATLAB or Octave with " + saveInMATLAB},
	{"CDF\x01", "it is NetCDF: load its arrays, and save them with " + saveInPython},
	{"CDF\x02", "it is NetCDF: load its arrays, and save them with " + saveInPython},
	{"CDF\x05", "it is NetCDF: load its arrays, and save them with " + saveInPython},
	{"# Created by Octave", "it is in Octave's text format: in Octave, load it and " + saveInMATLAB},
	{"# name: ", "it is in Octave's text format: in Octave, load it and " + saveInMATLAB},
	{"Octave-1-", "it is in Octave's binary format: in Octave, load it and " + saveInMATLAB},
	{"\x80\x02", errPickled.Error()}, {"\x80\x03", errPickled.Error()}, {"\x80\x04", errPickled.Error()}, {"\x80\x05", errPickled.Error()},
}

// arraysOf returns a file's arrays. A bare one is named as the file is.
func arraysOf(source *table.Source) ([]*array.Array, error) {
	data, base := source.Data, path.Base(strings.ReplaceAll(source.Name, `\`, "/"))
	stem := strings.TrimSuffix(base, path.Ext(base))
	for _, other := range otherFormats {
		if bytes.HasPrefix(data, []byte(other.start)) {
			return nil, errors.New(other.refusal)
		}
	}
	switch {
	case matfile.Is(data) || bytes.HasPrefix(data, []byte("MATLAB 5.0")):
		return matfile.Read(data)
	case bytes.HasPrefix(data, []byte(array.NPYMagic)):
		return array.ReadNPY(stem, data)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		if arrays, err := array.ReadNPZ(data); err != array.ErrNotNPZ {
			return arrays, err
		}
	}
	matrix, err := readMatrix(stem, source)
	if err != nil && path.Ext(base) == ".mat" && len(data) > 0 {
		err = errors.New("it is not a MAT-file of versions 5 to 7, or is damaged: load it and " + saveInMATLAB)
	}
	return []*array.Array{matrix}, err
}
