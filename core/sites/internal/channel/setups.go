package channel

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/array"
	"github.com/cellwake/cellwake/core/sites/internal/place"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

func (f *File) readSetups() (err error) {
	if f.gains, err = f.findGains(); err != nil {
		return err
	}
	g, n := f.gains, f.gains.extent()
	if n['l'] > scenario.MaxAPs || n['k'] > scenario.MaxUsers {
		return fmt.Errorf("%s, read as %s, has %s, which is over the limit of %d and %d: give the axes if they are otherwise; a radio map needs its cells' centres", g, g.axes(), n, scenario.MaxAPs, scenario.MaxUsers)
	}
	if f.covariances, err = f.one("covariance", "covariances", f.covarianceCandidates(), func(a *array.Array) *view {
		if a == g.Array {
			return g.view
		}
		return f.covarianceView(a, g.view)
	}); err != nil {
		return err
	} else if f.covariances == nil {
		f.covariances = f.unnamedCovariances(g)
	}
	if r := f.covariances; r != nil && n['s'] > 1 && !r.has('s') && f.named["covariance"] == nil {
		f.Note("left out %s, which is for one setup and not for all %d; choose the array for covariance=%s if it holds for all", r, n['s'], r.Name)
		f.covariances = nil
	}
	// A run that was stopped never reached the last setups.
	for f.Setups = n['s']; f.Setups > 1 && g.isUnfilled(f.Setups-1); {
		f.Setups--
	}
	if f.Setups < n['s'] {
		f.Note("only the first %d of its %d setups are filled in; the others are all 0, and were left out", f.Setups, n['s'])
	}
	var silent []string
	for setup := range f.Setups {
		if f.isSilent(setup) {
			silent = append(silent, fmt.Sprint("setup ", setup))
		} else if g.isZeroPerfect() && g.hasLink(setup, func(value float64) bool { return value == 0 }) {
			return fmt.Errorf("%s %w", g.Array, errPerfectLink)
		}
	}
	if silent != nil && f.Setups > 1 {
		f.Note("no link is heard in %s, where every target counts as infeasible", table.Listed(silent))
	}
	if err = f.findPlaces(); err == nil {
		f.describe()
	}
	return err
}

// isSilent reports whether no link of a setup is heard.
func (f *File) isSilent(setup int) bool {
	isHeard := func(value float64) bool { return !(f.gains.unit.toDB(value, f.NoiseDBm) <= faintestDB) }
	return f.gains.isUnfilled(setup) || !f.gains.hasLink(setup, isHeard)
}

// Apply returns s with one setup's channel in place of its own.
func (f *File) Apply(s scenario.Scenario, setup int) (_ scenario.Scenario, err error) {
	if setup < 0 || setup >= f.Setups {
		return s, fmt.Errorf("there is no setup %d: it has %s, numbered from 0 to %d", setup, table.Counted(f.Setups, "setup"), f.Setups-1)
	}
	s.Statistics, s.ShadowingDB, s.GainDB, s.Correlation, s.Region, s.Survey = nil, nil, nil, nil, nil, f.Survey
	if s.PilotIndex = f.pilotsOf(setup, s.Pilots); f.Survey != nil {
		s.APs, s.Users = scenario.Nodes{List: f.APs}, scenario.Nodes{Count: s.Users.Len(), List: f.Users}
		return s, s.Validate()
	}
	g, isSilent := f.gains, f.Setups > 1 && f.isSilent(setup)
	s.APs, s.Users = scenario.Nodes{Count: g.sizes['l']}, scenario.Nodes{Count: g.sizes['k']}
	if f.hasPlaces() && (!f.IsPlacedLast || setup == f.Setups-1) {
		aps, users := f.aps.places(setup), f.users.places(setup)
		if err := f.PlacesUnit.ToMetres(aps, users); err != nil {
			return s, err
		}
		s.APs, s.Users = scenario.Nodes{List: append(aps, f.APs...)}, scenario.Nodes{List: append(users, f.Users...)}
		s.Region = new(place.Extent(slices.Concat(s.APs.List, s.Users.List)))
	}
	gainsDB := slices.Repeat([]float64{faintestDB}, g.links())
	for link := 0; link < len(gainsDB) && !isSilent; link++ {
		gainsDB[link] = g.unit.toDB(g.at(setup, link), f.NoiseDBm)
	}
	if s.GainDB = slices.Collect(slices.Chunk(gainsDB, g.sizes['k'])); f.covariances != nil {
		s.Antennas = f.covariances.sizes['n']
		s.Correlation, err = f.correlation(setup, s.GainDB)
	}
	if err = cmp.Or(err, s.Validate()); err != nil && f.Setups > 1 {
		err = fmt.Errorf("setup %d: %w", setup, err)
	}
	return s, err
}

// correlation scales each covariance to a mean diagonal of 1.
func (f *File) correlation(setup int, gainsDB scenario.Gains) (*scenario.Correlation, error) {
	r, n := &gains{view: f.covariances}, f.covariances.sizes['n']
	values := make([]complex128, 0, r.sizes['l']*r.sizes['k']*n*n)
	for l, row := range gainsDB {
		for k, gainDB := range row {
			at := r.link(setup, l, k)
			scale := r.stored(at)
			if scale < 0 || scale == 0 && gainDB > faintestDB {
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
