// Package belief is what a method thinks of the APs that it has not measured:
// a path loss fitted to the links that it has, and what it remembers of earlier
// moments. It is told of measurements and has no way to the true channel.
package belief

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/scenario"
)

// Belief gives each sleeping link a chance of being heard, and if so a normal distribution in dB.
type Belief struct {
	// The scenario is what any method may know, and foretold gives an AP's row by its path loss alone.
	scenario   scenario.Scenario
	aps, users []scenario.Node
	foretold   func(ap int) *channel.Row
	memory     *Memory
	extentM    float64
	pilotNoise float64
	links      [][]link
	measured   []int
	exact      []*channel.Row // measured now, or when the users last stood as they do
	sums       sums
	fit        fit
	hearing    hearing

	// By AP, what Rows and Sample have built; their memory is reused after Learn.
	expected      []builtRow
	sampled       [][]builtRow
	predicted     []int // by AP: after which Learn its links were
	learnt        int
	nulls         []float64 // by AP: t for its foretold row, under local MMSE
	leakFactors   []float64
	offsets       []float64
	before, after []float64
}

// link is one AP and one user.
type link struct {
	lawDB   float64
	lawGain float64 // the same as a factor, over the downlink noise
	decades float64 // the log10 of its length, from that of a typical link
	// offsetDB is the gain over lawDB: the true one once measured, else the mean.
	offsetDB, spreadDB float64
	// With this chance the link is not heard, and its offset is unheardDB.
	unheard, unheardDB float64
}

func (l link) gainDB() float64 { return l.lawDB + l.offsetDB }

func (l link) mean() float64 { return l.offsetDB + l.unheard*(l.unheardDB-l.offsetDB) }

type builtRow struct {
	channel.Row
	version int
}

// New returns the belief before anything is measured. The memory may be nil.
func New(known scenario.Scenario, foretold func(ap int) *channel.Row, memory *Memory) *Belief {
	count := known.APs.Len()
	b := &Belief{
		scenario: known, aps: known.APs.List, users: known.Users.List, foretold: foretold,
		memory: memory, extentM: max(extent(known.APs.List), known.APHeightM, 1), pilotNoise: known.PilotNoise(),
		links: make([][]link, count), exact: make([]*channel.Row, count),
		expected: make([]builtRow, count), sampled: make([][]builtRow, count), predicted: make([]int, count), offsets: make([]float64, known.Users.Len()),
	}
	if known.Precoder == scenario.LocalMMSE {
		b.nulls, b.leakFactors = make([]float64, count), make([]float64, len(b.users))
	}
	typicalM := b.typicalM()
	for l, ap := range b.aps {
		b.links[l] = make([]link, len(b.users))
		for k, user := range b.users {
			groundM := ap.Distance(user)
			lawDB := b.scenario.PathGainDB(groundM)
			b.links[l][k] = link{lawDB: lawDB, lawGain: fromDB(lawDB - (b.scenario.NoiseDownDBm - 30)), decades: math.Log10(b.lengthM(groundM) / typicalM)}
		}
	}
	if memory != nil {
		memory.begin(b)
	}
	return b
}

func (b *Belief) lengthM(groundM float64) float64 {
	return max(math.Hypot(groundM, b.scenario.APHeightM), 1)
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
		link.offsetDB, link.spreadDB, link.unheard = gain-link.lawDB, 0, 0
		b.sums.add(1, link.decades, link.offsetDB)
	}
}

// Learn fits the law to what is measured. The other links are predicted from it when asked for.
func (b *Belief) Learn() {
	b.learnt++
	heard := b.sums
	if b.memory == nil { // a memory recalls where an AP is not heard, as a residual
		heard = b.learnHearing()
	}
	b.fit = bestFit(heard, b.scenario.ShadowingStdDB)
	b.fit.lawFailed = b.fit.lawFailed || b.hearing.isPartial
}

// LawFailed reports whether the measurements speak against the scenario's path loss.
func (b *Belief) LawFailed() bool { return b.fit.lawFailed }

// IsApproximate reports that rows are only approximately right even at the true gains: under
// local MMSE an AP's beams steer around its strongest users, so one link moves the whole row.
func (b *Belief) IsApproximate() bool { return b.scenario.Precoder == scenario.LocalMMSE }

