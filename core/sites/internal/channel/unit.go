package channel

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/sites/internal/array"
)

// unit is how gains are written. Over the noise means for 1 mW sent, as in the textbook, unless it says W.
type unit string

const (
	decibels          unit = "db"
	linear            unit = "linear"
	lossDB            unit = "loss-db"
	decibelsOverNoise unit = "db-over-noise"
	linearOverNoise   unit = "linear-over-noise"
	linearOverNoiseW  unit = "linear-over-noise-w"

	allUnits = "db, linear, loss-db, db-over-noise, linear-over-noise or linear-over-noise-w"
)

func parseUnit(text string) (unit, error) {
	u := unit(strings.ToLower(text))
	if !slices.Contains([]unit{"", decibels, linear, lossDB, decibelsOverNoise, linearOverNoise, linearOverNoiseW}, u) {
		return "", fmt.Errorf("the gains' unit must be %s, not %s", allUnits, input.Quote(text))
	}
	return u, nil
}

func (u unit) isLinear() bool    { return strings.HasPrefix(string(u), "linear") }
func (u unit) isOverNoise() bool { return strings.Contains(string(u), "over-noise") }

// faintestDB is the least gain that a scenario can hold.
const faintestDB = -250

// toDB returns a gain in dB: −Inf if it is not heard, and NaN if the unit cannot have this value.
func (u unit) toDB(value, noiseDBm float64) float64 {
	if u.isLinear() {
		value = 10 * math.Log10(value)
	} else if u == lossDB {
		value = -value
	}
	if u.isOverNoise() {
		value += noiseDBm
	}
	if u == linearOverNoiseW {
		value -= 30
	}
	if value < faintestDB {
		return math.Inf(-1)
	}
	return value
}

// spread is what an array's values are like. Zeros and infinities stand for links that are not heard, and are left out.
type spread struct{ least, median, most float64 }

var errUnfilled = errors.New("are all 0, so the file was saved before they were filled in: run the code to its end, and then " + saveInMATLAB)

// spreadOf looks at so many values, and refuses NaN.
func spreadOf(a *array.Array, count int, value func(int) float64) (s spread, err error) {
	const sampled = 10_000
	var sample []float64
	s.least, s.most = math.Inf(1), math.Inf(-1)
	for i, seen := 0, 0; i < count; i++ {
		v := value(i)
		if v != v {
			return s, fmt.Errorf("%s holds NaN, first as its value number %d: write 0, or -Inf in dB, for a link that is not heard", a, i+1)
		} else if v == 0 || math.Abs(v) > math.MaxFloat64 {
			continue
		}
		s.least, s.most = min(s.least, v), max(s.most, v)
		if seen++; len(sample) < 100 || seen%(1+count/sampled) == 0 {
			sample = append(sample, v)
		}
	}
	if sample == nil {
		return s, fmt.Errorf("the gains in %s %w", a, errUnfilled)
	}
	slices.Sort(sample)
	s.median = sample[len(sample)/2]
	return s, nil
}

var errPerfectLink = errors.New("holds 0, which in dB is a link with no loss at all: " +
	"for a link that is not heard, write -Inf as a gain or Inf as a loss")

// isZeroPerfect holds for gains in dB that are far under 0. A 0 among them is meant as no link.
func (g *gains) isZeroPerfect() bool {
	const farDB = 40
	return (g.unit == decibels || g.unit == lossDB) && math.Abs(g.spread.median) >= farDB
}

// settleUnit takes the unit that a person gave, or else the one that the array shows.
func (f *File) settleUnit(g *gains) (err error) {
	count, value, isCovariance := g.Len(), g.Real, g.sizes['n'] > 0
	if links := g.links(); isCovariance {
		count, value = g.extent()['s']*links, func(i int) float64 { return g.at(i/links, i%links) }
	}
	if err := g.Load(); err != nil {
		return err
	} else if g.spread, err = spreadOf(g.Array, count, value); err != nil {
		return err
	}
	s, hasNoise := g.spread, f.Taken["noise_dl_dbm"] != ""
	g.unit = cmp.Or(f.unit, unitOf(g.Array, s, g.sizes['y'] > 0))
	if isCovariance && hasNoise && s.most > 1e-2 && s.most > 2*s.least { // the textbook's
		g.unit = cmp.Or(f.unit, linearOverNoise)
	}
	const advice = ": give the gains' unit, as " + allUnits
	switch {
	case isCovariance && (s.least < 0 || f.unit != "" && !f.unit.isLinear()):
		return fmt.Errorf("%s is not linear and positive semidefinite, as covariances are", g)
	case g.unit == "":
		return fmt.Errorf("%s runs from %.3g to %.3g, so its unit is not clear"+advice, g, s.least, s.most)
	case f.unit == "" && g.unit.isOverNoise() && f.isNoiseInWatts:
		return fmt.Errorf("%s is over a noise that is given in watts, so it may be for 1 W sent or for 1 mW"+advice, g)
	case g.unit.isLinear() && s.least < 0:
		return fmt.Errorf("%s holds %.3g, so it is not linear"+advice, g, s.least)
	}
	return nil
}

// unitOf goes by the name where that tells, and otherwise takes only values that nothing but plain gains could have.
func unitOf(a *array.Array, s spread, isMap bool) unit {
	name := plainName(a)
	// Gains over the noise reach about 0 dB. A map's cell beside a transmitter may too, but a map is never over the noise.
	areGains := func(medianDB, mostDB float64) bool { return medianDB <= -40 && (mostDB <= -20 || isMap) }
	isLevel := strings.Contains(name, "dbm") || strings.HasPrefix(name, "rs") || strings.HasPrefix(name, "snr")
	switch isOverNoise := strings.Contains(name, "overnoise"); {
	case isOverNoise && (strings.Contains(name, "db") || s.least < 0):
		return decibelsOverNoise
	case isOverNoise:
		return linearOverNoise
	case isLevel:
	case areGains(s.median, s.most):
		return decibels
	case s.least > 0 && areGains(10*math.Log10(s.median), 10*math.Log10(s.most)):
		return linear
	case areGains(-s.median, -s.least) && s.most < 400 && (strings.Contains(name, "pathloss") || name == "pl" || strings.HasSuffix(name, "lossdb") || name == "pldb"):
		return lossDB
	}
	return ""
}
