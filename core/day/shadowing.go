package day

import "math"

// field is one AP's shadowing over the ground: a sum of plane waves with unit
// variance, and the correlation exp(−d/decorrelationM).
type field [64]struct{ east, north, phase float64 }

func newField(draw func() float64, decorrelationM float64) (f field) {
	for i := range f {
		// That correlation's spectrum, inverted. One wave from each of its slices keeps every field near the ideal.
		u := (float64(i) + draw()) / float64(len(f))
		waveNumber := math.Sqrt(1/((1-u)*(1-u))-1) / decorrelationM
		sin, cos := math.Sincos(2 * math.Pi * draw())
		f[i].east, f[i].north, f[i].phase = waveNumber*cos, waveNumber*sin, 2*math.Pi*draw()
	}
	return f
}

func (f *field) at(x, y float64) (sum float64) {
	for _, wave := range f {
		sum += math.Cos(wave.east*x + wave.north*y + wave.phase)
	}
	return sum * math.Sqrt(2/float64(len(f)))
}

// shadowingDB rounds away the last bits, in which platforms' cosines differ. Cosines are a
// fifth of a day's work as wasm, so the exact ones are taken only where approximate ones might round otherwise.
func (f *field) shadowingDB(stdDB, x, y float64) float64 {
	approximate, doubt := f.approximateAt(x, y)
	if thousandths := stdDB * approximate * 1e3; math.Abs(thousandths-math.Round(thousandths))+stdDB*doubt*1e3 < 0.5 {
		return math.Round(thousandths) / 1e3
	}
	return math.Round(stdDB*f.at(x, y)*1e3) / 1e3
}

// approximateAt also returns a bound on its distance from at.
func (f *field) approximateAt(x, y float64) (value, doubt float64) {
	const seriesError, errorPerRadian = 3e-8, 2e-15
	radians := 0.0
	for i := range f {
		angle := f[i].east*x + f[i].north*y + f[i].phase
		turns := angle * (1 / (2 * math.Pi))
		half := math.Pi * (turns - math.RoundToEven(turns))
		q := half * half
		cos := 1 + q*(-1.0/2+q*(1.0/24)) + q*q*q*(-1.0/720+q*(1.0/40320)+q*q*(-1.0/3628800+q*(1.0/479001600)))
		value, radians = value+2*cos*cos-1, radians+math.Abs(angle)
	}
	scale := math.Sqrt(2 / float64(len(f)))
	return value * scale, (float64(len(f))*seriesError + radians*errorPerRadian) * scale
}
