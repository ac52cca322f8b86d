package survey

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

var errLinear = errors.New("the levels are in linear units such as mW, or in percent: convert them to dBm, which is 10·log10 of the milliwatts")

var unheardWords = table.WordSet("nan -nan inf -inf -infinity -∞ na n/a #n/a n.a. null none nil nd n/d - -- --- — ? x missing notheard unheard nosignal notdetected outofrange")

// isUnheardNumber knows the numbers that tools write for no level: 0, what no receiver hears, and integers' ends.
func isUnheardNumber(dBm float64) bool {
	return dBm == 0 || dBm <= -200 || slices.Contains([]float64{99, 100, 127, 255, 999, 9999, math.MaxInt16, math.MaxUint16, math.MaxInt32}, dBm)
}

func withoutDBm(text string) string {
	text = strings.ToLower(table.ASCIIMinus(text))
	return strings.TrimSpace(strings.TrimSuffix(strings.TrimSuffix(text, "dbm"), "db"))
}

func readDBm(text string) (float64, error) {
	if dBm, err := table.Decimal(text); err == nil {
		return dBm, nil
	}
	return table.Decimal(withoutDBm(text))
}

func looksLikeLevel(text string) bool {
	dBm, _ := readDBm(text)
	return dBm < -20
}

func (r *Reader) readLevel(text string, txDBm float64) (dBm float64, heard bool, err error) {
	const weakestGainDB = -250
	if slices.ContainsFunc(r.NotHeard, func(mark string) bool { return table.SameValue(withoutDBm(mark), withoutDBm(text)) }) {
		r.givenMarks++
		return 0, false, nil
	}
	dBm, err = readDBm(text)
	switch {
	case err != nil && (text == "" || unheardWords[strings.ReplaceAll(withoutDBm(text), " ", "")]):
		return 0, false, nil
	case err != nil && table.HasDigit(text) && (hasWord(text, linearWords) || strings.HasSuffix(text, "%")):
		return 0, false, errLinear
	case err == nil && isUnheardNumber(dBm):
		r.usualMarks++
		r.markValues.Add(text)
		return 0, false, nil
	case err == nil && dBm > 0 && dBm < 1e-3: // no receiver reports a level to so many places
		return 0, false, fmt.Errorf("%s is not in dBm: %w", input.Quote(text), errLinear)
	case err == nil && dBm > txDBm:
		return 0, false, fmt.Errorf("the level %s is above the transmit power of %g dBm: levels must be in dBm, not in linear units such as mW or in percent", input.Quote(text), txDBm)
	case err != nil || dBm-txDBm < weakestGainDB:
		return 0, false, fmt.Errorf(`%s is not a received level in dBm; if it means "not heard", give the mark for that`, input.Quote(text))
	}
	return dBm, true, nil
}

// refuseLinear holds that most of the levels, which are sorted, cannot be positive and nearly as strong as what was sent.
func refuseLinear(heard []float64, txDBm float64) error {
	const leastUsualLossDB = 30
	// Watts are so small that they pass for 0 dBm, once rounded.
	if median := heard[len(heard)/2]; median >= 0 && (median < 1 || median > txDBm-leastUsualLossDB) {
		return errLinear
	}
	return nil
}

// noteMarks tells of the marks that were found, and of a weakest level so common that it may be one.
func (r *Reader) noteMarks(heard []float64) {
	if r.usualMarks > 0 {
		r.list.Note(`took %s as "not heard", in %s`, r.markValues, table.Counted(r.usualMarks, "cell"))
	}
	if len(r.NotHeard) > 0 {
		r.list.Note(`found the mark given for "not heard" in %s`, table.Counted(r.givenMarks, "cell"))
	}
	const faintDBm = -100
	weakest := heard[0]
	count := sort.SearchFloat64s(heard, math.Nextafter(weakest, 1))
	if count > 10 && count > len(heard)/5 || count > 1 && count > len(heard)/10 && weakest <= faintDBm {
		r.list.Note(`%d levels are exactly %g dBm, and were taken as heard; if that means "not heard", give the mark for that`, count, weakest)
	}
}
