package service

import (
	"errors"

	"github.com/cellwake/cellwake/core/sites"
)

type importArguments struct {
	// Names go with the request's files: the APs' and the users'.
	Names  []string      `json:"names"`
	Around *sites.Circle `json:"around,omitempty"`
}

// imported is a scene, or what stands in its way.
type imported struct {
	Scene *scene `json:"scene,omitempty"`
	Error string `json:"error,omitempty"`
	Crop  *crop  `json:"crop,omitempty"`
}

// crop is what is needed to choose a part of a file with too many sites.
type crop struct {
	// Sample holds latitudes and longitudes.
	Sample     [][2]float64 `json:"sample"`
	Suggestion sites.Circle `json:"suggestion"`
}

func importFiles(c *call, arguments importArguments) (reply imported, err error) {
	file := func(i int) *sites.File {
		if i >= len(c.Files) || c.Files[i] == nil {
			return nil
		}
		return &sites.File{Name: arguments.Names[i], Data: c.Files[i]}
	}
	s, notes, err := sites.Import(sites.Request{Base: c.scenario, APs: file(0), Users: file(1), Around: arguments.Around})
	if tooMany, ok := errors.AsType[*sites.CropError](err); ok {
		reply.Crop = &crop{tooMany.Sample, tooMany.Suggestion}
	}
	if err != nil {
		reply.Error = err.Error()
		return reply, nil
	}
	reply.Scene, err = newScene(s, notes)
	return reply, err
}
