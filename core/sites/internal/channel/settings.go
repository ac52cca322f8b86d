package channel

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/sites/internal/array"
)

// Setting is one of the scenario's keys that a file may state beside its gains.
type Setting struct {
	Key string
	// Variable is where the file states it, or "". Value is then in the key's own unit.
	Variable string
	Value    float64
}

// rule says how the field's code states a setting.
type rule struct {
	keys []string
	noun string
	// exact are names of one letter, whose case matters. names match as [plainName] gives them, with any unit in the last group.
	exact []string
	names *regexp.Regexp
	// A power that names no unit is read in whichever puts it between these, in dBm. Any other setting is a count up to most.
	isPower     bool
	least, most float64
}

const withUnit = `(dbm|mw|w|watts?)?$`

// The noise comes first, since a power may be given over it.
var rules = []rule{
	{[]string{"noise_dl_dbm", "noise_ul_dbm"}, "the noise", nil,
		regexp.MustCompile(`^(?:noise(?:variance|var|power|pow|p|floor)?|sigma2|sigmasq(?:uared)?)` + withUnit), true, -112, -80},
	{[]string{"pilot_power_w"}, "the pilots' power", []string{"p"},
		regexp.MustCompile(`^(?:pp|rhop|ppilot|pilotpower|pilotpow)` + withUnit), true, 7, 33},
	{[]string{"p_max_w"}, "the cap", nil,
		regexp.MustCompile(`^(?:rhotot|rhomax|rhod|pd|pmax|maxappower)` + withUnit), true, 10, 50},
	{[]string{"antennas"}, "the antennas", []string{"N"},
		regexp.MustCompile(`^(?:n|num|nbrof)?antennas(?:perap)?()$`), false, 1, 64},
	{[]string{"pilots"}, "the pilots", nil,
		regexp.MustCompile(`^(?:taup|(?:n|num|nbrof)?pilots|pilotlen(?:gth)?)()$`), false, 1, 1e6},
	{[]string{"coherence_symbols"}, "the block's length", nil,
		regexp.MustCompile(`^(?:tauc|coherence(?:block|length|symbols))()$`), false, 2, 1e6},
}

// stated is the settings that a file states, by their first keys.
type stated map[string]Setting

// reading is a variable's value in one unit. A power's is in dBm.
type reading struct {
	from  *array.Array
	unit  string
	value float64
}

func (r reading) String() string {
	if r.unit == "" || r.unit == inDBm && strings.HasSuffix(plainName(r.from), "dbm") {
		return r.from.Name
	}
	return r.from.Name + ", " + r.unit
}

// read finds one setting. usualUnit, if set, is that of the file's other powers. It refuses to choose between
// two readings, unless a person has given the setting, and tells of a variable that has none.
func (r rule) read(f *finder, usualUnit string) (found reading, err error) {
	var agreed []reading
	isFirst := true
	for _, a := range f.where(func(a *array.Array) bool { return r.matches(a) && isVector(a) && !a.IsComplex }) {
		value, isOne := oneValue(a)
		if !isOne {
			continue // it is told of with the other arrays that were passed over
		}
		readings := r.readingsOf(f, a, value, usualUnit)
		if readings == nil {
			f.note("%s is %.4g, which is not likely as %s, so it was not used", a.Name, value, r.noun)
			continue
		}
		if isFirst {
			agreed, isFirst = readings, false
			continue
		}
		first := agreed[0]
		if agreed = slices.DeleteFunc(agreed, func(one reading) bool {
			return !slices.ContainsFunc(readings, func(other reading) bool { return math.Abs(one.value-other.value) < 0.1 })
		}); len(agreed) == 0 {
			return found, f.unclear(r, "%s and %s could each be %s, and they differ", first.from.Name, a.Name, r.noun)
		}
	}
	switch len(agreed) {
	case 0:
		return found, nil
	case 1:
		return agreed[0], nil
	}
	return found, f.unclear(r, "%s could be %s %s or %s", agreed[0].from.Name, r.noun, agreed[0].unit, agreed[1].unit)
}

func (r rule) matches(a *array.Array) bool {
	return slices.Contains(r.exact, a.Name) || r.names.MatchString(plainName(a))
}

// oneValue also takes a vector that has the same for every user or AP.
func oneValue(a *array.Array) (value float64, isOne bool) {
	if a.Load() != nil {
		return 0, false
	}
	for i := range a.Len() {
		if a.Real(i) != a.Real(0) {
			return 0, false
		}
	}
	return a.Real(0), true
}

const inMilliwatts, inWatts, inDBm, overTheNoise = "in mW", "in W", "in dBm", "over the noise"

