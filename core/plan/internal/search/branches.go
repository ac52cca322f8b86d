package search

import (
	"runtime"
	"slices"
)

// Each branch starts from the best plan known this many branches earlier. So the
// answer is the same on any number of cores.
const branchLag = 48

// isBranch cuts the tree where a node holds few enough sets for one core, yet enough to be worth handing over.
func isBranch(n *node, depth int) bool {
	const mostSets, deepest = 1e6, 14
	sets := 1.0
	for _, g := range n.groups {
		for i := range g.picks {
			sets *= float64(len(g.slots)-i) / float64(i+1)
		}
	}
	return sets < mostSets || depth == deepest
}

// branches runs subtrees on all cores, and takes in their results in order.
type branches struct {
	running []*branch
	idle    chan *tree // one for each core
}

type branch struct {
	best   *Plan
	work   int64
	doubtW float64
	err    error
	done   chan struct{}
}

func (t *tree) newBranches() *branches {
	b := &branches{idle: make(chan *tree, runtime.GOMAXPROCS(0))}
	for range cap(b.idle) {
		helper := New(t.ctx, t.scenario, t.rows)
		helper.Deadline, helper.IgnoreW, helper.allOn = t.Deadline, t.IgnoreW, t.allOn
		if cap(b.idle) == 1 { // it runs in this goroutine
			helper.OnProgress = t.OnProgress
		}
		b.idle <- &tree{Search: helper, catalogue: t.catalogue}
	}
	return b
}

// handOver has a helper explore a node.
func (t *tree) handOver(n *node) error {
	b := t.branches
	if len(b.running) == branchLag {
		if err := t.takeIn(); err != nil {
			return err
		}
	}
	helper, job := <-b.idle, &branch{done: make(chan struct{})}
	b.running = append(b.running, job)
	helper.Best, helper.stopped = t.Best, nil
	helper.Allow(t.workLimit - t.work)
	helper.plant(t.size, n.groups, n.lambda)
	explore := func() {
		before := helper.work
		job.err = helper.exploreRoot()
		job.best, job.work, job.doubtW = helper.Best, helper.work-before, helper.doubtW
		close(job.done)
		b.idle <- helper
	}
	if cap(b.idle) == 1 {
		explore()
	} else {
		go explore()
	}
	return nil
}

// takeIn waits for the oldest branch.
func (t *tree) takeIn() error {
	job := t.branches.running[0]
	t.branches.running = slices.Delete(t.branches.running, 0, 1)
	<-job.done
	if job.best.TotalW < t.Best.TotalW {
		t.Best = job.best
	}
	t.work, t.doubtW = t.work+job.work, min(t.doubtW, job.doubtW)
	if t.spend(0); job.err != nil {
		return job.err
	}
	return t.stopped
}

// takeInAll returns the first error, once every branch has ended.
func (t *tree) takeInAll(err error) error {
	for t.branches != nil && len(t.branches.running) > 0 {
		if next := t.takeIn(); err == nil {
			err = next
		}
	}
	return err
}
