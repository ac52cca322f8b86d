package channel

import (
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/scenario"
)

// Picture returns [Field.DBm] at each cell's centre, row by row. It reads the patterns and the path loss
// from tables, which is many times as quick, and good to 0.1 dB outside deep nulls. On a survey,
// a cell that is far from every surveyed place is NaN.
func (f *Field) Picture(g Grid) []float64 {
	watts, xs := make([]float64, g.Columns*g.Rows), make([]float64, g.Columns)
	for column := range xs {
		xs[column], _ = g.Centre(column, 0)
	}
	var places []int32
	if f.scenario.Survey != nil {
		places = nearestPlaces(f.scenario.Survey.Places, g)
	}
	loss, heightSquared := newPowerLaw(-f.scenario.PathLossExponent/2, fromDB(-f.scenario.PathLoss1mDB)), f.scenario.APHeightM*f.scenario.APHeightM
	// A linear array's pattern depends on the sine of the angle alone.
	half := 16 + 12*f.scenario.Antennas
	pattern := make([]float64, 2*half+2)
	for i := range f.sources {
		s := &f.sources[i]
		for j := range pattern {
			pattern[j] = f.patternW(s, math.Asin(min(1, float64(j-half)/float64(half))))
		}
		surveyed := f.surveyedGains(s.ap, places)
		for row := range g.Rows {
			_, y := g.Centre(0, row)
			dy, out := y-s.at.Y, watts[row*g.Columns:][:len(xs)]
			north, centre := dy*float64(half), float64(half)
			for column, x := range xs {
				squared := (x-s.at.X)*(x-s.at.X) + dy*dy + 1e-18
				at := centre + north/math.Sqrt(squared)
				j := int(at)
				radiated := pattern[j] + (at-float64(j))*(pattern[j+1]-pattern[j])
				if surveyed != nil {
					out[column] += radiated * surveyed[row*g.Columns+column]
					continue
				}
				if squared += heightSquared; squared < 1 {
					squared = 1
				}
				bits := math.Float64bits(squared)
				out[column] += radiated * loss.ofExponent[bits>>52&0x7f] * loss.ofMantissa[bits>>(52-mantissaBits)&(1<<mantissaBits-1)]
			}
		}
	}
	for cell, w := range watts {
		if bits := math.Float64bits(w); places != nil && places[cell] < 0 {
			watts[cell] = math.NaN()
		} else if w < 1e-33 {
			watts[cell] = silenceDBm
		} else {
			watts[cell] = 30 + float64(int(bits>>52)-1023)*(10*math.Ln2/math.Ln10) + mantissaDB[bits>>(52-mantissaBits)&(1<<mantissaBits-1)]
		}
	}
	return watts
}

// surveyedGains returns an AP's gain at each cell, or nil with no survey.
func (f *Field) surveyedGains(ap int, places []int32) []float64 {
	if places == nil {
		return nil
	}
	gains, ofPlace := make([]float64, len(places)), make([]float64, len(f.scenario.Survey.Places))
	for cell, place := range places {
		if place < 0 {
			continue
		}
		if ofPlace[place] == 0 {
			ofPlace[place] = fromDB(max(f.scenario.Survey.GainDB[ap][place], f.unheardDB))
		}
		gains[cell] = ofPlace[place]
	}
	return gains
}

const mantissaBits = 8

// mantissa is the middle of the values whose leading bits are i.
func mantissa(i int) float64 { return 1 + (float64(i)+0.5)/(1<<mantissaBits) }

var mantissaDB = func() (table [1 << mantissaBits]float64) {
	for i := range table {
		table[i] = 10 * math.Log10(mantissa(i))
	}
	return table
}()

// powerLaw is factor·x^exponent for x from 1 to 2¹²⁷, by the bits of x.
type powerLaw struct {
	ofExponent [128]float64
	ofMantissa [1 << mantissaBits]float64
}

func newPowerLaw(exponent, factor float64) (p powerLaw) {
	for e := range p.ofExponent {
		p.ofExponent[(e+1023)&0x7f] = factor * math.Exp2(float64(e)*exponent)
	}
	for i, db := range mantissaDB {
		p.ofMantissa[i] = fromDB(db * exponent)
	}
	return p
}

// nearestPlaces returns each cell's nearest place, or −1 if none is within twice their mean spacing.
// Each place claims the cells around it, so the work grows with the cells and not with cells times places.
func nearestPlaces(places []scenario.Point, g Grid) []int32 {
	low, high := places[0], places[0]
	for _, p := range places {
		low, high = scenario.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, scenario.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	width, height, count := high.X-low.X, high.Y-low.Y, float64(len(places))
	cellX, cellY := g.Width/float64(g.Columns), g.Height/float64(g.Rows)
	reach := max(2*math.Sqrt(width*height/count), 2*max(width, height)/count, cellX, cellY)
	nearest, least := slices.Repeat([]int32{-1}, g.Columns*g.Rows), slices.Repeat([]float64{reach * reach}, g.Columns*g.Rows)
	span := func(at, size float64, cells int) (from, to int) {
		return int(max(0, min((at-reach)/size, float64(cells)))), int(max(0, min((at+reach)/size+1, float64(cells))))
	}
	for i, p := range places {
		firstColumn, lastColumn := span(p.X-g.X, cellX, g.Columns)
		for row, lastRow := span(p.Y-g.Y, cellY, g.Rows); row < lastRow; row++ {
			for column := firstColumn; column < lastColumn; column++ {
				x, y := g.Centre(column, row)
				if cell, squared := row*g.Columns+column, (x-p.X)*(x-p.X)+(y-p.Y)*(y-p.Y); squared < least[cell] {
					nearest[cell], least[cell] = int32(i), squared
				}
			}
		}
	}
	return nearest
}
