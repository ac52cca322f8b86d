package search

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/power"
	"github.com/cellwake/cellwake/core/scenario"
)

// solved is a small network with every set of its APs solved.
type solved struct {
	*Search
	seed  int
	dice  *rand.Rand
	plans []Plan
}

// smallNetworks have uneven targets that take some of the APs, caps that bind, and narrow spreads.
func smallNetworks(t *testing.T, visit func(solved)) {
	capped := 0
	for seed := range 150 {
		dice := rand.New(rand.NewPCG(uint64(seed), 4))
		s := testcase.Network(2+dice.IntN(7), 5+dice.IntN(4), 1, seed)
		s.Antennas, s.AngularSpreadDeg = 1+dice.IntN(4), []float64{0, 2, 15, 45}[dice.IntN(4)]
		s.AreaM, s.FixedPowerW = []float64{200, 500, 30e3}[seed%3], []float64{5, 0.05, 1e-5}[dice.IntN(3)]
		rows := testcase.Rows(s)
		highest := testcase.Must(power.MaxMinSE(t.Context(), rows, s.MaxPowerW))
		s.Users.List = s.Place(scenario.User)
		for k := range s.Users.List {
			s.Users.List[k].TargetSE = highest * (0.4 + 0.59*dice.Float64())
		}
		network := solved{Search: New(t.Context(), s, rows), seed: seed, dice: dice}
		for mask := 1; mask < 1<<len(rows); mask++ {
			var aps []int
			for l := range rows {
				if mask>>l&1 == 1 {
					aps = append(aps, l)
				}
			}
			if solution := testcase.Must(network.solver.LeastPower(t.Context(), network.rowsOf(aps))); solution.Feasible {
				network.plans = append(network.plans, Plan{aps, solution, s.FixedPowerW*float64(len(aps)) + s.Delta*solution.TransmitW, 0})
			}
		}
		if slices.ContainsFunc(network.plans, func(p Plan) bool { return slices.Max(p.Mu) > 0 }) {
			capped++
		}
		testcase.Must(network.Start())
		visit(network)
	}
	if capped < 20 {
		t.Errorf("a cap binds in only %d networks", capped)
	}
}

func TestCrowdingNeverRulesOutASizeThatServes(t *testing.T) {
	raised, exact := 0, 0
	smallNetworks(t, func(n solved) {
		fewest := len(slices.MinFunc(n.plans, func(a, b Plan) int { return len(a.APs) - len(b.APs) }).APs)
		if err := n.RaiseBound(); err != nil || n.leastSize > fewest {
			t.Errorf("seed %d: a bound of %d, where %d APs serve; %v", n.seed, n.leastSize, fewest, err)
		}
		if n.leastSize > 1 {
			if raised++; n.leastSize == fewest {
				exact++
			}
		}
	})
	if raised < 60 || exact < 20 {
		t.Errorf("the bound rose in %d networks, and was exact in %d", raised, exact)
	}
}

// With n equal APs whose beams all leak w, K users reach an SINR of n/(K·w). There the bound is tight.
func TestCrowdingIsExactAmongEqualAPs(t *testing.T) {
	const users, gain = 6, 1e4
	s := testcase.Network(users, 12, 1, 1) // an SINR of 1
	for apsNeeded, fewest := range map[float64]int{4.98: 5, 5.3: 6} {
		row := &channel.Row{B: slices.Repeat([]float64{gain}, users), V: slices.Repeat([]float64{gain * gain * apsNeeded / users}, users*users)}
		search := New(t.Context(), s, slices.Repeat([]*channel.Row{row}, 12))
		testcase.Must(search.Start())
		if err := search.RaiseBound(); err != nil || search.leastSize != fewest {
			t.Errorf("a bound of %d, where %d APs serve; %v", search.leastSize, fewest, err)
		}
	}
}

// Given random nodes and budgets, every set in a node that fits the budget must still be in it afterwards.
func TestOwnPicksLoseNoSetThatFits(t *testing.T) {
	pruned := 0
	smallNetworks(t, func(n solved) {
		tr := &tree{Search: n.Search, catalogue: newCatalogue(n.Search, n.seed%2 == 0)}
		for i := range 20 {
			slots, cut := n.dice.Perm(len(n.rows)), 1+n.dice.IntN(len(n.rows)-1)
			var groups []group
			for _, part := range [][]int{slots[:cut], slots[cut:]} {
				groups = append(groups, group{slots: slices.Sorted(slices.Values(part)), picks: 1 + n.dice.IntN(len(part))})
			}
			holds := func(groups []group, p Plan) bool {
				return !slices.ContainsFunc(groups, func(g group) bool {
					return len(slices.DeleteFunc(slices.Clone(g.slots), func(slot int) bool { return !slices.Contains(p.APs, tr.apAt[slot]) })) != g.picks
				})
			}
			inside := slices.DeleteFunc(slices.Clone(n.plans), func(p Plan) bool { return !holds(groups, p) })
			budget := n.capW
			if len(inside) > 0 {
				budget = inside[n.dice.IntN(len(inside))].TransmitW * []float64{0.7, 1 + 1e-6}[i%2]
			}
			tr.plant(groups[0].picks+groups[1].picks, groups, n.Best.Lambda)
			root := tr.nodes[0]
			tr.evaluate(root, budget)
			gone := tr.prune(root, budget)
			if gone {
				pruned++
			}
			for _, p := range inside {
				if p.TransmitW < budget && (gone || !holds(root.groups, p)) {
					t.Errorf("seed %d: lost %v, which needs %g of %g W", n.seed, p.APs, p.TransmitW, budget)
				}
			}
		}
	})
	if pruned < 300 {
		t.Errorf("only %d nodes were pruned", pruned)
	}
}

