package power

import (
	"math"

	"github.com/cellwake/cellwake/core/internal/kernel"
)

// newtonSystem solves P3's Newton equations without forming their K|A| × K|A|
// matrix. With the slacks eliminated that matrix is B + U·C·Uᵀ, where
//
//	B has one block for each AP: a diagonal D plus its cap's rank-one term,
//	U has two columns for each user: b_k, and g_k, its cone's w pulled back to x,
//	C has a 2×2 block for each user.
//
// The Woodbury identity then leaves a system of size 2K.
type newtonSystem struct {
	rootInverse []float64 // D^(−1/2); the vectors below are scaled by it
	g           []float64 // K rows of |A|·K
	// Scaled, block l of B has the inverse I − a·aᵀ, with a = capAxis[l].
	capAxis []float64
	// With shared pilots B has more terms, and this inverts it in place of capAxis.
	shared   sharedBlocks
	isShared bool
	blocks   []userBlock
	gram     []float64 // UᵀB⁻¹U: the b_k first, then the g_k
	lu       kernel.LU // I + C·gram, each row over its largest entry
	rowScale []float64
	small    []float64 // 2K
	weighted []float64 // 2K
	large    []float64 // |A|·K
}

// userBlock is the Newton matrix among one user's s_k, y_k and g_kᵀx.
type userBlock struct {
	ss, sy, sg float64
	yy, yg, gg float64 // C: with s_k eliminated
}

func (n *newtonSystem) factor(p *slackProblem) bool {
	users, size := p.users, len(p.point.x)
	for _, vector := range []*[]float64{&n.rootInverse, &n.capAxis, &n.large} {
		*vector = kernel.Resize(*vector, size)
	}
	for _, vector := range []*[]float64{&n.rowScale, &n.small, &n.weighted} {
		*vector = kernel.Resize(*vector, 2*users)
	}
	n.g, n.gram = kernel.Resize(n.g, users*size), kernel.Resize(n.gram, 4*users*users)
	n.blocks = kernel.Resize(n.blocks, users)
	n.isShared = len(p.rows[0].Shared) > 0
	n.buildAPBlocks(p)
	n.buildUserBlocks(p)
	if !n.isShared {
		n.buildGram(p)
	} else if !n.buildSharedGram(p) {
		return false
	}

	n.lu.Reset(2 * users)
	for k, block := range n.blocks {
		byY, byG := n.gram[k*2*users:][:2*users], n.gram[(users+k)*2*users:][:2*users]
		n.setRow(k, block.yy, byY, block.yg, byG)
		n.setRow(users+k, block.yg, byY, block.gg, byG)
	}
	return n.lu.Factor()
}

func (n *newtonSystem) setRow(i int, a float64, first []float64, b float64, second []float64) {
	row, largest := n.lu.Row(i), 0.0
	for j := range row {
		row[j] = a*first[j] + b*second[j]
	}
	row[i]++
	for _, value := range row {
		largest = max(largest, math.Abs(value))
	}
	n.rowScale[i] = 1 / largest
	kernel.Scale(row, n.rowScale[i])
}

func (n *newtonSystem) buildAPBlocks(p *slackProblem) {
	users := p.users
	weights := n.small[:users]
	for k := range weights {
		weights[k] = 1 / (p.cones[k].eta * p.cones[k].eta)
	}
	for l, row := range p.rows {
		limit := &p.cones[2*users+l]
		root, axis := n.rootInverse[l*users:][:users], n.capAxis[l*users:][:users]
		kernel.MulVec(root, row.V, weights)
		for i := range root {
			if n.isShared {
				sign := &p.cones[p.firstSign()+l*users+i]
				root[i] += 1 / (sign.eta * sign.eta)
			}
			root[i] = 1 / math.Sqrt(root[i]+1/(limit.eta*limit.eta))
			axis[i] = root[i] * limit.w[1+i] * math.Sqrt2 / limit.eta
		}
		if !n.isShared {
			kernel.Scale(axis, 1/math.Sqrt(1+kernel.Dot(axis, axis)))
		}
	}
}

