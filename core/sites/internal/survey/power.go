package survey

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/sites/internal/place"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

var (
	powerWords     = table.WordSet("tx txpower txpwr txdbm txpowerdbm ptx transmit transmitpower eirp eirpdbm")
	unitWords      = table.WordSet("dbm mw w")
	otherThanPower = table.WordSet("max min gain antenna antennas id name freq frequency channel count height rate bytes packets x y lat lon rx poe supply consumption")
)

// isPowerTitle does not take "power" alone, which may be what the AP draws, or a step on its maker's scale.
func isPowerTitle(title string) bool {
	isInDBm := hasWord(title, table.WordSet("power pwr")) && hasWord(title, table.WordSet("dbm"))
	return (hasWord(title, powerWords) || isInDBm) && !hasWord(title, otherThanPower)
}

// findPowers gives each AP the transmit power in its file, or else the reader's.
func (r *Reader) findPowers() error {
	var columns []int
	for c, title := range r.APs.LabelTitles {
		if isPowerTitle(title) && slices.ContainsFunc(r.APs.Sites, func(s place.Site) bool { return table.HasDigit(s.Label(c)) }) {
			columns = append(columns, c)
		}
	}
	if eirp := slices.IndexFunc(columns, func(c int) bool { return hasWord(r.APs.LabelTitles[c], table.WordSet("eirp")) }); eirp >= 0 {
		columns = columns[eirp : eirp+1] // it is what leaves the antenna
	} else if len(columns) > 1 {
		return fmt.Errorf("%s gives two transmit powers, %s and %s: remove one", r.APs.Name, input.Quote(r.APs.LabelTitles[columns[0]]), input.Quote(r.APs.LabelTitles[columns[1]]))
	}
	r.txDBm, r.powersPhrase = slices.Repeat([]float64{r.TxDBm}, len(r.APs.Sites)), fmt.Sprintf("a transmit power of %g dBm", r.TxDBm)
	if len(columns) == 0 {
		return nil
	}
	title, without := r.APs.LabelTitles[columns[0]], 0
	for l, s := range r.APs.Sites {
		text := s.Label(columns[0])
		if !table.HasDigit(text) {
			without++
		} else if r.txDBm[l] = readPower(text, title); !(math.Abs(r.txDBm[l]) <= 100) {
			return fmt.Errorf("%s, line %d: the transmit power must be from -100 to 100 dBm, not %s", r.APs.Name, s.Line(), input.Quote(text))
		}
	}
	own := fmt.Sprintf("each AP's own transmit power, from %s in %s", input.Quote(title), r.APs.Name)
	if without > 0 {
		own += fmt.Sprintf(", or %s for the %d with none", r.powersPhrase, without)
	}
	r.powersPhrase = own
	return nil
}

// readPower returns dBm, or NaN. The unit is the cell's, else the title's.
func readPower(text, title string) float64 {
	number := strings.TrimRightFunc(text, unicode.IsLetter)
	unit := strings.ToLower(text[len(number):])
	for _, word := range nameParts(title) {
		if unit == "" && unitWords[word] {
			unit = word
		}
	}
	power, err := table.Decimal(strings.TrimSpace(number))
	switch {
	case err != nil || unit != "" && !unitWords[unit]:
		return math.NaN()
	case unit == "mw":
		return 10 * math.Log10(power)
	case unit == "w":
		return 10*math.Log10(power) + 30
	}
	return power
}