// Given random decisions and plans to beat, no set in the node may be under its bound, or ruled out if it is better.
func TestTheRelaxationLosesNoSetThatIsBetter(t *testing.T) {
	pruned, decided := 0, 0
	smallNetworks(t, func(n solved) {
		for range 20 {
			n.Best = &n.plans[n.dice.IntN(len(n.plans))]
			d := newDecider(n.Search)
			node := d.path[0]
			for l := range node.decisions {
				node.decisions[l] = []decision{undecided, undecided, undecided, taken, taken, dropped}[n.dice.IntN(6)]
			}
			isOutside := func(p Plan) bool {
				for l, choice := range node.decisions {
					if choice != undecided && slices.Contains(p.APs, l) != (choice == taken) {
						return true
					}
				}
				return false
			}
			inside, before := slices.DeleteFunc(slices.Clone(n.plans), isOutside), slices.Clone(node.decisions)
			boundW := d.rootBound()
			if boundW >= n.toBeatW() {
				pruned++
			} else if !slices.Equal(before, node.decisions) {
				decided++
			}
			for _, p := range inside {
				if p.TotalW < boundW || p.TotalW < n.toBeatW() && isOutside(p) {
					t.Errorf("seed %d: lost %v at %g W, under a bound of %g W", n.seed, p.APs, p.TotalW, boundW)
				}
			}
		}
	})
	if pruned < 300 || decided < 100 {
		t.Errorf("only %d nodes were pruned, and %d narrowed", pruned, decided)
	}
}

func TestEachSearchAloneFindsTheOptimum(t *testing.T) {
	smallNetworks(t, func(n solved) {
		want := math.Inf(1)
		for _, p := range n.plans {
			want = min(want, p.TotalW)
		}
		for name, prove := range map[string]func(*Search) error{
			"the tree":              (*Search).Exact,
			"the tree on all cores": func(s *Search) error { return s.exact(true) },
			"the decider":           func(s *Search) error { return newDecider(s).prove() },
		} {
			s := started(n.scenario)
			if err := prove(s); err != nil || !s.Proven() || !testcase.Near(s.Best.TotalW, want, Gap) || s.LowerBound() > want {
				t.Errorf("seed %d, %s: %g W, want %g W; %v", n.seed, name, s.Best.TotalW, want, err)
			}
		}
	})
}

// Too large to try every set, but the two searches share no bound.
func TestTheTwoSearchesAgree(t *testing.T) {
	for seed := range 24 {
		network := testcase.Network(3+seed%5, 22, 1+float64(seed%3)/2, seed)
		network.FixedPowerW = []float64{3e-7, 3e-6, 3e-5, 3e-4}[seed%4]
		byTree, byDecider := started(network), started(network)
		if err := errors.Join(byTree.Exact(), newDecider(byDecider).prove()); err != nil || !slices.Equal(byTree.Best.APs, byDecider.Best.APs) {
			t.Errorf("seed %d: %v and %v; %v", seed, byTree.Best.APs, byDecider.Best.APs, err)
		}
	}
}

func started(s scenario.Scenario) *Search {
	search := New(context.Background(), s, testcase.Rows(s))
	testcase.Must(search.Start())
	return search
}

func TestAnyNumberOfCoresGivesTheSamePlanForTheSameWork(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var outcomes [][2]any
	for _, cores := range []int{1, 2, 7} {
		if runtime.GOARCH != "wasm" {
			runtime.GOMAXPROCS(cores)
		}
		s := started(testcase.Network(7, 40, 2, 3))
		if err := s.exact(true); err != nil {
			t.Fatal(err)
		}
		if outcomes = append(outcomes, [2]any{s.Best.APs, s.Work()}); !reflect.DeepEqual(outcomes[0], outcomes[len(outcomes)-1]) {
			t.Errorf("got %v", outcomes)
		}
	}
}
