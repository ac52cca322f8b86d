// Package belief is what a method thinks of the APs that it has not measured:
// a path loss fitted to the links that it has, and what it remembers of earlier
// moments. It is told of measurements and has no way to the true channel.
package belief

import (
	"math"
	"math/rand/v2"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/scenario"
)

// Setting is what is known before any AP wakes.
type Setting struct {
	APs, Users []scenario.Node // the users where they are thought to be
	// Radio gives the parameters. It holds no nodes, shadowing or survey.
	Radio scenario.Scenario
	// Foretold returns an AP's row by Radio's path loss alone.
	Foretold func(ap int) *channel.Row
}

// Belief gives each sleeping link a normal distribution in dB.
type Belief struct {
	Setting
	memory     *Memory
	extentM    float64
	pilotNoise float64 // over the downlink noise, for each watt of pilot
	links      [][]link
	measured   []int
	exact      []*channel.Row // measured now, or when the users last stood as they do
	sums       sums
	fit        fit

	// By AP, what Rows and Imagine have built; their memory is reused after Learn.
	expected []builtRow
	imagined [][]builtRow
	learnt   int
	offsets  []float64
}

// link is one AP and one user.
type link struct {
	lawDB   float64
	lawGain float64 // the same as a factor, over the downlink noise
	decades float64 // the log10 of its length, from that of a typical link
	// offsetDB is the gain over lawDB: the true one once measured, else the mean.
	offsetDB, spreadDB float64
}

type builtRow struct {
	channel.Row
	learnt int
}

// New returns the belief before anything is measured. The memory may be nil.
func New(setting Setting, memory *Memory) *Belief {
	count := len(setting.APs)
	b := &Belief{
		Setting: setting, memory: memory, extentM: max(extent(setting.APs), setting.Radio.APHeightM, 1),
		links: make([][]link, count), exact: make([]*channel.Row, count),
		expected: make([]builtRow, count), imagined: make([][]builtRow, count), offsets: make([]float64, len(setting.Users)),
	}
	b.pilotNoise = fromDB(b.Radio.NoiseUpDBm-b.Radio.NoiseDownDBm) / b.Radio.PilotPowerW
	typicalM := b.typicalM()
	for l, ap := range b.APs {
		b.links[l] = make([]link, len(b.Users))
		for k, user := range b.Users {
			groundM := ap.Distance(user)
			lawDB := b.Radio.PathGainDB(groundM)
			b.links[l][k] = link{lawDB: lawDB, lawGain: fromDB(lawDB - (b.Radio.NoiseDownDBm - 30)), decades: math.Log10(b.lengthM(groundM) / typicalM)}
		}
	}
	if memory != nil {
		memory.begin(b)
	}
	return b
}

func (b *Belief) lengthM(groundM float64) float64 {
	return max(math.Hypot(groundM, b.Radio.APHeightM), 1)
}
func (b *Belief) typicalM() float64 { return b.lengthM(b.extentM / 3) }

// extent returns the diagonal of the rectangle around the nodes.
func extent(nodes []scenario.Node) float64 {
	low, high := nodes[0], nodes[0]
	for _, n := range nodes {
		low.X, low.Y, high.X, high.Y = min(low.X, n.X), min(low.Y, n.Y), max(high.X, n.X), max(high.Y, n.Y)
	}
	return low.Distance(high)
}

// Observe takes an AP's measurement. Call Learn before asking for rows again.
func (b *Belief) Observe(ap int, row *channel.Row, gainsDB []float64) {
	b.measured, b.exact[ap] = append(b.measured, ap), row
	for k, gain := range gainsDB {
		link := &b.links[ap][k]
		link.offsetDB, link.spreadDB = gain-link.lawDB, 0
		b.sums.add(1, link.decades, link.offsetDB)
	}
}

// Learn fits the law to what is measured, and predicts the other links from it.
func (b *Belief) Learn() {
	b.learnt++
	b.fit = bestFit(b.sums, b.Radio.ShadowingStdDB)
	for l := range b.APs {
		if b.exact[l] == nil {
			b.predict(l)
		}
	}
}