func (n *newtonSystem) buildUserBlocks(p *slackProblem) {
	size := len(p.point.x)
	for k := range n.blocks {
		user, floor := &p.cones[k], &p.cones[p.users+k]
		g := n.g[k*size:][:size]
		clear(g)
		p.addAdjoint(k, slackVector{x: g, s: n.small}, user.w)
		for j, root := range n.rootInverse[:size] {
			g[j] *= root
		}
		// In units of 1/η², the form is 2(w₀s + gᵀx)² − (s + cy)² + y² + θs².
		unit, c, w0 := 1/(user.eta*user.eta), p.c[k], user.w[0]
		theta := user.eta * user.eta / (floor.eta * floor.eta)
		ss := 2*w0*w0 - 1 + theta
		n.blocks[k] = userBlock{
			ss: unit * ss, sy: -unit * c, sg: unit * 2 * w0,
			yy: unit * (1 - c*c - c*c/ss), yg: unit * 2 * w0 * c / ss, gg: unit * 2 * (theta - 1) / ss,
		}
	}
}

// buildGram fills the lower triangle AP by AP, then mirrors it.
func (n *newtonSystem) buildGram(p *slackProblem) {
	users, size, width := p.users, len(p.point.x), 2*p.users
	clear(n.gram)
	for k := range users {
		kernel.MulVec(n.gram[(users+k)*width+users:][:k+1], n.g, n.g[k*size:][:size])
	}
	b, alongAxis := n.weighted[:users], n.small
	for l, row := range p.rows {
		root, axis := n.rootInverse[l*users:][:users], n.capAxis[l*users:][:users]
		for k := range b {
			b[k] = row.B[k] * root[k]
			n.gram[k*width+k] += b[k] * b[k]
			alongAxis[k] = b[k] * axis[k]
		}
		for k := range users {
			g, mixed := n.g[k*size+l*users:][:users], n.gram[(users+k)*width:][:users]
			for i := range g {
				mixed[i] += g[i] * b[i]
			}
			alongAxis[users+k] = kernel.Dot(g, axis)
		}
		for i, value := range alongAxis {
			kernel.AddScaled(n.gram[i*width:][:i+1], -value, alongAxis)
		}
	}
	for i := range width {
		for j := range i {
			n.gram[j*width+i] = n.gram[i*width+j]
		}
	}
}

// solve overwrites the right-hand side r with the Newton step.
func (n *newtonSystem) solve(p *slackProblem, r slackVector) {
	users := p.users
	for j, root := range n.rootInverse {
		r.x[j] *= root
	}
	copy(n.large, r.x)
	n.invertBlocks(p, n.large)
	n.project(p, n.large)
	// ξ = C·Uᵀdx plus the slacks' share of r, so that dx = B⁻¹(r − Uξ).
	xi := n.weighted
	for k, block := range n.blocks {
		y, g, share := n.small[k], n.small[users+k], r.s[k]/block.ss
		xi[k] = (block.yy*y + block.yg*g + block.sy*share) * n.rowScale[k]
		xi[users+k] = (block.yg*y + block.gg*g + block.sg*share) * n.rowScale[users+k]
	}
	n.lu.Solve(xi)
	for k := range users {
		kernel.AddScaled(r.x, -xi[users+k], n.g[k*len(r.x):])
		for l, row := range p.rows {
			r.x[l*users+k] -= xi[k] * row.B[k] * n.rootInverse[l*users+k]
		}
	}
	n.invertBlocks(p, r.x)
	n.project(p, r.x)
	for k, block := range n.blocks {
		r.s[k] = (r.s[k] - block.sy*n.small[k] - block.sg*n.small[users+k]) / block.ss
	}
	for j, root := range n.rootInverse {
		r.x[j] *= root
	}
}

func (n *newtonSystem) invertBlocks(p *slackProblem, x []float64) {
	if n.isShared {
		n.shared.invert(x)
		return
	}
	for l := range p.rows {
		block, axis := x[l*p.users:][:p.users], n.capAxis[l*p.users:]
		kernel.AddScaled(block, -kernel.Dot(block, axis), axis)
	}
}

// project sets n.small to Uᵀx, for a scaled x.
func (n *newtonSystem) project(p *slackProblem, x []float64) {
	clear(n.small)
	for l, row := range p.rows {
		for k, b := range row.B {
			n.small[k] += b * n.rootInverse[l*p.users+k] * x[l*p.users+k]
		}
	}
	kernel.MulVec(n.small[p.users:], n.g, x)
}
