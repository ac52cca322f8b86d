package search

import (
	"math"

	"github.com/cellwake/cellwake/core/scenario"
)

// supplyRule is how a user's shares of several APs make up its supply: they add up, or with small
// cells the best counts.
type supplyRule interface {
	// counted returns how many of a group's picks one user can draw on.
	counted(picks int) int
	// ofGroups fills supply from each group's best picks.
	ofGroups(supply []float64, groups []group)
	// without fills left with what remains of the supply of aps once out, which may be none, has gone.
	without(left, supply []float64, aps []int, out int, shares shareTable)
	// costWith returns Σ weight/supply, once an AP with these shares has joined what is left.
	costWith(weight, left, shares []float64) float64
}

func supplyRuleFor(s scenario.Scenario) supplyRule {
	if s.SmallCells {
		return bestShare{}
	}
	return sumOfShares{}
}

// shareTable has a row of shares for each AP, after a row of zeros for none.
type shareTable struct {
	values []float64
	users  int
}

func (t shareTable) of(ap int) []float64 { return t.values[(ap-none)*t.users:][:t.users] }

// leastSupply stands for none, which could not be divided by.
const leastSupply = math.SmallestNonzeroFloat32

type sumOfShares struct{}

func (sumOfShares) counted(picks int) int { return picks }

func (sumOfShares) ofGroups(supply []float64, groups []group) {
	for i := 0; i < len(supply); i += 4 {
		var s0, s1, s2, s3 float64
		for j := range groups {
			best := groups[j].best[i : i+4 : i+4]
			s0, s1, s2, s3 = s0+best[0], s1+best[1], s2+best[2], s3+best[3]
		}
		*(*[4]float64)(supply[i:]) = [4]float64{s0, s1, s2, s3}
	}
}

func (sumOfShares) without(left, supply []float64, _ []int, out int, shares shareTable) {
	for i, share := range shares.of(out) {
		left[i] = max(supply[i]-share, leastSupply)
	}
}

func (sumOfShares) costWith(weight, left, shares []float64) (cost float64) {
	weight = weight[:len(left)]
	for i, share := range shares[:len(left)] {
		cost += weight[i] / (left[i] + share)
	}
	return cost
}

type bestShare struct{}

func (bestShare) counted(int) int { return 1 }

func (bestShare) ofGroups(supply []float64, groups []group) {
	clear(supply)
	for j := range groups {
		for i, share := range groups[j].best {
			supply[i] = larger(supply[i], share)
		}
	}
}

func (bestShare) without(left, _ []float64, aps []int, out int, shares shareTable) {
	for i := range left {
		left[i] = leastSupply
	}
	for _, l := range aps {
		if l == out {
			continue
		}
		for i, share := range shares.of(l) {
			left[i] = larger(left[i], share)
		}
	}
}

func (bestShare) costWith(weight, left, shares []float64) (cost float64) {
	weight = weight[:len(left)]
	for i, share := range shares[:len(left)] {
		cost += weight[i] / larger(left[i], share)
	}
	return cost
}
