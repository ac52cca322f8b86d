package sites

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
)

// surveyReader gathers the levels of a survey file, whose columns are titled with the APs' names.
type surveyReader struct {
	aps   *siteList
	txDBm float64
	// columns has one for each AP that is kept.
	columns []int
	placeAt map[scenario.Point]int
	// levels has one for each place and AP, place by place.
	levels  []level
	repeats int
}

// level is the readings of one AP at one place.
type level struct {
	firstDBm, milliwatts float64
	heard                int
}

// plainName reduces a name to what survives a trip through another tool: R turns
// "AP-1" into "AP.1", and people add "(dBm)".
func plainName(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return strings.Join(slices.DeleteFunc(words, func(w string) bool { return w == "dbm" || w == "rssi" || w == "rss" || w == "rsrp" }), "")
}

// labelled returns the APs by the plain form of one of their labels; by their names for none.
func (v *surveyReader) labelled(label int) map[string][]int {
	aps := map[string][]int{}
	for l, s := range v.aps.sites {
		if name := plainName(s.label(label)); name != "" {
			aps[name] = append(aps[name], l)
		}
	}
	return aps
}

// bestLabel returns the column of the APs' file that most titles repeat, which need not be called "name".
func (v *surveyReader) bestLabel(titles []string) (best int) {
	plain := make([]string, len(titles))
	for c, title := range titles {
		plain[c] = plainName(title)
	}
	best, most := none, 0
	for label := none; label < len(v.aps.sites[0].labels); label++ {
		aps, matches := v.labelled(label), 0
		for _, name := range plain {
			matches += min(1, len(aps[name]))
		}
		if matches > most {
			best, most = label, matches
		}
	}
	return best
}

// mask keeps an AP called "East" or "Floor 2" from being taken for a coordinate.
func (v *surveyReader) mask(t *table) {
	aps := v.labelled(v.bestLabel(t.titles))
	for c, title := range t.titles {
		if name := plainName(title); aps[name] != nil && name != "x" && name != "y" {
			t.headings[c] = heading{}
		}
	}
}

// match finds each AP's column. APs without one are left out: nothing is known of them.
func (v *surveyReader) match(r *placeReader) error {
	label := v.bestLabel(r.titles)
	aps, columnOf := v.labelled(label), map[int]int{}
	for c, title := range r.titles {
		found := aps[plainName(title)]
		if len(found) > 1 {
			found = slices.DeleteFunc(slices.Clone(found), func(l int) bool { return v.aps.sites[l].label(label) != strings.TrimSpace(title) })
			if len(found) != 1 {
				return fmt.Errorf("the column %s fits more than one AP in %s: give each AP a name of its own", r.title(c), v.aps.file.Name)
			}
		}
		if len(found) == 0 || slices.Contains(r.columns(), c) {
			continue
		}
		if other, taken := columnOf[found[0]]; taken {
			return fmt.Errorf("the columns %s and %s are for the same AP: remove one", r.title(other), r.title(c))
		}
		columnOf[found[0]] = c
	}
	var kept []site
	var missing []string
	for l, s := range v.aps.sites {
		s.Name = s.label(label)
		if c, ok := columnOf[l]; ok {
			kept, v.columns = append(kept, s), append(v.columns, c)
		} else if s.Name == "" {
			missing = append(missing, fmt.Sprint("number ", l+1))
		} else {
			missing = append(missing, input.Quote(s.Name))
		}
	}
	if len(kept) == 0 {
		return fmt.Errorf("no column is titled with the name of an AP in %s (%s): a survey has a column of levels for each", v.aps.file.Name, listed(missing))
	}
	if v.aps.sites = kept; len(missing) > 0 {
		r.note("left out %s with no column: %s", counted(len(missing), "AP"), listed(missing))
	}
	if unused := r.unused(v.columns...); len(unused) > 0 {
		r.note("ignored %s that no AP is named for: %s", counted(len(unused), "column"), listed(unused))
	}
	return nil
}

func (v *surveyReader) reader(l *siteList) func(*placeReader) (rowTaker, error) {
	return func(r *placeReader) (rowTaker, error) {
		v.placeAt = map[scenario.Point]int{}
		return func(record []string, s site) error { return v.take(l, r, record, s) }, v.match(r)
	}
}

