package power

import (
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// nextPrice returns the price at which an AP that spends rhoW at this one would keep its cap.
func (r *bestResponse) nextPrice(row *Row, rhoW []float64, price float64) float64 {
	if price == 0 && kernel.Sum(rhoW) <= r.capW {
		return 0
	}
	kernel.MulVec(r.costs, row.V, r.lambda)
	for i, rho := range rhoW {
		r.pulls[i] = math.Sqrt(rho) * (r.costs[i] + price)
	}
	return r.leastPrice()
}

// roughPrice returns the price at which an AP would keep its cap, at the last amplitudes. It leaves c out.
func (r *bestResponse) roughPrice(row *Row) float64 {
	kernel.MulVec(r.costs, row.V, r.lambda)
	for i, b := range row.B {
		r.pulls[i] = r.amplitude[i] * b
	}
	return r.leastPrice()
}

// leastPrice returns what must be added to the costs for the amplitudes to keep the cap.
func (r *bestResponse) leastPrice() (price float64) {
	for range 30 {
		powerW, slope := 0.0, 0.0
		for i, pull := range r.pulls {
			x := pull / (r.costs[i] + price)
			powerW, slope = powerW+x*x, slope+x*x/(r.costs[i]+price)
		}
		if !(powerW > r.capW*(1+1e-13)) {
			break
		}
		price += (math.Sqrt(powerW/r.capW) - 1) * powerW / slope // Newton on 1/√power, which is nearly straight
	}
	return price
}
