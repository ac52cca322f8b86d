package channel

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/sites/internal/array"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// describe says what was taken of a file of setups, and what was assumed.
func (set *Set) describe(f *finder) {
	g, n := set.gains, set.gains.extent()
	set.Taken["unit"], set.Taken["axes"] = string(g.unit), g.axes()
	set.Took = fmt.Sprintf("took the gains from %s, in the unit %s and with the axes %s", g, g.unit, g.axes())
	if g.view != set.covariances {
		set.Taken["gain"] = g.Name
	}
	if r := set.covariances; r != nil {
		set.Taken["covariance"] = r.Name
		set.Took += fmt.Sprintf("; the covariances from %s", r)
		if !followGains(r, g) {
			f.note("the diagonals of %s do not follow the gains in %s, which were the ones used", r.Name, g.Name)
		}
	}
	var placed []string
	for _, p := range []struct {
		role string
		*view
	}{{"aps", set.aps}, {"users", set.users}} {
		if p.view != nil {
			set.Taken[p.role], placed = p.Name, append(placed, p.Name)
		}
	}
	if placed != nil {
		set.Took += "; the places in metres from " + table.Listed(placed)
	}
	set.Took += fmt.Sprintf(": %s of %s and %s", table.Counted(set.Setups, "setup"), table.Counted(n['l'], "AP"), table.Counted(n['k'], "user"))

	if g.isAssumed && g.order == "lk" {
		f.note("nothing tells the axes, so rows were taken as APs and columns as users; give the axes if they are otherwise")
	} else if g.isAssumed {
		f.note("nothing tells the axes for certain, so they were taken as %s; give the axes if they are otherwise", g.axes())
	}
	if g.unit.isOverNoise() && set.stated["noise_dl_dbm"].Variable == "" {
		f.note("its gains are over a noise that it does not give, so the scenario's noise of %g dBm was taken", set.noiseDBm)
	}
	if set.aps != nil && set.aps.sizes['c'] == 3 || set.users != nil && set.users.sizes['c'] == 3 {
		f.note("the places' heights were ignored")
	}
	if hasPlaces := set.aps != nil || set.options.APs != nil; !hasPlaces && set.covariances == nil {
		f.note("it has neither places nor covariances, so the antennas fade independently")
	}
}

// followGains reports whether the sizes of some covariances are all alike, or in proportion to the gains.
func followGains(covariances *view, g *gains) bool {
	r := &gains{view: covariances}
	var scales, ratios []float64
	for link := range g.sizes['l'] * g.sizes['k'] {
		l, k := link/g.sizes['k'], link%g.sizes['k']
		scale := 10 * math.Log10(r.stored(r.link(0, l, k)))
		if ratio := scale - g.unit.toDB(g.stored(g.link(0, l, k)), 0); math.Abs(ratio) < math.MaxFloat64 {
			scales, ratios = append(scales, scale), append(ratios, ratio)
		}
	}
	varies := func(db []float64) bool { return len(db) > 0 && slices.Max(db)-slices.Min(db) > 0.5 }
	return !varies(scales) || !varies(ratios)
}

var lineOfSightNames = regexp.MustCompile(`rician|ricean|^kappa|kfactor|^hmean|^hbar|^hlos|problos`)

// noteTheRest tells of all that is left. It refuses a choice that was of no use.
func (set *Set) noteTheRest(f *finder) error {
	for role, a := range f.named {
		if set.Taken[role] != a.Name {
			return fmt.Errorf("%s was named for %s, which has no use beside the rest of this file", a, role)
		}
	}
	for _, a := range f.where(func(a *array.Array) bool { return lineOfSightNames.MatchString(plainName(a)) }) {
		// A lone kappa is as often the hardware's quality, and a factor of 0 dB is no 0.
		if name := plainName(a); (a.Len() > 1 || !strings.HasPrefix(name, "kappa")) && (isAnywhereSet(a) || strings.HasSuffix(name, "db")) {
			f.note("%s speaks of a line of sight, which cellwake does not model: all fading is Rayleigh", a.Name)
			break
		}
	}
	var passed []string
	for _, a := range f.all {
		if (a.Unusable != "" || a.Len() > 1) && !set.took(a) && !slices.Contains(f.used, a) {
			passed = append(passed, a.Name)
		}
	}
	if passed != nil {
		f.note("passed over %s", table.Listed(passed))
	}
	return nil
}
