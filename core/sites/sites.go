// Package sites makes a scenario from files of real places: CSV or TSV in metres
// or degrees, GeoJSON, or another scenario. What it cannot read for certain it
// refuses, and what it leaves out it reports.
package sites

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/scenario"
)

// File is a file's bytes, and the name by which messages call it.
type File struct {
	Name string `json:"name"`
	Data []byte `json:"-"`
}

// Circle is a place in degrees and a radius around it.
type Circle struct {
	Lat     float64 `json:"lat"`
	Lon     float64 `json:"lon"`
	RadiusM float64 `json:"radius_m"`
}

// Request says what to import.
type Request struct {
	// Base gives the keys that the files do not. A scenario file given as APs replaces it.
	Base scenario.Scenario
	// Either file may be nil. Without Users, users are drawn over the APs' extent.
	APs, Users *File
	// Around, if set, keeps only the sites within it.
	Around *Circle
}

// CropError reports sites in degrees that are too many, or too far apart, for one
// scenario. A [Request] with Around can cut them down.
type CropError struct {
	message string
	// Sample holds some of the sites, each as latitude and longitude.
	Sample [][2]float64
	// Suggestion is a circle that holds a workable number of them.
	Suggestion Circle
}

func (e *CropError) Error() string { return e.message }

// Import returns the scenario, and notes on everything skipped or assumed.
func Import(r Request) (s scenario.Scenario, notes []string, err error) {
	if r.APs == nil && r.Users == nil {
		return s, nil, errors.New("there is no file to import")
	}
	if err := r.Around.validate(); err != nil {
		return s, nil, err
	}
	var lists []*siteList
	for _, list := range []*siteList{
		{kind: scenario.AP, limit: scenario.MaxAPs, file: r.APs, around: r.Around},
		{kind: scenario.User, limit: scenario.MaxUsers, file: r.Users, around: r.Around},
	} {
		if list.file == nil {
			continue
		}
		if err := list.read(); err != nil {
			return s, nil, fmt.Errorf("%s: %w", list.file.Name, err)
		}
		for _, note := range list.notes {
			notes = append(notes, list.file.Name+": "+note)
		}
		lists = append(lists, list)
	}

	first, last := lists[0], lists[len(lists)-1]
	switch {
	case first.inDegrees != last.inDegrees:
		return s, nil, fmt.Errorf("%s and %s must both be in degrees or both in metres", first.file.Name, last.file.Name)
	case first.inDegrees && r.APs == nil:
		return s, nil, fmt.Errorf("%s is in degrees, so it needs a file of APs in degrees beside it", first.file.Name)
	case first.inDegrees:
		if err := project(lists); err != nil {
			return s, nil, err
		}
	}
	s, note := assemble(r.Base, lists)
	if note != "" {
		notes = append(notes, note)
	}
	return s, notes, s.Validate()
}

func (c *Circle) validate() error {
	if c == nil {
		return nil
	}
	if err := checkDegrees(c.Lat, c.Lon); err != nil {
		return fmt.Errorf("around: %w", err)
	}
	if !(c.RadiusM > 0 && c.RadiusM <= farthestM) {
		return fmt.Errorf("radius must be a number of metres above 0, up to %.0f, not %g", farthestM, c.RadiusM)
	}
	return nil
}

func assemble(s scenario.Scenario, lists []*siteList) (_ scenario.Scenario, note string) {
	for _, list := range lists {
		switch {
		case list.kind == scenario.User:
			s.Users, s.ShadowingDB = scenario.Nodes{List: list.nodes()}, nil
		case list.scenario != nil:
			s = *list.scenario
		default:
			s.APs, s.Users, s.ShadowingDB = scenario.Nodes{List: list.nodes()}, scenario.Nodes{Count: s.Users.Len()}, nil
			region := extent(s.APs.List)
			if region.Width < 1 && region.Height < 1 {
				const side = 100
				region = scenario.Region{X: region.X - side/2, Y: region.Y - side/2, Width: side, Height: side}
				note = fmt.Sprintf("the APs are all on one spot, so new nodes are drawn in a square of %d m around it", side)
			}
			s.Region, s.AreaM = &region, math.Ceil(max(region.Width, region.Height))
		}
	}
	return s, note
}

func extent(nodes []scenario.Node) scenario.Region {
	xs, ys := make([]float64, len(nodes)), make([]float64, len(nodes))
	for i, node := range nodes {
		xs[i], ys[i] = node.X, node.Y
	}
	x, y := slices.Min(xs), slices.Min(ys)
	return scenario.Region{X: x, Y: y, Width: millimetres(slices.Max(xs) - x), Height: millimetres(slices.Max(ys) - y)}
}

func millimetres(metres float64) float64 { return math.Round(metres*1000) / 1000 }
