package channel

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/cellwake/cellwake/core/sites/internal/array"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// describe says what was taken of a file of setups, and what was assumed.
func (set *Set) describe(f *finder, source *table.Source) {
	g, n := set.gains, set.gains.extent()
	set.Taken["unit"], set.Taken["axes"] = string(g.unit), g.axes()
	set.Took = fmt.Sprintf("took the gains from %s, in the unit %s and with the axes %s", g, g.unit, g.axes())
	if g.view != set.covariances {
		set.Taken["gain"] = g.Name
	}
	if r := set.covariances; r != nil {
		set.Taken["covariance"], set.antennas = r.Name, r.sizes['n']
		set.Took += fmt.Sprintf("; the covariances from %s", r)
		set.noteScale(source)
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
		source.Note("nothing tells the axes, so rows were taken as APs and columns as users; give the axes if they are otherwise")
	} else if g.isAssumed {
		source.Note("nothing tells the axes for certain, so they were taken as %s; give the axes if they are otherwise", g.axes())
	}
	if g.unit.isOverNoise() && !set.hasNoise {
		source.Note("its gains are over a noise that it does not give, so the scenario's noise of %g dBm was taken", set.noiseDBm)
	}
	if set.aps != nil && set.aps.sizes['c'] == 3 || set.users != nil && set.users.sizes['c'] == 3 {
		source.Note("the places' heights were ignored")
	}
	if hasPlaces := set.aps != nil || set.options.APs != nil; !hasPlaces && set.covariances == nil {
		source.Note("it has neither places nor covariances, so the antennas fade independently")
	}
	if f.sharesPilots(n) {
		source.Note("its users share pilots, which cellwake does not model: the results assume orthogonal pilots, and are optimistic")
	}
}

// noteScale tells of covariances whose sizes are neither all alike nor in proportion to the gains.
func (set *Set) noteScale(source *table.Source) {
	g, r := set.gains, &gains{view: set.covariances}
	var scales, ratios []float64
	for link := range g.sizes['l'] * g.sizes['k'] {
		l, k := link/g.sizes['k'], link%g.sizes['k']
		scale := 10 * math.Log10(r.stored(r.link(0, l, k)))
		if ratio := scale - g.unit.toDB(g.stored(g.link(0, l, k)), 0); math.Abs(ratio) < math.MaxFloat64 {
			scales, ratios = append(scales, scale), append(ratios, ratio)
		}
	}
	if varies := func(db []float64) bool { return len(db) > 0 && slices.Max(db)-slices.Min(db) > 0.5 }; varies(scales) && varies(ratios) {
		source.Note("the diagonals of %s do not follow the gains in %s, which were the ones used", r.Name, g.Name)
	}
}

var (
	pilotNames       = regexp.MustCompile(`^pilots?(ind|idx|assign|alloc|ids?$|$)`)
	lineOfSightNames = regexp.MustCompile(`rician|ricean|kappa|kfactor|^hmean|^hbar|^hlos|problos`)
)

func (f *finder) sharesPilots(n sizes) bool {
	if pilots, a := f.scalar("taup", "numpilots", "pilotlength"); a != nil && pilots < float64(n['k']) {
		return true
	}
	return slices.ContainsFunc(f.where(func(a *array.Array) bool { return pilotNames.MatchString(plainName(a)) }), func(a *array.Array) bool {
		v := firstView(a, n, "k", "sk", "ks")
		if v == nil || v.Load() != nil {
			return false
		}
		for setup := range max(1, v.sizes['s']) {
			taken := map[float64]bool{}
			for k := range n['k'] {
				taken[v.Real(v.link(setup, 0, k))] = true
			}
			if len(taken) < n['k'] {
				return true
			}
		}
		return false
	})
}

// noteTheRest takes the file's antennas and noise, and tells of all that is left. It refuses a choice that was of no use.
func (set *Set) noteTheRest(f *finder, source *table.Source) error {
	for role, a := range f.named {
		if set.Taken[role] != a.Name {
			return fmt.Errorf("%s was named for %s, which has no use beside the rest of this file", a, role)
		}
	}
	if set.Statistics == "" {
		if count, a := f.scalar("N", "numantennas", "nantennas"); a != nil && set.antennas == 0 && count >= 1 && count <= 64 && count == math.Trunc(count) {
			set.antennas = int(count)
			source.Note("took %s for each AP from %s", table.Counted(set.antennas, "antenna"), a.Name)
		}
		if _, a := f.noise(); a != nil {
			source.Note("took the noise of %.4g dBm from %s", set.noiseDBm, a.Name)
		}
	}
	if direct := f.where(func(a *array.Array) bool { return lineOfSightNames.MatchString(plainName(a)) }); len(direct) > 0 {
		source.Note("%s speaks of a line of sight, which cellwake does not model: all fading is Rayleigh", direct[0].Name)
	}
	var passed []string
	for _, a := range f.all {
		if (a.Unusable != "" || a.Len() > 1) && !slices.ContainsFunc(Roles, func(role string) bool { return set.Taken[role] == a.Name }) {
			passed = append(passed, a.Name)
		}
	}
	if passed != nil {
		source.Note("passed over %s", table.Listed(passed))
	}
	return nil
}
