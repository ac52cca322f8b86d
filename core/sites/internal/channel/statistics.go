package channel

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/array"
)

func (f *File) holdsStatistics() bool {
	return f.named["b"] != nil || f.named["v"] != nil ||
		len(f.candidates("b")) > 0 && len(f.candidates("v")) > 0 && len(f.candidates("gain")) == 0 && len(f.covarianceCandidates()) == 0
}

// readStatistics takes b as L×K and v as L×K×K.
func (f *File) readStatistics() error {
	if f.unit != "" || f.order != "" {
		return fmt.Errorf("statistics have no choice of unit or axes: b is L×K and v is L×K×K, both over the noise")
	}
	find := func(role string) *array.Array {
		return cmp.Or(f.named[role], append(f.where(func(a *array.Array) bool { return a.Name == role }), nil)[0],
			append(f.candidates(role), nil)[0])
	}
	means, variances := find("b"), find("v")
	if means == nil || variances == nil {
		return fmt.Errorf("statistics need the arrays b (L×K) and v (L×K×K), but it holds %s: choose the array for b=NAME and for v=NAME", listed(f.Arrays))
	}
	b := viewOf(means, "lk", nil)
	var v *view
	if b != nil {
		v = viewOf(variances, "lki", sizes{'l': b.sizes['l'], 'k': b.sizes['k'], 'i': b.sizes['k']})
	}
	if v == nil {
		return fmt.Errorf("b must be L×K and v must be L×K×K, which %s and %s are not", means, variances)
	} else if n := b.extent(); n['l'] > scenario.MaxAPs || n['k'] > scenario.MaxUsers {
		return fmt.Errorf("%s has %s, which is over the limit of %d and %d", b, n, scenario.MaxAPs, scenario.MaxUsers)
	}
	isNotReal := func(z complex128) bool { return isNotFinite(z) || math.Abs(imag(z)) > 1e-6*math.Abs(real(z)) }
	for _, a := range []*view{b, v} {
		if err := a.Load(); err != nil {
			return err
		} else if a.Has(isNotReal) {
			return fmt.Errorf("%s must hold finite real numbers: save its magnitudes, with no NaN", a)
		}
	}
	var statistics scenario.Statistics
	statistics.V, _ = v.cube()
	rows, _ := b.cube()
	for _, row := range rows {
		statistics.B = append(statistics.B, slices.Concat(row...))
	}
	f.Taken["b"], f.Taken["v"] = b.Name, v.Name
	f.Took = fmt.Sprintf("took the statistics from %s and %s, with the axes ap,user and ap,user,beam", b, v)
	// An array that merely has the name is passed over.
	if a := find("c"); a != nil && viewOf(a, "lki", v.sizes) != nil {
		if err := a.Load(); err != nil || a.Has(isNotFinite) {
			return cmp.Or(err, fmt.Errorf("%s must hold finite numbers", a))
		}
		re, im := viewOf(a, "lki", v.sizes).cube()
		statistics.C, f.Taken["c"] = &scenario.Means{Re: re, Im: im}, a.Name
		f.Took += "; the coherent interference from " + a.Name
	} else if f.named["c"] != nil {
		return fmt.Errorf("c must be L×K×K, which %s is not", a)
	}
	text, err := json.Marshal(statistics)
	f.Statistics = string(text)
	return err
}

func isNotFinite(z complex128) bool { return !(cmplx.Abs(z) <= math.MaxFloat64) }

// cube returns the real and the imaginary parts by AP, user and beam.
func (v *view) cube() (re, im [][][]float64) {
	users, beams := v.sizes['k'], max(1, v.sizes['i'])
	var reals, imaginaries []float64
	for i := range v.Len() {
		z := v.Complex(v.link(0, i/beams/users, i/beams%users) + i%beams*v.strides['i'])
		reals, imaginaries = append(reals, real(z)), append(imaginaries, imag(z))
	}
	nested := func(flat []float64) [][][]float64 {
		return slices.Collect(slices.Chunk(slices.Collect(slices.Chunk(flat, beams)), users))
	}
	return nested(reals), nested(imaginaries)
}