func (b *Belief) predict(ap int) {
	f := &b.fit
	for k := range b.links[ap] {
		link := &b.links[ap][k]
		remembered, forgotten := 0.0, 1.0
		if b.memory != nil {
			remembered, forgotten = b.memory.recall(b, ap, k)
		}
		doubt := f.slopeDoubt * link.decades
		link.offsetDB, link.spreadDB = f.levelDB+f.slopeDB*link.decades+remembered, f.spreadDB*math.Sqrt(forgotten*(1+doubt*doubt))
	}
}

// Remember hands this moment's measurements to the memory.
func (b *Belief) Remember() {
	if b.memory != nil {
		b.memory.keep(b)
	}
}

// Law returns the path loss as learnt, and the spread of links about it.
func (b *Belief) Law() (lossAt1mDB, exponent, spreadDB float64) {
	return b.Radio.PathLoss1mDB - b.fit.levelDB + b.fit.slopeDB*math.Log10(b.typicalM()), b.Radio.PathLossExponent - b.fit.slopeDB/10, b.fit.spreadDB
}

// Expected returns the likeliest row of an AP. It is valid until Learn.
func (b *Belief) Expected(ap int) *channel.Row {
	return b.build(ap, &b.expected[ap], func(link link) float64 { return link.offsetDB })
}

// Imagine returns an AP's row in one of the worlds that may be, numbered from 0.
// It is valid until Learn. Worlds come in mirrored pairs, which halves the
// number needed, and each is the same whenever it is asked for.
func (b *Belief) Imagine(ap, world int) *channel.Row {
	if b.exact[ap] != nil {
		return b.exact[ap]
	}
	if missing := world + 1 - len(b.imagined[ap]); missing > 0 {
		const atOnce = 8
		missing = max(missing, atOnce)
		b.imagined[ap] = append(b.imagined[ap], make([]builtRow, missing)...)
	}
	var dice rand.PCG
	dice.Seed(uint64(ap), uint64(world/2))
	return b.build(ap, &b.imagined[ap][world], func(link link) float64 {
		// Four uniform draws sum to nearly a normal one, in the same bits on every platform.
		bits := dice.Uint64()
		sum := float64(bits&0xffff+bits>>16&0xffff+bits>>32&0xffff+bits>>48) / 0xffff
		deviations := (sum - 2) * math.Sqrt(3) * float64(1-world%2*2)
		return link.offsetDB + link.spreadDB*deviations
	})
}

func (b *Belief) build(ap int, into *builtRow, offsetOf func(link) float64) *channel.Row {
	if b.exact[ap] != nil {
		return b.exact[ap]
	}
	if into.learnt != b.learnt {
		into.learnt = b.learnt
		for k, link := range b.links[ap] {
			b.offsets[k] = offsetOf(link)
		}
		b.rescale(&into.Row, ap, b.offsets)
	}
	return &into.Row
}

// rescale fills out with an AP's foretold row, its gains moved by the offsets,
// which it overwrites. That spares an eigendecomposition a link. It is exact
// where pilots are heard well, and elsewhere treats the antennas as independent.
func (b *Belief) rescale(out *channel.Row, ap int, offsetsDB []float64) {
	const widestDB = 150
	from, users := b.Foretold(ap), len(offsetsDB)
	if out.B == nil {
		values := make([]float64, users*(users+1))
		out.B, out.V = values[:users:users], values[users:]
	}
	factors := offsetsDB
	for k, offset := range offsetsDB {
		factors[k] = fromDB(max(-widestDB, min(offset, widestDB)))
	}
	for i := range users {
		leak := out.Leak(i)[:len(factors)]
		for k, v := range from.Leak(i)[:len(factors)] {
			leak[k] = v * factors[k]
		}
	}
	for k, factor := range factors {
		gain, pilotNoise := b.links[ap][k].lawGain, b.pilotNoise
		// How the share of the channel that the pilot reveals has changed.
		revealed := factor * (gain + pilotNoise) / (factor*gain + pilotNoise)
		out.B[k] = from.B[k] * math.Sqrt(factor*revealed)
		if own := &out.Leak(k)[k]; revealed < 1 {
			*own += (1 - revealed) * (factor*gain - *own)
		}
	}
}

func fromDB(db float64) float64 { return math.Exp(db * (math.Ln10 / 10)) }
