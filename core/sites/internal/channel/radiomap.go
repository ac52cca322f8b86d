package channel

import (
	"cmp"
	"errors"
	"fmt"
	"math"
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

func (f *finder) holdsMap() bool {
	if f.order != "" {
		return strings.Contains(f.order, "x")
	}
	return f.named["cells"] != nil || slices.ContainsFunc(f.candidates("cells"), func(a *array.Array) bool { return len(a.Shape) == 3 && cellView(a, nil) != nil })
}

// readMap makes a survey of a grid of gains for each transmitter.
func (set *Set) readMap(f *finder) error {
	cells, err := f.one("cells", "cells' centres", f.candidates("cells"), func(a *array.Array) *view { return cellView(a, nil) })
	if err != nil || cells == nil {
		return cmp.Or(err, errors.New("a radio map needs its cells' centres, as rows×columns×2 or ×3: save them as cell_centers, or choose the array for cells=NAME"))
	}
	grid, orders := sizes{'y': cells.sizes['y'], 'x': cells.sizes['x']}, []string{"lyx", "yxl", "lxy", "xyl", "yx"}
	if set.options.APs != nil {
		grid['l'] = len(set.options.APs)
	}
	if f.order != "" {
		orders = []string{f.order}
	}
	others := func(taken ...*array.Array) []*array.Array {
		return f.where(func(a *array.Array) bool { return !slices.Contains(taken, a) })
	}
	candidates := f.candidates("gain")
	// Sionna saves the received power and the SINR beside the gains.
	if plain := slices.DeleteFunc(slices.Clone(candidates), func(a *array.Array) bool { return !strings.Contains(plainName(a), "gain") }); len(plain) > 0 {
		candidates = plain
	} else if len(candidates) == 0 {
		candidates = others(cells.Array)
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
	s, err := spreadOf(v.Array, v.Len(), v.Real)
	g := &gains{view: v, unit: f.unit, spread: s}
	if err == nil && g.unit == "" {
		g.unit, err = unitOf(v.Array, s, true)
	}
	if err = cmp.Or(err, g.refuseZeros(v.Len(), v.Real)); err != nil {
		return err
	}
	set.Taken = map[string]string{"gain": g.Name, "cells": cells.Name, "unit": string(g.unit), "axes": g.axes()}
	if err := set.findTransmitters(f, max(1, v.sizes['l']), others(cells.Array, v.Array)); err != nil {
		return err
	}
	set.survey = set.surveyOf(f, g, cells)
	set.Took = fmt.Sprintf("took a radio map from %s, in the unit %s and with the axes %s; its cells in metres from %s: a survey of %s at %s",
		g, g.unit, g.axes(), cells.Name, table.Counted(len(set.options.APs), "AP"), table.Counted(len(set.survey.Places), "place"))
	return nil
}

// findTransmitters takes the one array of the right shape, under any name.
func (set *Set) findTransmitters(f *finder, count int, others []*array.Array) error {
	if count > scenario.MaxAPs {
		return fmt.Errorf("the map has %d transmitters, which is over the limit of %d", count, scenario.MaxAPs)
	} else if set.options.APs != nil {
		return nil
	}
	fit := func(a *array.Array) *view { return placeView(a, "l", sizes{'l': count, 's': 1}) }
	aps, err := f.one("aps", "transmitters' places", f.candidates("aps"), fit)
	if aps == nil && err == nil {
		aps, err = f.one("aps", "transmitters' places", others, fit)
	}
	if err != nil || aps == nil {
		return cmp.Or(err, fmt.Errorf("a radio map needs its transmitters' places: save them as tx_positions (%d×3), or import a file of APs beside it", count))
	}
	if err := aps.settleSquare(f, 'l', nil); err != nil {
		return err
	}
	set.options.APs, set.Taken["aps"] = set.nodes(aps, nil, 'l', 0).List, aps.Name
	return nil
}

func (set *Set) surveyOf(f *finder, g *gains, cells *view) *scenario.Survey {
	aps, rows, columns := len(set.options.APs), g.sizes['y'], g.sizes['x']
	mostPlaces := min(scenario.MaxSurveyPlaces, scenario.MaxSurveyValues/aps)
	gainsDB := make([]float64, aps)
	for stride := 1; ; stride++ {
		survey, dark := &scenario.Survey{GainDB: make([][]float64, aps)}, 0
		for y := 0; y < rows && len(survey.Places) <= mostPlaces; y += stride {
			for x := 0; x < columns; x += stride {
				for l := range gainsDB {
					gainDB := g.unit.toDB(g.Real(l*g.strides['l']+y*g.strides['y']+x*g.strides['x']), set.noiseDBm)
					gainsDB[l] = math.Round(gainDB*1e3) / 1e3 // so that the largest survey still fits in a file
				}
				if math.IsInf(slices.Max(gainsDB), -1) {
					dark++
					continue
				}
				var p scenario.Point
				p.X, p.Y = cells.point(y*cells.strides['y'] + x*cells.strides['x'])
				survey.Places = append(survey.Places, p)
				for l, gainDB := range gainsDB {
					survey.GainDB[l] = append(survey.GainDB[l], gainDB)
				}
			}
		}
		if len(survey.Places) > mostPlaces {
			continue
		}
		if stride > 1 {
			f.note("its %d cells are over the limit of %d for so many APs, so it was thinned to one cell in %d each way", rows*columns, mostPlaces, stride)
		}
		if dark > 0 {
			f.note("left out %s that no transmitter reaches, so that no user is drawn there", table.Counted(dark, "cell"))
		}
		return survey
	}
}
