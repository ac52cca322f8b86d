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

func (f *finder) holdsStatistics() bool {
	return f.named["b"] != nil || f.named["v"] != nil ||
		len(f.candidates("b")) > 0 && len(f.candidates("v")) > 0 && len(f.candidates("gain")) == 0 && len(f.covarianceCandidates()) == 0
}

// readStatistics takes b as L×K and v as L×K×K.
func (set *Set) readStatistics(f *finder) error {
	if f.unit != "" || f.order != "" {
		return fmt.Errorf("statistics have no choice of unit or axes: b is L×K and v is L×K×K, both over the noise")
	}
	find := func(role string) *array.Array {
		exact := f.where(func(a *array.Array) bool { return a.Name == role })
		return append(slices.Concat([]*array.Array{f.named[role]}[:min(1, len(set.options.Arrays[role]))], exact, f.candidates(role)), nil)[0]
	}
	means, variances := find("b"), find("v")
	if means == nil || variances == nil {
		return fmt.Errorf("statistics need the arrays b (L×K) and v (L×K×K), but it holds %s: choose the array for b=NAME and for v=NAME", listed(f.all))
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
	err := cmp.Or(b.Load(), v.Load())
	row := func(from *view, offset, stride int) []float64 {
		values := make([]float64, b.sizes['k'])
		for i := 0; i < len(values) && err == nil; i++ {
			z := from.Complex(offset + i*stride)
			if values[i] = real(z); !(math.Abs(imag(z)) <= 1e-6*math.Abs(real(z)) && math.Abs(real(z)) <= math.MaxFloat64) {
				err = fmt.Errorf("%s must hold finite real numbers, not %g: save its magnitudes, with no NaN", from, z)
			}
		}
		return values
	}
	var statistics scenario.Statistics
	for l := range b.sizes['l'] {
		statistics.B, statistics.V = append(statistics.B, row(b, b.link(0, l, 0), b.strides['k'])), append(statistics.V, nil)
		for k := range b.sizes['k'] {
			statistics.V[l] = append(statistics.V[l], row(v, v.link(0, l, k), v.strides['i']))
		}
	}
	set.Taken = map[string]string{"b": b.Name, "v": v.Name}
	if coherent := find("c"); coherent != nil && err == nil {
		statistics.C, err = set.readMeans(f, coherent, v.sizes)
	}
	text, _ := json.Marshal(statistics) // finite numbers, so it cannot fail
	set.Statistics = string(text)
	set.Took = fmt.Sprintf("took the statistics from %s and %s, with the axes ap,user and ap,user,beam", b, v)
	if statistics.C != nil {
		set.Took += "; the coherent interference from " + set.Taken["c"]
	}
	return err
}

// readMeans takes c as L×K×K. An array that merely has the name is passed over.
func (set *Set) readMeans(f *finder, a *array.Array, n sizes) (*scenario.Means, error) {
	c := viewOf(a, "lki", n)
	if c == nil && f.named["c"] != nil {
		return nil, fmt.Errorf("c must be L×K×K, which %s is not", a)
	} else if c == nil {
		return nil, nil
	} else if err := c.Load(); err != nil {
		return nil, err
	}
	means := &scenario.Means{Re: make([][][]float64, n['l']), Im: make([][][]float64, n['l'])}
	for l := range n['l'] {
		for k := range n['k'] {
			re, im := make([]float64, n['k']), make([]float64, n['k'])
			for i := range re {
				z := c.Complex(c.link(0, l, k) + i*c.strides['i'])
				if re[i], im[i] = real(z), imag(z); !(cmplx.Abs(z) <= math.MaxFloat64) {
					return nil, fmt.Errorf("%s must hold finite numbers, not %g", c, z)
				}
			}
			means.Re[l], means.Im[l] = append(means.Re[l], re), append(means.Im[l], im)
		}
	}
	set.Taken["c"] = c.Name
	return means, nil
}
