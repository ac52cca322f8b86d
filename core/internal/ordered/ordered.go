// Package ordered spreads work over cores, and hands its results on in order.
package ordered

import (
	"context"
	"iter"
	"sync"
)

// Map yields work(from) to work(to−1), doing a few ahead on other cores.
func Map[T any](ctx context.Context, from, to, cores int, work func(context.Context, int) (T, error)) iter.Seq2[T, error] {
	type outcome struct {
		value T
		err   error
	}
	return func(yield func(T, error) bool) {
		if cores == 1 { // in a browser, ctx must be polled by the one goroutine that there is time for
			for i := from; i < to && yield(work(ctx, i)); i++ {
			}
			return
		}
		ctx, cancel := context.WithCancel(ctx)
		var running sync.WaitGroup
		defer running.Wait()
		defer cancel()
		var ahead []chan outcome
		free := make(chan struct{}, cores) // more at once would share the cores, and each program would be started more often
		for started := from; started < to || len(ahead) > 0; ahead = ahead[1:] {
			for ; started < to && len(ahead) < 4*cores; started++ {
				done, i := make(chan outcome, 1), started
				ahead = append(ahead, done)
				running.Go(func() {
					free <- struct{}{}
					value, err := work(ctx, i)
					<-free
					done <- outcome{value, err}
				})
			}
			if next := <-ahead[0]; !yield(next.value, next.err) {
				return
			}
		}
	}
}
