package search

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
)

const slotsInLoops = 40

// loops is the three loops on one path, with what they work on.
type loops struct {
	fillShares func(table []float64, slots []int, lambda []float64)
	sumBest    func(g *group, table, scratch []float64)
	keep       func(kept []int, g *group, table, spare []float64) int

	lambda, table, spare, scratch []float64
	group                         group
	kept                          []int
}

func bothPaths(users int, slots []int, picks int) (best, portable *loops) {
	s := started(testcase.Network(users, slotsInLoops, 1, 1))
	c := newCatalogue(s, false)
	best, portable = &loops{fillShares: c.fillShares, sumBest: c.sumBest, keep: c.keep}, &loops{fillShares: c.fillSharesPortably, sumBest: c.sumBestPortably, keep: c.keepPortably}
	for _, l := range []*loops{best, portable} {
		l.lambda, l.table = append(slices.Clone(s.Best.Lambda), make([]float64, c.width-users)...), make([]float64, slotsInLoops*c.width)
		l.spare, l.scratch, l.kept = slices.Repeat([]float64{math.Inf(-1)}, c.width), make([]float64, picks), make([]int, len(slots))
		l.spare[0], l.spare[users-1] = 0, 0.002
		l.group = group{slots, picks, make([]float64, c.width), make([]float64, c.width)}
	}
	return best, portable
}

func (l *loops) run() (kept []int) {
	l.fillShares(l.table, l.group.slots, l.lambda)
	l.sumBest(&l.group, l.table, l.scratch)
	return l.kept[:l.keep(l.kept, &l.group, l.table, l.spare)]
}

func TestTheLoopsGiveTheSameBitsOnEveryPath(t *testing.T) {
	dice, narrowed := rand.New(rand.NewPCG(1, 1)), 0
	for range 40 {
		slots := dice.Perm(slotsInLoops)[:1+dice.IntN(12)]
		best, portable := bothPaths(1+dice.IntN(17), slots, 1+dice.IntN(min(5, len(slots))))
		got, want := fmt.Sprint(best.run(), best.table, best.group), fmt.Sprint(portable.run(), portable.table, portable.group)
		if got != want || len(best.run()) < best.group.picks {
			t.Errorf("got %v, want %v", got, want)
		}
		if len(best.run()) < len(slots) {
			narrowed++
		}
	}
	if narrowed < 10 {
		t.Errorf("only %d groups were narrowed", narrowed)
	}
}

func BenchmarkLoops(b *testing.B) {
	best, portable := bothPaths(13, []int{0, 3, 4, 17, 21, 22, 39}, 2)
	for name, l := range map[string]*loops{"best": best, "portable": portable} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				l.run()
			}
		})
	}
}
