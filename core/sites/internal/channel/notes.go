package channel

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/sites/internal/array"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// describe says what was taken of a file of setups, and what was assumed.
func (f *File) describe() {
	g, n := f.gains, f.gains.extent()
	f.Taken["unit"], f.Taken["axes"] = string(g.unit), g.axes()
	f.Took = fmt.Sprintf("took the gains from %s, in the unit %s and with the axes %s", g, g.unit, g.axes())
	if g.view != f.covariances {
		f.Taken["gain"] = g.Name
	}
	if r := f.covariances; r != nil {
		f.Taken["covariance"] = r.Name
		f.Took += fmt.Sprintf("; the covariances from %s", r)
		if !followGains(r, g) {
			f.Note("the diagonals of %s do not follow the gains in %s, which were the ones used", r.Name, g.Name)
		}
	}
	var placed []string
	for i, v := range []*view{f.aps, f.users} {
		if v != nil {
			f.Taken[[]string{"aps", "users"}[i]], placed = v.Name, append(placed, v.Name)
		}
	}
	if placed != nil {
		f.Took += fmt.Sprintf("; the places in %s from %s", f.PlacesUnit, table.Listed(placed))
	}
	// Powers multiply gains over the noise, so they are in the same unit.
	f.powersUnit = map[unit]string{
		decibelsOverNoise: inMilliwatts, linearOverNoise: inMilliwatts, linearOverNoiseW: inWatts,
	}[g.unit]
	f.Took += fmt.Sprintf(": %s of %s and %s", table.Counted(f.Setups, "setup"), table.Counted(n['l'], "AP"), table.Counted(n['k'], "user"))

	if g.isAssumed && g.order == "lk" {
		f.Note("nothing tells the axes, so rows were taken as APs and columns as users; give the axes if they are otherwise")
	} else if g.isAssumed {
		f.Note("nothing tells the axes for certain, so they were taken as %s; give the axes if they are otherwise", g.axes())
	}
	if g.unit.isOverNoise() && f.Stated["noise_dl_dbm"].Variable == "" {
		f.Note("its gains are over a noise that it does not give, so the scenario's noise of %g dBm was taken", f.NoiseDBm)
	}
	if f.aps != nil && f.aps.sizes['c'] == 3 || f.users != nil && f.users.sizes['c'] == 3 {
		f.Note("the places' heights were ignored")
	}
	if !f.hasPlaces() && f.covariances == nil {
		f.Note("it has neither places nor covariances, so the antennas fade independently")
	}
}

// followGains reports whether the sizes of some covariances are all alike, or in proportion to the gains.
func followGains(covariances *view, g *gains) bool {
	r := &gains{view: covariances}
	var scales, ratios []float64
	for link := range g.links() {
		scale := 10 * math.Log10(r.at(0, link))
		if ratio := scale - g.unit.toDB(g.at(0, link), 0); math.Abs(ratio) < math.MaxFloat64 {
			scales, ratios = append(scales, scale), append(ratios, ratio)
		}
	}
	varies := func(db []float64) bool { return len(db) > 0 && slices.Max(db)-slices.Min(db) > 0.5 }
	return !varies(scales) || !varies(ratios)
}

// noteTheRest tells of all that is left. It refuses a choice that was of no use.
func (f *File) noteTheRest() error {
	for role, a := range f.named {
		if f.Taken[role] != a.Name && !slices.Contains(f.Given, role) {
			return fmt.Errorf("%s was named for %s, which has no use beside the rest of this file", a, role)
		}
	}
	for _, a := range f.like("line of sight") {
		// A lone kappa is as often the hardware's quality, and a factor of 0 dB is no 0.
		if name := plainName(a); (a.Len() > 1 || !strings.HasPrefix(name, "kappa")) && (isAnywhereSet(a) || strings.HasSuffix(name, "db")) {
			f.Note("%s speaks of a line of sight, which cellwake does not model: all fading is Rayleigh", a.Name)
			break
		}
	}
	var passed []string
	for _, a := range f.Arrays {
		if f.took(a) || a.Unusable == "" && a.Len() <= 1 {
			continue
		}
		passed = append(passed, a.Name)
		key := strings.TrimPrefix(a.Name, "vary_")
		if a.Len() > 1 && slices.Contains(Keys(), key) && f.mayBeKey(key) && !slices.Contains(f.Given, key) {
			f.Note("%s has several values, where a scenario has one, so none was used: give the setting %s", a.Name, key)
		}
	}
	if passed != nil {
		f.Note("passed over %s", table.Listed(passed))
	}
	return nil
}

// Numbers lists the file's single numbers, each with its value as text.
func (f *File) Numbers() (all [][2]string) {
	for _, a := range f.where(func(a *array.Array) bool { return a.Len() == 1 && a.Load() == nil }) {
		value := strings.Trim(fmt.Sprintf("%.9g", a.Complex(0)), "()")
		all = append(all, [2]string{a.Name, strings.TrimSuffix(value, "+0i")})
	}
	return all
}