func (b *Belief) predict(ap int) {
	if b.predicted[ap] == b.learnt {
		return
	}
	b.predicted[ap] = b.learnt
	f := &b.fit
	for k := range b.links[ap] {
		link := &b.links[ap][k]
		remembered, forgotten := 0.0, 1.0
		if b.memory != nil {
			remembered, forgotten = b.memory.recall(b, ap, k)
		}
		doubt := f.slopeDoubt * link.decades
		link.offsetDB, link.spreadDB = f.levelDB+f.slopeDB*link.decades+remembered, f.spreadDB*math.Sqrt(forgotten*(1+doubt*doubt))
		link.unheard, link.unheardDB = 1-b.hearing.chance(link.decades), b.hearing.unheardDB-link.lawDB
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
	return b.scenario.PathLoss1mDB - b.fit.levelDB + b.fit.slopeDB*math.Log10(b.typicalM()), b.scenario.PathLossExponent - b.fit.slopeDB/10, b.fit.spreadDB
}

// Expected returns the likeliest row of an AP. It is valid until Learn.
func (b *Belief) Expected(ap int) *channel.Row {
	if b.exact[ap] != nil {
		return b.exact[ap]
	}
	b.predict(ap)
	return b.build(ap, &b.expected[ap], b.learnt, b.links[ap], b.foretold, link.mean)
}

// Sample returns an AP's row in one Monte Carlo sample, numbered from 0.
// It is valid until Learn. Samples come in mirrored pairs, which halves the
// number needed, and each is the same whenever it is asked for.
func (b *Belief) Sample(ap, sample int) *channel.Row {
	if b.exact[ap] != nil {
		return b.exact[ap]
	}
	if missing := sample + 1 - len(b.sampled[ap]); missing > 0 {
		const atOnce = 8
		missing = max(missing, atOnce)
		b.sampled[ap] = append(b.sampled[ap], make([]builtRow, missing)...)
	}
	b.predict(ap)
	deviations := newDeviations(ap, sample, 0)
	return b.build(ap, &b.sampled[ap][sample], b.learnt, b.links[ap], b.foretold, deviations.draw)
}

// deviations are an AP's standard normal draws in a sample. An odd sample mirrors the one before it.
type deviations struct {
	dice rand.PCG
	sign float64
}

func newDeviations(ap, sample, stream int) (d deviations) {
	d.dice.Seed(uint64(ap)+uint64(stream)<<32, uint64(sample/2))
	d.sign = float64(1 - sample%2*2)
	return d
}

// draw returns a link's offset. It sums four uniform draws, which is nearly normal and has the same bits on every platform.
func (d *deviations) draw(l link) float64 {
	bits := d.dice.Uint64()
	if l.unheard > 0 && 0.5+d.sign*(float64(d.dice.Uint64()>>11)/(1<<53)-0.5) < l.unheard {
		return l.unheardDB
	}
	sum := float64(bits&0xffff+bits>>16&0xffff+bits>>32&0xffff+bits>>48) / 0xffff
	return l.offsetDB + l.spreadDB*((sum-2)*math.Sqrt(3)*d.sign)
}

// build makes a row from the foretold one and its links' offsets, unless it was made at this version.
func (b *Belief) build(ap int, into *builtRow, version int, links []link, foretold func(int) *channel.Row, offsetOf func(link) float64) *channel.Row {
	if into.version != version {
		into.version = version
		for k, link := range links {
			b.offsets[k] = offsetOf(link)
		}
		b.rescale(&into.Row, foretold(ap), ap, b.offsets)
	}
	return &into.Row
}

// rescale fills out with an AP's foretold row, its gains moved by the offsets,
// which it overwrites. That spares an eigendecomposition a link. Under maximum ratio it is exact
// where pilots are heard well, and elsewhere treats the antennas as independent.
func (b *Belief) rescale(out, from *channel.Row, ap int, offsetsDB []float64) {
	const widestDB = 150
	users := len(offsetsDB)
	if len(out.B) != users {
		values := make([]float64, users*(users+1))
		out.B, out.V = values[:users:users], values[users:]
	}
	factors := offsetsDB
	for k, offset := range offsetsDB {
		factors[k] = fromDB(max(-widestDB, min(offset, widestDB)))
	}
	leakFactors := factors
	if b.nulls != nil {
		leakFactors = b.steer(ap, factors)
	}
	for i := range users {
		leak := out.Leak(i)[:len(leakFactors)]
		for k, v := range from.Leak(i)[:len(leakFactors)] {
			leak[k] = v * leakFactors[k]
		}
		leak[i] = from.Leak(i)[i] * factors[i]
	}
	before, after := b.disturbances(from, ap, factors)
	for k, factor := range factors {
		gain := b.links[ap][k].lawGain
		// How the share of the channel that the pilot reveals has changed.
		revealed := factor * (gain + before[k]) / (factor*gain + after[k])
		out.B[k] = from.B[k] * math.Sqrt(factor*revealed)
		if own := &out.Leak(k)[k]; revealed < 1 {
			*own += (1 - revealed) * (factor*gain - *own)
		}
	}
	// A beam's mean at another user of its pilot stands to that at its own as their gains do.
	out.Shared, out.C = from.Shared, out.C[:0]
	for j, pair := range from.Shared {
		change := out.B[pair.Beam] / from.B[pair.Beam] * factors[pair.User] / factors[pair.Beam]
		out.C = append(out.C, from.C[j]*complex(change, 0))
	}
}

// disturbances returns what each user's pilot is heard against at an AP, as foretold and with the gains times the factors.
// Another user of the pilot counts only as far as it comes from the same direction, which the foretold c tells.
func (b *Belief) disturbances(from *channel.Row, ap int, factors []float64) (before, after []float64) {
	before, after = b.before[:0], b.after[:0]
	for range factors {
		before, after = append(before, b.pilotNoise), append(after, b.pilotNoise)
	}
	for j, pair := range from.Shared {
		gain := min(cmplx.Abs(from.C[j])/from.B[pair.Beam]*b.links[ap][pair.Beam].lawGain, b.links[ap][pair.User].lawGain)
		before[pair.Beam] += gain
		after[pair.Beam] += gain * factors[pair.User]
	}
	b.before, b.after = before, after
	return before, after
}

func fromDB(db float64) float64 { return math.Exp(db * (math.Ln10 / 10)) }
