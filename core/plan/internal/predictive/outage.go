package predictive

import (
	"math"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/plan/internal/predictive/belief"
	"github.com/cellwake/cellwake/core/plan/internal/search"
)

// After a warm start Predictive plans for the interval: to a set's power it adds a price on the
// share of the interval for which it should be in outage. A set's headroom is the logarithm of the factor by
// which all SINR targets could rise. It drifts as users walk, and the set is in outage while it is under 0.

// riskW prices a set's outage at the true targets. A margin tells how much safety is wanted, so the price grows with it.
func (p *predictor) riskW(f *forecast, headroom float64) float64 {
	const apsAtNoMargin, apsPerRootDB = 1.3, 14
	return (apsAtNoMargin + apsPerRootDB*math.Sqrt(p.terms.MarginDB)) * p.powerModel.ServingW() *
		f.risk(headroom+p.terms.MarginDB*math.Ln10/10)
}

// forecast is how a set's headroom should change by each instant of the interval.
type forecast struct{ mean, deviation [belief.Instants]float64 }

// risk returns the share of the interval for which a set with this headroom should be in outage.
func (f *forecast) risk(headroom float64) (share float64) {
	for instant, mean := range f.mean {
		share += chanceBelowZero(headroom+mean, f.deviation[instant]) / belief.Instants
	}
	return share
}

// safeHeadroom is a headroom over which a set like this one runs no risk worth weighing.
func (f *forecast) safeHeadroom() float64 {
	const deviations = 3
	return deviations * f.deviation[belief.Instants-1]
}

// measuredRiskW forecasts measured APs by Monte Carlo, which also updates what is usual.
func (p *predictor) measuredRiskW(s *search.Search, aps []int) float64 {
	const samples, newestShare, usualLasts = 8, 0.2, 4
	lambda, rows := make([]float64, p.users), make([]*channel.Row, len(aps))
	headroomOn := func(rowOf func(ap int) *channel.Row) float64 {
		for j, l := range aps {
			rows[j] = rowOf(l)
		}
		return s.Headroom(rows, lambda)
	}
	now := headroomOn(func(l int) *channel.Row { return p.rows[l] })
	if safeHeadroom := p.usual.safeHeadroom(); safeHeadroom > 0 && now > 1.5*safeHeadroom && p.Decision() < p.usualUntil {
		return 0
	}
	p.usualUntil = p.Decision() + usualLasts
	var f forecast
	modelled := headroomOn(p.outlook.Now)
	for instant := range belief.Instants {
		var mean, meanSquare float64
		for sample := range samples {
			change := headroomOn(func(l int) *channel.Row { return p.outlook.Sample(l, instant, sample) }) - modelled
			mean, meanSquare = mean+change/samples, meanSquare+change*change/samples
		}
		if !(meanSquare < math.MaxFloat64) { // statistics beyond floating point foretell nothing
			return 0
		}
		f.mean[instant], f.deviation[instant] = mean, math.Sqrt(max(0, meanSquare-mean*mean))
		p.usual.deviation[instant] += newestShare * (math.Sqrt(meanSquare) - p.usual.deviation[instant])
	}
	return p.riskW(&f, now)
}

// chanceBelowZero is for a normal variable.
func chanceBelowZero(mean, deviation float64) float64 {
	const leastDeviation = 1e-9
	return math.Erfc(mean/max(deviation, leastDeviation)/math.Sqrt2) / 2
}
