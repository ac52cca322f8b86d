package belief

import "math"

// hypothesis is one account of how gains stray from the scenario's law: by a
// level, by a slope per decade of distance, and by a spread about that line.
type hypothesis struct {
	logPrior float64
	// The prior deviations of the level and of the slope, in spreads.
	level, slope float64
	// The scenario's spread counts as much as this many links.
	spreadWeight float64
}

// A few links would bend a law that is right, so it holds until they speak against it.
var (
	lawHolds = hypothesis{logPrior: 2, level: 0.01, slope: 0.01, spreadWeight: 30}
	lawFails = hypothesis{level: 4, slope: 5, spreadWeight: 2}
)

// sums is all that a straight line's fit needs of its points.
type sums struct{ count, x, y, xx, xy, yy float64 }

func (s *sums) add(weight, x, y float64) {
	s.count, s.x, s.y = s.count+weight, s.x+weight*x, s.y+weight*y
	s.xx, s.xy, s.yy = s.xx+weight*x*x, s.xy+weight*x*y, s.yy+weight*y*y
}

// fit is a hypothesis after the measurements.
type fit struct {
	levelDB, slopeDB, spreadDB float64
	// slopeDoubt is the slope's deviation, in spreads.
	slopeDoubt  float64
	logEvidence float64
	lawFailed   bool
}

func bestFit(s sums, usualSpreadDB float64) fit {
	holds, fails := lawHolds.fit(s, usualSpreadDB), lawFails.fit(s, usualSpreadDB)
	if fails.lawFailed = true; fails.logEvidence > holds.logEvidence {
		return fails
	}
	return holds
}

// fit is Bayesian regression under a normal-inverse-gamma prior.
func (h hypothesis) fit(s sums, usualSpreadDB float64) (f fit) {
	const leastSpreadDB = 0.5
	ofLevel, ofSlope := s.count+1/(h.level*h.level), s.xx+1/(h.slope*h.slope)
	determinant := ofLevel*ofSlope - s.x*s.x
	f.levelDB, f.slopeDB = (ofSlope*s.y-s.x*s.xy)/determinant, (ofLevel*s.xy-s.x*s.y)/determinant

	before, after := h.spreadWeight, h.spreadWeight+s.count
	priorSquares := before * math.Pow(max(usualSpreadDB, leastSpreadDB), 2)
	squares := priorSquares + max(0, s.yy-f.levelDB*s.y-f.slopeDB*s.xy)
	f.spreadDB, f.slopeDoubt = math.Sqrt(squares/after), math.Sqrt(ofLevel/determinant)
	f.logEvidence = h.logPrior - math.Log(determinant*math.Pow(h.level*h.slope, 2))/2 +
		logGamma(after/2) - logGamma(before/2) + before/2*math.Log(priorSquares) - after/2*math.Log(squares)
	return f
}

func logGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}
