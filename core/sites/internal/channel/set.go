package channel

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/array"
	"github.com/cellwake/cellwake/core/sites/internal/array/matfile"
	"github.com/cellwake/cellwake/core/sites/internal/place"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// Options is what a person says of a file, and what the rest of the scenario gives.
type Options struct {
	// Arrays names an array for any of [Roles].
	Arrays map[string]string
	Unit   string
	Axes   []string
	// APs and Users, if set, are the places, from other files.
	APs, Users []scenario.Node
	// NoiseDBm is for gains over a noise that the file does not give.
	NoiseDBm float64
	// Given lists the keys that a person has set, which the file then need not make clear.
	Given []string
	// WantsStatistics asks for b and v, whatever else the file holds.
	WantsStatistics bool
}

// Set is a file's setups, a radio map, or statistics. Once read, it is safe for concurrent use.
type Set struct {
	// Took says in one line what was taken. The source has the other notes.
	Took string
	// Setups is 1 for a map or statistics.
	Setups int
	// Statistics, if set, is b and v as JSON.
	Statistics string
	// Arrays lists the file's arrays of numbers. Taken names those read, by role, and the gains' "unit" and "axes".
	Arrays []*array.Array
	Taken  map[string]string

	options                 Options
	gains                   *gains
	covariances, aps, users *view
	survey                  *scenario.Survey
	stated                  stated
	pilots                  *pilotList
	noiseDBm                float64
	isPlacedLast            bool
}

// Read finds a file's meaning. Even with an error, the set lists the file's arrays.
func Read(source *table.Source, o Options) (*Set, error) {
	set := &Set{Setups: 1, Taken: map[string]string{}, options: o, stated: stated{}}
	if int64(len(source.Data)) > array.MaxBytes {
		return set, fmt.Errorf("the file is over the limit of %g GB: save fewer setups in each file", float64(array.MaxBytes)/(1<<30))
	}
	all, err := arraysOf(source)
	if err != nil {
		return set, err
	}
	f := &finder{workspace: &workspace{all: all}, isMATLAB: matfile.Is(source.Data), known: sizes{}, noiseDBm: o.NoiseDBm}
	f.note, f.given, f.stated = source.Note, o.Given, set.stated
	set.Arrays = f.where(func(a *array.Array) bool { return a.Len() > 1 })
	if f.workspace, err = newWorkspace(all, o.Arrays); err != nil {
		return set, err
	}
	if f.unit, err = parseUnit(o.Unit); err != nil {
		return set, err
	}
	if f.order, err = parseAxes(o.Axes); err != nil {
		return set, err
	}
	for axis, nodes := range map[byte][]scenario.Node{'l': o.APs, 'k': o.Users} {
		if nodes != nil {
			f.known[axis] = len(nodes)
		}
	}
	if o.WantsStatistics || f.holdsStatistics() {
		err = set.readStatistics(f)
	} else {
		err = set.readGains(f)
	}
	if err == nil {
		err = set.noteTheRest(f)
	}
	return set, err
}

func (set *Set) readGains(f *finder) error {
	read := set.readSetups
	if f.holdsMap() {
		read = set.readMap
	}
	if err := f.readNoise(); err != nil {
		return err
	}
	set.noiseDBm = f.noiseDBm
	if err := read(f); err != nil {
		return err
	}
	return set.readSettings(f)
}

func (set *Set) readSetups(f *finder) (err error) {
	if set.gains, err = f.findGains(); err != nil {
		return err
	}
	g, n := set.gains, set.gains.extent()
	if n['l'] > scenario.MaxAPs || n['k'] > scenario.MaxUsers {
		return fmt.Errorf("%s, read as %s, has %s, which is over the limit of %d and %d: give the axes if they are otherwise; a radio map needs its cells' centres", g, g.axes(), n, scenario.MaxAPs, scenario.MaxUsers)
	}
	if set.covariances, err = f.one("covariance", "covariances", f.covarianceCandidates(), func(a *array.Array) *view {
		if a == g.Array {
			return g.view
		}
		return f.covarianceView(a, g.view)
	}); err != nil {
		return err
	} else if set.covariances == nil {
		set.covariances = f.unnamedCovariances(g)
	}
	if r := set.covariances; r != nil && n['s'] > 1 && !r.has('s') && f.named["covariance"] == nil {
		f.note("left out %s, which is for one setup and not for all %d; choose the array for covariance=%s if it holds for all", r, n['s'], r.Name)
		set.covariances = nil
	}
	set.countSetups(f)
	for setup := 0; setup < set.Setups && err == nil; setup++ {
		if !set.isUnfilled(setup) {
			err = g.refuseZeros(n['l']*n['k'], func(link int) float64 { return g.stored(g.link(setup, link/n['k'], link%n['k'])) })
		}
	}
	if err = cmp.Or(err, set.findPlaces(f)); err == nil {
		set.noteSilentSetups(f)
		set.describe(f)
	}
	return err
}

// countSetups leaves out those at the end that a run which was stopped never reached.
func (set *Set) countSetups(f *finder) {
	all := set.gains.extent()['s']
	for set.Setups = all; set.Setups > 1 && set.isUnfilled(set.Setups-1); {
		set.Setups--
	}
	if set.Setups < all {
		f.note("only the first %d of its %d setups are filled in; the others are all 0, and were left out", set.Setups, all)
	}
}

func (set *Set) noteSilentSetups(f *finder) {
	var silent []string
	for setup := 0; setup < set.Setups && set.Setups > 1; setup++ {
		if set.isSilent(setup) {
			silent = append(silent, fmt.Sprint("setup ", setup))
		}
	}
	if silent != nil {
		f.note("no link is heard in %s, where every target counts as infeasible", table.Listed(silent))
	}
}

