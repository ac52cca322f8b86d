// Package survey reads the levels that were measured at places: a column for each AP, or a row for each reading.
package survey

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/place"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// Reader is the [place.RowReader] of a survey.
type Reader struct {
	// APs loses those of which the survey says nothing.
	APs *place.List
	// TxDBm is the transmit power of the APs whose file gives none.
	TxDBm float64
	// NotHeard are marks beside the usual ones.
	NotHeard []string

	list         *place.List
	directories  []*directory
	txDBm        []float64
	powersPhrase string
	placeAt      map[scenario.Point]int
	// levels has one for each place and AP, place by place.
	levels  []level
	repeats int
	// How many cells were taken for "not heard", by the usual marks or by those given.
	usualMarks, givenMarks int
	markValues             table.Values
}

// level is the readings of one AP at one place.
type level struct {
	lastDBm, milliwatts float64
	heard               int
}

// form is how a table holds its levels.
type form struct {
	// levelAt has each AP's column. In a table with a row for each reading they are all one, and nameAt tells the AP.
	levelAt []int
	nameAt  int
	apOf    map[string]int
}

// BestFit is that of a table which names every AP.
func (r *Reader) BestFit() int { return len(r.APs.Sites) }

// Fit counts the APs that a table has levels of.
func (r *Reader) Fit(t *table.Table) int {
	_, matches := r.bestDirectory(t.Titles)
	if slices.ContainsFunc(t.Titles, isLevelTitle) {
		t.TakeSample(len(r.APs.Sites) * 8)
		for c := range t.Width() {
			var names []string
			for _, record := range t.Sample {
				names = append(names, table.Cell(record, c))
			}
			_, found := r.bestDirectory(names)
			matches = max(matches, found)
		}
	}
	return matches
}

// Claims keeps an AP called "East" or "Floor 2" from being taken for a coordinate.
func (r *Reader) Claims(titles []string) (columns []int) {
	d, _ := r.bestDirectory(titles)
	for c, title := range titles {
		aps, _ := d.find(title)
		if name := joined(nameParts(title)); aps != nil && name != "x" && name != "y" {
			columns = append(columns, c)
		}
	}
	return columns
}

// Begin matches the table with the APs.
func (r *Reader) Begin(rows *place.Rows) (place.RowTaker, error) {
	r.list, r.placeAt = rows.List, map[scenario.Point]int{}
	f, err := r.findLong(rows)
	if f == nil && err == nil {
		f, err = r.findWide(rows)
	}
	if err == nil {
		err = r.findPowers()
	}
	if err == nil {
		err = refuseFloors(rows, append(f.levelAt, f.nameAt))
	}
	if err != nil {
		return nil, err
	}
	hasFix := fixTest(rows)
	return func(record []string, s place.Site) error {
		if !hasFix(record, s) {
			return r.list.Skipped.Add("row", "with no position fix", s.Line)
		}
		levels, err := r.levelsAt(s)
		if levels == nil {
			return err
		}
		first, end := 0, len(levels)
		if f.nameAt != table.None {
			ap, isKnown := f.apOf[table.Cell(record, f.nameAt)]
			if first, end = ap, ap+1; !isKnown || ap == table.None {
				return r.list.Skipped.Add("reading", "of no AP in the list", s.Line)
			}
		}
		repeats := 0
		for ap := first; ap < end; ap++ {
			dBm, heard, err := r.readLevel(table.Cell(record, f.levelAt[ap]), r.txDBm[ap])
			if err != nil {
				return fmt.Errorf("%s: %w", rows.Title(f.levelAt[ap]), err)
			} else if at := &levels[ap]; heard {
				repeats = max(repeats, min(1, at.heard))
				*at = level{dBm, at.milliwatts + math.Exp(dBm*math.Ln10/10), at.heard + 1}
			}
		}
		r.repeats += repeats
		return nil
	}, nil
}

// levelsAt returns a place's levels, by AP, or nil if the place is left out.
func (r *Reader) levelsAt(s place.Site) ([]level, error) {
	aps, point := len(r.APs.Sites), scenario.Point{X: s.X, Y: s.Y}
	at, known := r.placeAt[point]
	if !known {
		at = len(r.list.Sites)
		if err := r.list.Add(s); err != nil || len(r.list.Sites) == at {
			return nil, err
		}
		if at >= scenario.MaxSurveyPlaces || (at+1)*aps > scenario.MaxSurveyValues {
			return nil, fmt.Errorf("with %s the survey is over the limit of %d places, or of %d values (APs times places)", table.Counted(aps, "AP"), scenario.MaxSurveyPlaces, scenario.MaxSurveyValues)
		}
		r.placeAt[point], r.levels = at, append(r.levels, make([]level, aps)...)
	}
	return r.levels[at*aps:][:aps], nil
}

// Finish returns the survey, once the places are in metres.
func (r *Reader) Finish() (*scenario.Survey, error) {
	aps := len(r.APs.Sites)
	survey := &scenario.Survey{GainDB: make([][]float64, aps)}
	for _, s := range r.list.Sites {
		survey.Places = append(survey.Places, scenario.Point{X: s.X, Y: s.Y})
	}
	rounded := func(db float64) float64 { return math.Round(db*1e7) / 1e7 }
	var heard []float64
	for i, at := range r.levels {
		dBm := math.Inf(-1)
		if at.heard > 0 {
			if dBm = at.lastDBm; at.heard > 1 {
				dBm = 10 * math.Log10(at.milliwatts/float64(at.heard))
			}
			dBm = rounded(dBm)
			heard = append(heard, dBm)
		}
		survey.GainDB[i%aps] = append(survey.GainDB[i%aps], rounded(dBm-r.txDBm[i%aps]))
	}
	if len(heard) == 0 {
		return nil, errors.New("no AP is heard at any place")
	}
	slices.Sort(heard)
	if err := refuseLinear(heard, slices.Max(r.txDBm)); err != nil {
		return nil, err
	}
	r.list.Note("%d of %d levels are heard; gains are levels less %s", len(heard), len(r.levels), r.powersPhrase)
	if r.repeats > 0 {
		r.list.Note("%s repeat a place, whose heard levels were averaged in watts", table.Counted(r.repeats, "row"))
	}
	r.noteMarks(heard)
	r.noteFarAPs()
	return survey, nil
}
