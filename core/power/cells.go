package power

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/internal/stats"
)

// cellSearch is P2 for small cells. The dual's fixed point has the best AP for each user, which is the answer
// unless it breaks a cap. No price can mend that, since a user cannot be split, so the search then branches:
// a user keeps its AP, or is barred from it. The dual bounds each node, and the caps rule out more.
type cellSearch struct {
	beams oneAPBeams
	// servers is each user's AP in the best plan, or else at the dual's last.
	servers    []int
	isCutShort bool

	ctx        context.Context
	dual       *dual
	capW       float64
	rho, power []float64 // of the best plan
	bestW      float64
	nodesLeft  int
	// Of a user's beam from one AP, for each unit of the others' interference and noise: its power, and what it leaks to each user.
	unitW, unitLeaks []float64
	trialRho, loadW  []float64
	interference     []float64
	lu               kernel.LU
}

// solve fills rho and power, and leaves the dual at the λ that it has without caps.
func (c *cellSearch) solve(ctx context.Context, p *dual, capW float64, rho, power []float64) (feasible bool, err error) {
	const work, fewestNodes = 2e7, 50
	c.beams.barred, c.isCutShort = nil, false
	feasible, err = p.solve(ctx, capW)
	if c.servers = append(c.servers[:0], c.beams.servers...); !feasible {
		return false, err
	}
	if p.allocate(rho, power); slices.Max(power) <= capW*(1+capTol) {
		return true, nil
	}
	c.ctx, c.dual, c.capW, c.rho, c.power = ctx, p, capW, rho, power
	c.bestW, c.nodesLeft = math.Inf(1), max(fewestNodes, work/Effort(p.rows))
	c.measureUnits()
	lambda := slices.Clone(p.lambda)
	err = c.explore(make([]bool, len(rho)))
	c.beams.barred = nil
	copy(p.lambda, lambda)
	return err == nil && c.bestW < math.Inf(1), err
}

func (c *cellSearch) measureUnits() {
	p, users := c.dual, len(c.dual.gamma)
	c.unitW, c.unitLeaks = kernel.Resize(c.unitW, len(p.u)), kernel.Resize(c.unitLeaks, len(p.u)*users)
	c.trialRho, c.loadW, c.interference = kernel.Resize(c.trialRho, len(p.u)), kernel.Resize(c.loadW, len(p.rows)), kernel.Resize(c.interference, users)
	for l, row := range p.rows {
		if row.Shared != nil {
			row = stats.Alone(row)
		}
		for i, b := range row.B {
			at := l*users + i
			c.unitW[at] = 1 / max(0, b*b/p.gamma[i]-row.Leak(i)[i])
			leaks := c.unitLeaks[at*users:][:users]
			copy(leaks, row.Leak(i))
			kernel.Scale(leaks, c.unitW[at])
			leaks[i] = 0
		}
	}
}

// explore may change barred.
func (c *cellSearch) explore(barred []bool) error {
	const worthFinding = 1 - 1e-9
	p, users := c.dual, len(c.dual.gamma)
	if !c.narrow(barred) {
		return nil
	} else if c.nodesLeft--; c.nodesLeft < 0 {
		c.isCutShort = true
		return nil
	}
	c.beams.barred = barred
	feasible, err := p.solve(c.ctx, c.capW)
	if errors.Is(err, ErrNumerical) { // on the very edge of what interference allows
		c.isCutShort, err = true, nil
	}
	boundW := kernel.Sum(p.lambda)
	if !feasible || boundW >= c.bestW*worthFinding {
		return errors.Join(err, c.ctx.Err())
	}
	p.allocate(c.trialRho, c.loadW)
	busiest := slices.Index(c.loadW, slices.Max(c.loadW))
	if busiest < 0 || c.loadW[busiest] <= c.capW*(1+capTol) {
		c.bestW = boundW
		copy(c.rho, c.trialRho)
		copy(c.power, c.loadW)
		copy(c.servers, c.beams.servers)
		return nil
	}
	c.pruneByBound(barred, boundW)
	user := c.userToBranchOn(barred, busiest)
	if user < 0 {
		return nil
	}
	ap, kept, moved := c.beams.servers[user], slices.Clone(barred), barred
	for l := range p.rows {
		kept[l*users+user] = l != ap
	}
	moved[ap*users+user] = true
	if ap != busiest { // it only disturbs that AP's users, and can help them only by moving
		kept, moved = moved, kept
	}
	if err := c.explore(kept); err != nil {
		return err
	}
	return c.explore(moved)
}