// isSilent reports whether no link of a setup is heard.
func (set *Set) isSilent(setup int) bool {
	g := set.gains
	for link := range g.sizes['l'] * g.sizes['k'] {
		if !(g.unit.toDB(g.stored(g.link(setup, link/g.sizes['k'], link%g.sizes['k'])), set.noiseDBm) <= faintestDB) {
			return set.isUnfilled(setup)
		}
	}
	return true
}

func everyGain(gains scenario.Gains, gainDB float64) scenario.Gains {
	return slices.Repeat(scenario.Gains{slices.Repeat([]float64{gainDB}, len(gains[0]))}, len(gains))
}

func (set *Set) isUnfilled(setup int) bool {
	g := set.gains
	for link := range g.sizes['l'] * g.sizes['k'] {
		if g.stored(g.link(setup, link/g.sizes['k'], link%g.sizes['k'])) != 0 {
			return false
		}
	}
	return true
}

// Apply returns s with one setup's channel in place of its own.
func (set *Set) Apply(s scenario.Scenario, setup int) (_ scenario.Scenario, err error) {
	if setup < 0 || setup >= set.Setups {
		return s, fmt.Errorf("there is no setup %d: it has %s, numbered from 0 to %d", setup, table.Counted(set.Setups, "setup"), set.Setups-1)
	}
	s.Statistics, s.ShadowingDB, s.GainDB, s.Correlation, s.Region, s.Survey = nil, nil, nil, nil, nil, set.survey
	if s.PilotIndex = set.pilotsOf(setup, s.Pilots); set.survey != nil {
		s.APs, s.Users = scenario.Nodes{List: set.options.APs}, scenario.Nodes{Count: s.Users.Len(), List: set.options.Users}
		return s, s.Validate()
	}
	g := set.gains
	s.APs, s.Users = set.nodes(set.aps, set.options.APs, 'l', setup), set.nodes(set.users, set.options.Users, 'k', setup)
	if set.isPlacedLast && setup < set.Setups-1 {
		s.APs, s.Users = scenario.Nodes{Count: s.APs.Len()}, scenario.Nodes{Count: s.Users.Len()}
	}
	if s.APs.List != nil {
		s.Region = new(place.Extent(slices.Concat(s.APs.List, s.Users.List)))
	}
	s.GainDB = make(scenario.Gains, g.sizes['l'])
	for l := range s.GainDB {
		s.GainDB[l] = make([]float64, g.sizes['k'])
		for k := range s.GainDB[l] {
			s.GainDB[l][k] = g.unit.toDB(g.stored(g.link(setup, l, k)), set.noiseDBm)
		}
	}
	if set.isUnfilled(setup) { // 0 dB would be a perfect link
		s.GainDB = everyGain(s.GainDB, math.Inf(-1))
	}
	if set.covariances != nil {
		s.Antennas = set.covariances.sizes['n']
		s.Correlation, err = set.correlation(setup, s.GainDB)
	}
	if set.Setups > 1 && set.isSilent(setup) {
		s.GainDB = everyGain(s.GainDB, faintestDB)
	}
	if err = cmp.Or(err, s.Validate()); err != nil && set.Setups > 1 {
		err = fmt.Errorf("setup %d: %w", setup, err)
	}
	return s, err
}

// took reports whether an array has one of the roles.
func (set *Set) took(a *array.Array) bool {
	return slices.ContainsFunc(Roles, func(role string) bool { return set.Taken[role] == a.Name })
}

// HasUsers tells that the file fixes how many users there are, which a radio map does not.
func (set *Set) HasUsers() bool { return set.survey == nil }

// IsPlacedLast tells that only the last setup has places.
func (set *Set) IsPlacedLast() bool { return set.isPlacedLast }

func (set *Set) nodes(v *view, given []scenario.Node, axis byte, setup int) scenario.Nodes {
	if v == nil && given == nil {
		return scenario.Nodes{Count: set.gains.sizes[axis]}
	} else if v == nil {
		return scenario.Nodes{List: given}
	}
	list := make([]scenario.Node, v.sizes[axis])
	for i := range list {
		list[i].X, list[i].Y = v.point(v.link(setup, i, i))
	}
	return scenario.Nodes{List: list}
}

// correlation scales each covariance to a mean diagonal of 1.
func (set *Set) correlation(setup int, gainsDB scenario.Gains) (*scenario.Correlation, error) {
	r, n := &gains{view: set.covariances}, set.covariances.sizes['n']
	values := make([]complex128, 0, r.sizes['l']*r.sizes['k']*n*n)
	for l, row := range gainsDB {
		for k, gainDB := range row {
			at := r.link(setup, l, k)
			scale := r.stored(at)
			if scale < 0 || scale == 0 && !math.IsInf(gainDB, -1) {
				return nil, fmt.Errorf("in %s, the covariance of AP %d and user %d has a mean diagonal of %g, so it is not filled in, or not positive semidefinite", r, l, k, scale)
			}
			for entry := range n * n {
				value := r.Complex(at + entry/n*r.strides['n'] + entry%n*r.strides['m'])
				if value = complex(real(value)/scale, imag(value)/scale); scale == 0 { // a link that is not heard
					value = map[bool]complex128{true: 1}[entry/n == entry%n]
				}
				values = append(values, value)
			}
		}
	}
	c, err := scenario.NewCorrelation(r.sizes['l'], r.sizes['k'], n, values)
	if err != nil {
		err = errors.New("in " + r.String() + ", " + err.Error() + "; a covariance is the mean of h·hᴴ")
	}
	return c, err
}
