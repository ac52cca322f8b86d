package channel

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/array"
)

// Setting is what a file states of a key, and in which variable: a word, or a value in the key's own unit.
type Setting struct {
	Variable, Word string
	Value          float64
}

// RadioKeys are the settings that are always shown, whether or not a file states them.
var RadioKeys = strings.Fields("noise_dl_dbm noise_ul_dbm pilot_power_w p_max_w antennas pilots coherence_symbols")

// Keys lists all that a file may state. The noise comes first, since a power may be given over it.
func Keys() []string {
	keys := slices.Clone(RadioKeys)
	for _, p := range scenario.Parameters() {
		if !slices.Contains(keys, p.Key) && !slices.Contains(arrayRoles, p.Key) {
			keys = append(keys, p.Key)
		}
	}
	return append(keys, "precoder", "small_cells", "warm_start")
}

// rule says how the field's code states a setting. No name is to be added: they collide, and a person can assign any.
type rule struct {
	// letter is a name whose case matters. names match as [plainName] gives them, with any unit in their group.
	noun, letter string
	names        *regexp.Regexp
	// The likely values, in dBm for a power.
	least, most float64
}

func names(pattern string) *regexp.Regexp {
	return regexp.MustCompile(`^(?:` + pattern + `)(dbm|mw|w|watts?)?$`)
}

var (
	noiseNames = names(`noise(?:variance|var|power|pow|p|floor)?|sigma2|sigmasq(?:uared)?`)
	rules      = map[string]rule{
		"noise_dl_dbm":      {"the noise", "", noiseNames, -112, -80},
		"noise_ul_dbm":      {"the noise", "", noiseNames, -112, -80},
		"pilot_power_w":     {"the pilots' power", "p", names(`pp|rhop|ppilot|pilotpower|pilotpow`), 7, 33},
		"p_max_w":           {"the cap", "", names(`rhotot|rhomax|rhod|pd|pmax|maxappower`), 10, 50},
		"antennas":          {"the antennas", "N", names(`(?:n|num|nbrof)?antennas(?:perap)?`), 1, 64},
		"pilots":            {"the pilots", "", names(`taup|(?:n|num|nbrof)?pilots|pilotlen(?:gth)?`), 1, 1e6},
		"coherence_symbols": {"the block's length", "", names(`tauc|coherence(?:block|length|symbols)`), 2, 1e6},
	}
	unitAtEnd = regexp.MustCompile(`(?i:dbm|mw|watts?)$|[_\d][wW]$|[a-z]{2}W$`)
)

const inMilliwatts, inWatts, inDBm, overTheNoise = "in mW", "in W", "in dBm", "over the noise"

// reading is a variable's value in one unit, and then in dBm. A value that is taken as it stands has no unit.
type reading struct {
	from  *array.Array
	unit  string
	value float64
}

func (f *File) readSettings(keys []string) (err error) {
	for _, key := range keys {
		err = cmp.Or(err, f.readSetting(key))
	}
	if r := f.covariances; r != nil && f.Stated["antennas"].Value != float64(r.sizes['n']) {
		f.Stated["antennas"], f.Taken["antennas"] = Setting{Variable: r.Name, Value: float64(r.sizes['n'])}, r.Name
	}
	return err
}

// readSetting takes the variable that a person assigned, else the one named as the key, else those with a usual name.
// It refuses to choose between two readings, unless a person has given the setting.
func (f *File) readSetting(key string) error {
	r := rules[key]
	var agreed []reading
	for _, a := range f.variablesFor(key) {
		value, isOne := oneValue(a, key)
		readings := f.readingsOf(key, a, value)
		switch {
		case !isOne:
			return fmt.Errorf("%s was named for %s, but is not one real number", a, key)
		case readings == nil && f.named[key] != nil:
			return f.unclear(key, "%s is %.4g, which is not likely as %s in any unit:", a.Name, value, r.noun)
		case readings == nil:
			f.Note("%s is %.4g, which is not likely as %s, so it was not used", a.Name, value, r.noun)
			continue
		}
		if agreed == nil {
			agreed = readings
		}
		first := agreed[0].from
		if agreed = slices.DeleteFunc(agreed, func(one reading) bool {
			return !slices.ContainsFunc(readings, func(r reading) bool { return !(math.Abs(one.value-r.value) >= 0.1) })
		}); len(agreed) == 0 {
			const advice = "%s and %s could each be %s, and they differ: choose the array for %s=NAME, or"
			return f.unclear(key, advice, first.Name, a.Name, r.noun, key)
		}
	}
	if len(agreed) > 1 {
		return f.unclear(key, "%s could be %s %s or %s:", agreed[0].from.Name, r.noun, agreed[0].unit, agreed[1].unit)
	} else if agreed == nil {
		return nil
	}
	return f.state(key, agreed[0])
}

func (f *File) variablesFor(key string) []*array.Array {
	if a := f.named[key]; a != nil {
		return []*array.Array{a}
	}
	isFree := func(a *array.Array) bool { _, isOne := oneValue(a, key); return isOne && !f.isAssigned(a) }
	own := slices.IndexFunc(f.Arrays, func(a *array.Array) bool { return strings.EqualFold(a.Name, key) && isFree(a) })
	if own >= 0 && f.mayBeKey(key) {
		return f.Arrays[own : own+1]
	}
	r, hasRule := rules[key]
	if !hasRule || f.holdsStatistics() || key == "antennas" && f.covariances != nil {
		return nil
	}
	return f.where(func(a *array.Array) bool {
		return (a.Name == r.letter || r.names.MatchString(plainName(a))) && isFree(a)
	})
}