// pruneByBound bars each AP that would alone take a user's λ, and so the whole power, past the best plan's.
func (c *cellSearch) pruneByBound(barred []bool, boundW float64) {
	p, users := c.dual, len(c.dual.gamma)
	for l, row := range p.rows {
		for i, b := range row.B {
			if boundW+p.gamma[i]*c.beams.d[l*users+i]/(b*b)-p.lambda[i] > c.bestW*(1+1e-9) {
				barred[l*users+i] = true
			}
		}
	}
}

// onlyAP returns a user's one AP that is not barred, and how many there are.
func (c *cellSearch) onlyAP(barred []bool, user int) (ap, count int) {
	for l := range c.dual.rows {
		if !barred[l*len(c.dual.gamma)+user] {
			ap, count = l, count+1
		}
	}
	return ap, count
}

// userToBranchOn returns a user who still has a choice: the one who takes most of an AP's power,
// or else who adds most to it. It is −1 if none has.
func (c *cellSearch) userToBranchOn(barred []bool, ap int) int {
	users := len(c.servers)
	userToBranchOn, most, isAtAP := -1, 0.0, false
	for i, l := range c.beams.servers {
		if _, count := c.onlyAP(barred, i); count == 1 || isAtAP && l != ap {
			continue
		}
		blame := c.trialRho[l*users+i]
		if l != ap {
			blame *= kernel.Dot(c.dual.rows[l].Leak(i), c.trialRho[ap*users:])
		}
		if userToBranchOn < 0 || blame > most || l == ap && !isAtAP {
			userToBranchOn, most, isAtAP = i, blame, l == ap
		}
	}
	return userToBranchOn
}

// narrow bars the APs at which a user would break the cap even under the least interference, and reports whether every user has one left.
func (c *cellSearch) narrow(barred []bool) bool {
	users, limitW := len(c.servers), c.capW*(1+2*capTol)
	for at, unitW := range c.unitW {
		barred[at] = barred[at] || unitW > limitW
	}
	for again := true; again; {
		if again = false; !c.leastInterference(barred) {
			return false
		}
		clear(c.loadW)
		var free []int
		for i := range users {
			if ap, count := c.onlyAP(barred, i); count == 1 {
				c.loadW[ap] += c.unitW[ap*users+i] * c.interference[i]
			} else {
				free = append(free, i)
			}
		}
		if slices.Max(c.loadW) > limitW {
			return false
		}
		for l, loadW := range c.loadW {
			for _, i := range free {
				if at := l*users + i; !barred[at] && loadW+c.unitW[at]*c.interference[i] > limitW {
					barred[at], again = true, true
				}
			}
		}
	}
	return true
}

// leastInterference finds what each user suffers, with the noise, if every other uses the AP that disturbs it least.
// It reports whether that is finite.
func (c *cellSearch) leastInterference(barred []bool) bool {
	users := len(c.servers)
	c.lu.Reset(users)
	for i := range users {
		least, hasAP := c.lu.Row(i), false
		for at := i; at < len(barred); at += users {
			if barred[at] {
				continue
			}
			for k, leak := range c.unitLeaks[at*users:][:users] {
				if !hasAP || -leak > least[k] {
					least[k] = -leak
				}
			}
			hasAP = true
		}
		if least[i], c.interference[i] = 1, 1; !hasAP {
			return false
		}
	}
	c.dual.evaluations++
	if !c.lu.FactorPositive() {
		return false
	}
	c.lu.SolveTransposed(c.interference)
	return true
}

// cellSlacks is P3 with each user held to one AP: that of the least power if the targets can be met, and else the dual's last.
func (s *Solver) cellSlacks(ctx context.Context, rows []*Row, solve func(context.Context, []*Row) ([]float64, error)) ([]float64, error) {
	clear(s.dual.lambda) // so that the choice does not depend on what was solved before
	if _, err := s.LeastPower(ctx, rows); err != nil {
		return nil, err
	}
	servers := s.cells.servers
	used := slices.Compact(slices.Sorted(slices.Values(servers)))
	var held []*Row
	for _, l := range used {
		row := stats.Alone(rows[l])
		for i, server := range servers {
			if server != l {
				row.B[i] = 0
			}
		}
		held = append(held, row)
	}
	slacks, err := solve(ctx, held)
	if err != nil {
		return nil, err
	}
	rhoW := make([]float64, len(rows)*len(servers))
	for i, l := range servers {
		rhoW[l*len(servers)+i] = s.slackRhoW[slices.Index(used, l)*len(servers)+i]
	}
	s.slackRhoW = rhoW
	return slacks, nil
}
