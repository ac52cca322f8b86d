package channel

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/array"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

func cellView(a *array.Array, known sizes) *view {
	if a.IsComplex {
		return viewOf(a, "yx", known)
	} else if len(a.Shape) < 3 {
		return nil
	}
	return firstView(a, known, "yxc", "cyx")
}

// cellCandidates does not trust a name: the corners of a grid make a parallelogram.
func (f *File) cellCandidates() []*array.Array {
	return slices.DeleteFunc(f.candidates("cells"), func(a *array.Array) bool {
		v := cellView(a, nil)
		if v == nil || v.Load() != nil || f.isAssigned(a) {
			return !f.isAssigned(a)
		}
		corner := func(offset int) complex128 { return complex(v.point(offset)) }
		east, north := (v.sizes['x']-1)*v.strides['x'], (v.sizes['y']-1)*v.strides['y']
		first, last := corner(0), corner(east+north)
		return !(cmplx.Abs(first+last-corner(east)-corner(north)) < cmplx.Abs(last-first)/1e3)
	})
}

func (f *File) holdsMap() bool {
	if f.order != "" {
		return strings.Contains(f.order, "x")
	}
	return slices.ContainsFunc(f.cellCandidates(), func(a *array.Array) bool { return !a.IsComplex || f.isAssigned(a) })
}

// readMap makes a survey of a grid of gains for each transmitter.
func (f *File) readMap() error {
	cells, err := f.one("cells", "cells' centres", f.cellCandidates(), func(a *array.Array) *view { return cellView(a, nil) })
	if err != nil || cells == nil {
		return cmp.Or(err, errors.New("a radio map needs its cells' centres, as rows×columns×2 or ×3: save them as cell_centers, or choose the array for cells=NAME"))
	}
	grid := sizes{'y': cells.sizes['y'], 'x': cells.sizes['x'], 'l': len(f.APs)}
	orders := []string{"lyx", "yxl", "lxy", "xyl", "yx"}
	if f.order != "" {
		orders = []string{f.order}
	}
	candidates := f.candidates("gain")
	// Sionna saves the received power and the SINR beside the gains.
	if plain := slices.DeleteFunc(slices.Clone(candidates), func(a *array.Array) bool { return !strings.Contains(plainName(a), "gain") }); len(plain) > 0 {
		candidates = plain
	} else if len(candidates) == 0 {
		candidates = f.where(func(a *array.Array) bool { return a != cells.Array })
	}
	v, err := f.one("gain", "gains", candidates, func(a *array.Array) *view {
		if a.IsComplex {
			return nil
		}
		return firstView(a, grid, orders...)
	})
	if err != nil || v == nil {
		return cmp.Or(err, fmt.Errorf("none of %s is a grid of gains for each AP over the cells of %s", listed(candidates), cells))
	}
	g := &gains{view: v}
	if err := f.settleUnit(g); err != nil {
		return err
	} else if g.isZeroPerfect() && v.Has(func(z complex128) bool { return z == 0 }) {
		return fmt.Errorf("%s %w", v.Array, errPerfectLink)
	}
	f.Taken["gain"], f.Taken["cells"], f.Taken["unit"], f.Taken["axes"] = g.Name, cells.Name, string(g.unit), g.axes()
	if err := f.findTransmitters(max(1, v.sizes['l'])); err != nil {
		return err
	}
	gainsDB, aps := f.sampleCells(g, cells), f.aps.places(0)
	err = f.PlacesUnit.ToMetres(f.cells, aps)
	f.APs, f.Survey = append(aps, f.APs...), &scenario.Survey{GainDB: gainsDB}
	for _, cell := range f.cells {
		f.Survey.Places = append(f.Survey.Places, scenario.Point{X: cell.X, Y: cell.Y})
	}
	f.Took = fmt.Sprintf("took a radio map from %s, in the unit %s and with the axes %s; its cells in %s from %s: a survey of %s at %s",
		g, g.unit, g.axes(), f.PlacesUnit, cells.Name, table.Counted(len(f.APs), "AP"), table.Counted(len(f.cells), "place"))
	return err
}

// findTransmitters takes the one array of the right shape, under any name.
func (f *File) findTransmitters(count int) error {
	if count > scenario.MaxAPs {
		return fmt.Errorf("the map has %d transmitters, which is over the limit of %d", count, scenario.MaxAPs)
	} else if f.APs != nil {
		return nil
	}
	fit := func(a *array.Array) *view { return placeView(a, "l", sizes{'l': count, 's': 1}) }
	aps, err := f.one("aps", "transmitters' places", f.candidates("aps"), fit)
	if aps == nil && err == nil {
		aps, err = f.one("aps", "transmitters' places", f.where(func(a *array.Array) bool { return !f.took(a) }), fit)
	}
	if err != nil || aps == nil {
		return cmp.Or(err, fmt.Errorf("a radio map needs its transmitters' places: save them as tx_positions (%d×3), or import a file of APs beside it", count))
	}
	f.aps, f.Taken["aps"] = aps, aps.Name
	return aps.settleSquare(f, 'l', nil)
}

// sampleCells keeps as many cells as a survey allows, and returns each transmitter's gains at them.
func (f *File) sampleCells(g *gains, cells *view) [][]float64 {
	aps, rows, columns := max(1, g.sizes['l']), g.sizes['y'], g.sizes['x']
	mostPlaces, atCell := min(scenario.MaxSurveyPlaces, scenario.MaxSurveyValues/aps), make([]float64, aps)
	for stride := 1; ; stride++ {
		gainsDB, dark := make([][]float64, aps), 0
		f.cells = nil
		for y := 0; y < rows && len(f.cells) <= mostPlaces; y += stride {
			for x := 0; x < columns; x += stride {
				for l := range atCell {
					gainDB := g.unit.toDB(g.Real(l*g.strides['l']+y*g.strides['y']+x*g.strides['x']), f.NoiseDBm)
					atCell[l] = math.Round(gainDB*1e3) / 1e3 // so that the largest survey still fits in a file
				}
				if math.IsInf(slices.Max(atCell), -1) {
					dark++
					continue
				}
				east, north := cells.point(y*cells.strides['y'] + x*cells.strides['x'])
				f.cells = append(f.cells, scenario.Node{X: east, Y: north})
				for l, gainDB := range atCell {
					gainsDB[l] = append(gainsDB[l], gainDB)
				}
			}
		}
		if len(f.cells) > mostPlaces {
			continue
		}
		if stride > 1 {
			f.Note("its %d cells are over the limit of %d for so many APs, so it was thinned to one cell in %d each way", rows*columns, mostPlaces, stride)
		}
		if dark > 0 {
			f.Note("left out %s that no transmitter reaches, so that no user is drawn there", table.Counted(dark, "cell"))
		}
		return gainsDB
	}
}
