package belief

import "math"

// Under local MMSE an AP's beams steer around its strongest users, so one link's gain moves the
// whole row. With many antennas, uplink SINRs s_k = g_k·t that solve
//
//	noise·t + Σ s_k/(1+s_k) = N
//
// give v_ki = g_k/(1+s_k)². Few antennas follow that approximately, which is enough for
// the ratio between a foretold leak and an sampled one.

// solveNulls returns t, starting from a guess. The gains are an AP's by the path loss, times the factors if there are any.
func (b *Belief) solveNulls(ap int, factors []float64, t float64) float64 {
	const mostSteps, closeEnough = 60, 0.02
	noise := b.pilotNoise * float64(1+len(b.users))
	for range mostSteps {
		used, slope := noise*t, noise*t
		for k, link := range b.links[ap] {
			s := link.lawGain * t
			if factors != nil {
				s *= factors[k]
			}
			share := s / (1 + s)
			used, slope = used+share, slope+share*(1-share)
		}
		step := max(-0.75, min((float64(b.scenario.Antennas)-used)/slope, 30)) // Newton's, as a share of t
		if t *= 1 + step; math.Abs(step) < closeEnough {
			break
		}
	}
	return t
}

// steer turns the factors on an AP's gains into those on its leaks. They are valid until its next call.
func (b *Belief) steer(ap int, factors []float64) []float64 {
	if b.nulls[ap] == 0 {
		b.nulls[ap] = b.solveNulls(ap, nil, 1/b.links[ap][0].lawGain)
	}
	sampled := b.solveNulls(ap, factors, b.nulls[ap])
	for k, link := range b.links[ap] {
		depth := (1 + link.lawGain*b.nulls[ap]) / (1 + link.lawGain*factors[k]*sampled)
		b.leakFactors[k] = factors[k] * depth * depth
	}
	return b.leakFactors
}