func (r rule) readingsOf(f *finder, a *array.Array, value float64, usualUnit string) []reading {
	isLikely := func(one reading) bool { return one.value >= r.least-0.05 && one.value <= r.most+0.05 }
	if count := (reading{a, "", value}); !r.isPower {
		if !isLikely(count) || value != math.Trunc(value) {
			return nil
		}
		return []reading{count}
	}
	db := 10 * math.Log10(value)
	all := []reading{{a, inMilliwatts, db}, {a, inWatts, db + 30}, {a, inDBm, value}, {a, overTheNoise, db + f.noiseDBm}}
	if match := r.names.FindStringSubmatch(plainName(a)); match != nil && match[1] != "" {
		named := all[strings.IndexByte("mwd", match[1][0])]
		if !(math.Abs(named.value) < 250) {
			return nil
		}
		return []reading{named}
	}
	if _, hasNoise := f.stated["noise_dl_dbm"]; !hasNoise {
		all = all[:3]
	}
	usual := slices.IndexFunc(all, func(one reading) bool { return one.unit == usualUnit })
	likely := slices.DeleteFunc(slices.Clone(all), func(one reading) bool { return !isLikely(one) })
	switch {
	case usual >= 0 && isLikely(all[usual]):
		return all[usual : usual+1]
	case usual >= 0 && len(likely) > 0 && !math.IsNaN(db) && likely[0].unit != overTheNoise:
		return append(likely, all[usual])
	case len(likely) == 0:
		return nil
	}
	return likely
}

// unclear is no error if a person has given the setting.
func (f *finder) unclear(r rule, format string, args ...any) error {
	if slices.Contains(f.given, r.keys[0]) {
		return nil
	}
	return fmt.Errorf(format+": give the setting %s", append(args, r.keys[0])...)
}

func (f *finder) state(r rule, found reading) {
	value := found.value
	if r.isPower && !strings.HasSuffix(r.keys[0], "dbm") {
		value = math.Pow(10, value/10-3)
	}
	if found.unit != inDBm || strings.HasSuffix(r.keys[0], "_w") { // so that 100 mW is 0.1 W, and not a rounding of it
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 12, 64), 64)
	}
	f.stated[r.keys[0]] = Setting{r.keys[0], found.String(), value}
	f.used = append(f.used, found.from)
}

// readNoise comes before the gains, which may be over it.
func (f *finder) readNoise() error {
	found, err := rules[0].read(f, "")
	if found.from != nil {
		f.state(rules[0], found)
		f.noiseDBm = f.stated["noise_dl_dbm"].Value
		f.isNoiseInWatts = found.unit == inWatts
	}
	return err
}

// readSettings reads the rest, once the gains are known.
func (set *Set) readSettings(f *finder) error {
	// Powers multiply gains over the noise, so they are in the same unit.
	usualUnit := map[unit]string{decibelsOverNoise: inMilliwatts, linearOverNoise: inMilliwatts, linearOverNoiseW: inWatts}[unit(set.Taken["unit"])]
	for _, r := range rules[1:] {
		if r.keys[0] == "antennas" && set.covariances != nil {
			f.stated["antennas"] = Setting{"antennas", set.covariances.Name, float64(set.covariances.sizes['n'])}
			continue
		}
		found, err := r.read(f, usualUnit)
		if err != nil {
			return err
		} else if found.from == nil {
			continue
		}
		if other := set.otherMeaning(f, found); other != "" {
			if err := f.unclear(r, "N is %g, which may count each AP's antennas, or %s", found.value, other); err != nil {
				return err
			}
			continue
		}
		if f.state(r, found); usualUnit == "" && r.isPower && found.unit != overTheNoise && r.names.FindStringSubmatch(plainName(found.from)) == nil {
			usualUnit = found.unit
		}
	}
	return set.readPilots(f)
}

// otherMeaning says what else a bare N may count, or returns "".
func (set *Set) otherMeaning(f *finder, found reading) string {
	count := int(found.value)
	if found.from.Name != "N" || count == 1 || set.gains == nil {
		return ""
	}
	n := set.gains.extent()
	for _, axis := range []byte("slk") {
		if n[axis] == count && !f.counts(axis, count) {
			return "the " + map[byte]string{'s': "setups", 'l': "APs", 'k': "users"}[axis]
		} else if n[axis] == count {
			return "" // any array may have that length
		}
	}
	for _, a := range f.where(func(a *array.Array) bool { return !a.IsComplex && !set.took(a) }) {
		at := slices.Index(a.Shape, count)
		isPlaces := count <= 3 && len(a.Shape) > 1 && !isVector(a)
		if at >= 0 && !slices.Contains(a.Shape[at+1:], count) && !isPlaces {
			return "the trials in " + a.String()
		}
	}
	return ""
}

// Settings lists every key that a file may state, whether or not this one does.
func (set *Set) Settings() (all []Setting) {
	for _, r := range rules {
		for _, key := range r.keys {
			setting := set.stated[r.keys[0]]
			all = append(all, Setting{key, setting.Variable, setting.Value})
		}
	}
	return all
}
