package day

import (
	"context"
	"iter"
	"sync"
)

// inOrder yields work(0) to work(count−1), doing a few ahead on other cores.
func inOrder[T any](ctx context.Context, count, cores int, work func(context.Context, int) (T, error)) iter.Seq2[T, error] {
	type outcome struct {
		value T
		err   error
	}
	return func(yield func(T, error) bool) {
		if cores == 1 { // in a browser, ctx must be polled by the one goroutine that there is time for
			for i := 0; i < count && yield(work(ctx, i)); i++ {
			}
			return
		}
		ctx, cancel := context.WithCancel(ctx)
		var running sync.WaitGroup
		defer running.Wait()
		defer cancel()
		var ahead []chan outcome
		for started := 0; started < count || len(ahead) > 0; ahead = ahead[1:] {
			for ; started < count && len(ahead) < 2*cores; started++ {
				done, i := make(chan outcome, 1), started
				ahead = append(ahead, done)
				running.Go(func() {
					value, err := work(ctx, i)
					done <- outcome{value, err}
				})
			}
			if next := <-ahead[0]; !yield(next.value, next.err) {
				return
			}
		}
	}
}