func (v *surveyReader) take(l *siteList, r *placeReader, record []string, s site) error {
	aps, point := len(v.columns), scenario.Point{X: s.X, Y: s.Y}
	place, known := v.placeAt[point]
	if known {
		v.repeats++
	} else {
		place = len(l.sites)
		if err := l.add(s); err != nil || len(l.sites) == place {
			return err
		}
		if len(l.sites) > scenario.MaxSurveyPlaces || len(l.sites)*aps > scenario.MaxSurveyValues {
			return fmt.Errorf("with %s the survey is over the limit of %d places, or of %d values (APs times places)", counted(aps, "AP"), scenario.MaxSurveyPlaces, scenario.MaxSurveyValues)
		}
		v.placeAt[point], v.levels = place, append(v.levels, make([]level, aps)...)
	}
	for j, c := range v.columns {
		dBm, heard, err := readLevel(cell(record, c), v.txDBm)
		if err != nil {
			return fmt.Errorf("%s: %w", r.title(c), err)
		}
		if at := &v.levels[place*aps+j]; heard {
			if at.heard++; at.heard == 1 {
				at.firstDBm = dBm
			}
			at.milliwatts += math.Exp(dBm * math.Ln10 / 10)
		}
	}
	return nil
}

func readLevel(text string, txDBm float64) (dBm float64, heard bool, err error) {
	const unheardMark, weakestGainDB = 100, -250
	dBm, err = readDecimal(text)
	if err != nil {
		switch plain := strings.TrimSpace(strings.TrimSuffix(strings.ToLower(asciiMinus(text)), "dbm")); plain {
		case "", "nan", "-nan", "-inf", "-infinity", "-∞", "na", "n/a", "#n/a", "null", "none", "-", "—":
			return 0, false, nil
		default:
			dBm, err = readDecimal(plain)
		}
	}
	switch {
	case err == nil && dBm == unheardMark:
		return 0, false, nil
	case err == nil && dBm > txDBm:
		return 0, false, fmt.Errorf("the level %s is above the transmit power of %g dBm", input.Quote(text), txDBm)
	case err != nil || dBm == 0 || dBm-txDBm < weakestGainDB:
		return 0, false, fmt.Errorf(`%s is not a received level in dBm; "not heard" is a blank, NaN, -Inf or 100`, input.Quote(text))
	}
	return dBm, true, nil
}

// finish returns the survey, once the places are in metres.
func (v *surveyReader) finish(l *siteList) (*scenario.Survey, error) {
	survey := &scenario.Survey{GainDB: make([][]float64, len(v.columns))}
	for _, s := range l.sites {
		survey.Places = append(survey.Places, scenario.Point{X: s.X, Y: s.Y})
	}
	weakest, atWeakest, heard := math.Inf(1), 0, 0
	for i, at := range v.levels {
		dBm := math.Inf(-1)
		if at.heard > 0 {
			if heard, dBm = heard+1, at.firstDBm; at.heard > 1 {
				dBm = 10 * math.Log10(at.milliwatts/float64(at.heard))
			}
			if dBm = math.Round(dBm*1e7) / 1e7; dBm < weakest {
				weakest, atWeakest = dBm, 0
			}
			if dBm == weakest {
				atWeakest++
			}
		}
		row := &survey.GainDB[i%len(v.columns)]
		*row = append(*row, math.Round((dBm-v.txDBm)*1e7)/1e7)
	}
	if heard == 0 {
		return nil, errors.New("no AP is heard at any place")
	}
	l.notes = append(l.notes, fmt.Sprintf("%d of %d levels are heard; gains are levels less a transmit power of %g dBm", heard, len(v.levels), v.txDBm))
	if v.repeats > 0 {
		l.notes = append(l.notes, fmt.Sprintf("%s repeat a place, whose heard levels were averaged in watts", counted(v.repeats, "row")))
	}
	if atWeakest > 10 && atWeakest > heard/5 {
		l.notes = append(l.notes, fmt.Sprintf(`%d levels are exactly %g dBm, and were taken as heard; if that means "not heard", leave them blank`, atWeakest, weakest))
	}
	return survey, nil
}
