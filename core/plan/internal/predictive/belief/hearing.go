package belief

import "math"

// hearing is the chance that a link is heard at all, by its length. In a building many links are not, and are
// given one gain far under the rest. A line through both kinds would fit neither.
type hearing struct {
	isPartial bool
	unheardDB float64
	// The log odds of being heard are level + slope·decades.
	level, slope float64
}

func (h *hearing) chance(decades float64) float64 {
	if !h.isPartial {
		return 1
	}
	return 1 / (1 + math.Exp(-h.level-h.slope*decades))
}

// learnHearing looks for links that are not heard, and returns the sums of the others.
func (b *Belief) learnHearing() (heard sums) {
	const gapDB, roundingDB = 30, 1e-6 // see scenario.Gains.UnheardDB
	var links []link
	h := &b.hearing
	*h = hearing{}
	for _, l := range b.measured {
		for _, link := range b.links[l] {
			links, h.unheardDB = append(links, link), min(h.unheardDB, link.gainDB())
		}
	}
	for _, link := range links {
		if overDB := link.gainDB() - h.unheardDB; overDB > gapDB-roundingDB {
			heard.add(1, link.decades, link.offsetDB)
		} else if overDB > roundingDB {
			return b.sums
		}
	}
	if h.isPartial = heard.count > 0 && heard.count < b.sums.count; !h.isPartial {
		return b.sums
	}
	h.fit(links, func(l link) bool { return l.gainDB() > h.unheardDB+roundingDB })
	return heard
}

// fit is logistic regression by Newton's method, under a normal prior.
func (h *hearing) fit(links []link, isHeard func(link) bool) {
	// Indoors a decade of distance costs about 35 dB, and links spread by about 10.
	const usualSlope, doubt, steps, longestStep = -6, 2, 10, 2
	h.slope = usualSlope
	for range steps {
		curvature := sums{count: 1.0 / (doubt * doubt), xx: 1.0 / (doubt * doubt)}
		ofLevel, ofSlope := -h.level*curvature.count, (usualSlope-h.slope)*curvature.xx
		for _, link := range links {
			chance := h.chance(link.decades)
			surprise := -chance
			if isHeard(link) {
				surprise++
			}
			ofLevel, ofSlope = ofLevel+surprise, ofSlope+surprise*link.decades
			curvature.add(chance*(1-chance), link.decades, 0)
		}
		determinant := curvature.count*curvature.xx - curvature.x*curvature.x
		toLevel, toSlope := (curvature.xx*ofLevel-curvature.x*ofSlope)/determinant, (curvature.count*ofSlope-curvature.x*ofLevel)/determinant
		share := min(1, longestStep/math.Hypot(toLevel, toSlope)) // a full step can overshoot for ever
		h.level, h.slope = h.level+share*toLevel, h.slope+share*toSlope
	}
}
