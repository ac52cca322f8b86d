package power

import (
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// load lays out the problem, and starts it on the central path.
func (p *slackProblem) load(rows []*Row, gamma []float64, capW float64) {
	users, size := len(gamma), len(rows)*len(gamma)
	p.rows, p.users, p.capW = rows, users, capW
	for _, vector := range []*[]float64{&p.c, &p.best, &p.point.s, &p.step.s} {
		*vector = kernel.Resize(*vector, users)
	}
	p.point.x, p.step.x = kernel.Resize(p.point.x, size), kernel.Resize(p.step.x, size)
	pairs := rows[0].Shared
	p.rootV, p.coneBuffer = kernel.Resize(p.rootV, users*size), kernel.Resize(p.coneBuffer, atLeaks+size+2*len(pairs))
	p.pairsAt = kernel.Resize(p.pairsAt, users)
	clear(p.pairsAt)
	for j, pair := range pairs {
		p.pairsAt[pair.User] = append(p.pairsAt[pair.User], j)
	}
	signs := min(len(pairs), 1) * size
	p.cones = kernel.Resize(p.cones, p.firstSign()+signs)
	p.memory = kernel.Resize(p.memory, vectorsPerCone*(users*(atLeaks+size)+2*len(pairs)+users+len(rows)*(1+users)+signs))
	memory := p.memory
	for j := range p.cones {
		switch {
		case j < users:
			memory = p.cones[j].carve(memory, atLeaks+size+2*len(p.pairsAt[j]))
		case j < 2*users || j >= p.firstSign():
			memory = p.cones[j].carve(memory, 1)
		default:
			memory = p.cones[j].carve(memory, 1+users)
		}
	}

	for l, row := range rows {
		for i := range users {
			for k, v := range row.Leak(i) {
				p.rootV[k*size+l*users+i] = math.Sqrt(v)
			}
		}
	}

	p.placeBeams(1)
	// A user whose target takes under 1/steepest of its starting signal is
	// asked for that much. It costs the others 1e-10 of the noise, and spares
	// the Newton system a condition number of c².
	const steepest = 1e5
	for k := range users {
		least := p.signal(k, p.point.x) / steepest
		p.c[k] = math.Sqrt(1 + 1/max(gamma[k], least*least))
	}
	p.centre()
}

// placeBeams lets each user's beams leak about loudness² times the noise in all,
// whatever the scale of the gains, and keeps them well within the caps.
func (p *slackProblem) placeBeams(loudness float64) {
	for l, row := range p.rows {
		for i := range p.users {
			leak := float64(len(p.rows)) * kernel.Sum(row.Leak(i)) / (loudness * loudness)
			p.point.x[l*p.users+i] = 1 / math.Sqrt(leak+float64(4*p.users)/p.capW)
		}
	}
}

// centre sets the slacks and the dual point that put the beams on the central path.
func (p *slackProblem) centre() {
	const startGap = 3
	for k := range p.users {
		p.point.s[k] = 0
		u := p.embed(k, p.coneBuffer, p.point, 1)
		p.point.s[k] = max(0, math.Sqrt(kernel.Dot(u[1:], u[1:]))-u[atApex]) + 2*startGap
	}
	for j := range p.cones {
		p.cones[j].centre(p.embed(j, p.coneBuffer, p.point, 1), startGap)
	}
}