// mayBeKey is false where the field uses a key's name for other things.
func (f *File) mayBeKey(key string) bool {
	return f.IsOwn || key != "delta" && key != "seed" && key != "precoder"
}

// oneValue also takes a vector that has the same for every user or AP, and a word for the precoder.
func oneValue(a *array.Array, key string) (value float64, isOne bool) {
	if !isVector(a) || a.IsComplex || a.Len() == 0 || a.Load() != nil {
		return 0, key == "precoder" && a.Word() != ""
	}
	return a.Real(0), a.Len() == 1 || !a.Has(func(z complex128) bool { return real(z) != a.Real(0) })
}

// readingsOf takes a power in the unit that its name ends in, or else in each that makes it likely.
func (f *File) readingsOf(key string, a *array.Array, value float64) []reading {
	r, hasRule := rules[key]
	isLikely := func(one reading) bool { return one.value >= r.least-0.05 && one.value <= r.most+0.05 }
	isPower := strings.HasSuffix(key, "_w") || strings.HasSuffix(key, "_dbm")
	unit := strings.ToLower(unitAtEnd.FindString(a.Name))
	if hasRule && r.names.MatchString(plainName(a)) {
		unit = r.names.FindStringSubmatch(plainName(a))[1]
	}
	asItStands, db := []reading{{a, "", value}}, 10*math.Log10(value)
	all := []reading{{a, inMilliwatts, db}, {a, inWatts, db + 30}, {a, inDBm, value}, {a, overTheNoise, db + f.NoiseDBm}}
	switch {
	case strings.EqualFold(a.Name, key), !isPower && f.named[key] != nil, !hasRule && unit == "":
		return asItStands
	case !isPower && unit == "" && isLikely(asItStands[0]) && value == math.Trunc(value):
		return asItStands
	case !isPower:
		return nil
	case unit != "":
		named := cmp.Or(map[string]reading{"mw": all[0], "dbm": all[2]}[unit], all[1])
		if hasRule && !(math.Abs(named.value) < 250) {
			return nil
		}
		return []reading{named}
	case f.Stated["noise_dl_dbm"].Variable == "" || r.names == noiseNames:
		all = all[:3]
	}
	usual := slices.IndexFunc(all, func(one reading) bool { return one.unit == f.powersUnit })
	likely := slices.DeleteFunc(slices.Clone(all), func(one reading) bool { return !isLikely(one) })
	switch {
	case usual >= 0 && isLikely(all[usual]):
		return all[usual : usual+1]
	case len(likely) == 0:
		return nil
	case usual >= 0 && !math.IsNaN(db) && likely[0].unit != overTheNoise:
		return append(likely, all[usual])
	}
	return likely
}

// unclear is no error if a person has given the setting. A doubt about both noises is settled by the downlink's.
func (f *File) unclear(key, format string, args ...any) error {
	if slices.Contains(f.Given, key) || key == "noise_ul_dbm" && f.named[key] == nil {
		return nil
	}
	return fmt.Errorf(format+" give the setting %s", append(args, key)...)
}

func (f *File) state(key string, found reading) error {
	a := found.from
	if a.Name == "N" && f.named[key] == nil {
		if other := f.otherMeaning(int(found.value)); other != "" {
			return f.unclear(key, "N is %g, which may count each AP's antennas, or %s: choose the array for antennas=NAME, or",
				found.value, other)
		}
	}
	s := Setting{a.Name, a.Word(), found.value}
	if found.unit != "" && (found.unit != inDBm || !strings.HasSuffix(plainName(a), "dbm")) {
		s.Variable += ", " + found.unit
	}
	if found.unit != "" && strings.HasSuffix(key, "_w") {
		s.Value = math.Pow(10, s.Value/10-3)
	}
	if found.unit != "" && s.Value != a.Real(0) { // so that 100 mW is 0.1 W, and not a rounding of it
		s.Value, _ = strconv.ParseFloat(strconv.FormatFloat(s.Value, 'g', 12, 64), 64)
	}
	f.Stated[key], f.Taken[key] = s, a.Name
	switch {
	case key == "noise_dl_dbm":
		f.NoiseDBm, f.isNoiseInWatts = s.Value, found.unit == inWatts
	case a.Name == "p" && f.powersUnit == "" && found.unit != overTheNoise:
		f.powersUnit = found.unit
	}
	return nil
}

// otherMeaning says what else a bare N may count, or returns "".
func (f *File) otherMeaning(count int) string {
	if count == 1 || f.gains == nil {
		return ""
	}
	n := f.gains.extent()
	for _, axis := range []byte("slk") {
		if n[axis] == count && !f.counts(axis, count) {
			return "the " + map[byte]string{'s': "setups", 'l': "APs", 'k': "users"}[axis]
		} else if n[axis] == count {
			return "" // any array may have that length
		}
	}
	for _, a := range f.where(func(a *array.Array) bool { return !a.IsComplex && !f.took(a) }) {
		at := slices.Index(a.Shape, count)
		isPlaces := count <= 3 && len(a.Shape) > 1 && !isVector(a)
		if at >= 0 && !slices.Contains(a.Shape[at+1:], count) && !isPlaces {
			return "the trials in " + a.String()
		}
	}
	return ""
}
