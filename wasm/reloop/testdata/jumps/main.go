// Command jumps prints what comes of every way in which Go enters a function in its middle.
package main

import (
	"fmt"
	"runtime"
	"sync"
)

// nested is switched out at every depth of its loops.
func nested(n int, out chan<- int) {
	defer close(out)
rows:
	for i := range n {
		for j := 0; ; j++ {
			if j > i {
				continue rows
			}
			for k := j; k%3 != 0; k++ {
				runtime.Gosched()
				if out <- i*100 + j*10 + k; i+k > 12 {
					break rows
				}
			}
			out <- -j
		}
	}
}

// counts has its loop's only call at the very top, where resuming must not repeat it.
//
//go:noinline
func counts(next func() int) (total int) {
	for {
		value := next()
		if total += value; value > 5 {
			return total
		}
	}
}

// tangled has a loop with two ways in, and no calls.
//
//go:noinline
func tangled(n int) (trace int) {
	if n%2 == 0 {
		goto even
	}
odd:
	if trace, n = trace*3+1, n-1; n < 0 {
		return trace
	}
even:
	if trace, n = trace*3+2, n-2; n >= 0 {
		goto odd
	}
	return -trace
}

// deep outgrows its stack inside a loop.
func deep(n int) (total int) {
	var frame [64]int
	for i := 0; i < 2 && n > 0; i++ {
		if frame[(n+i)%64] = n; i == n%2 {
			total += deep(n-1) + frame[n%64]
		}
	}
	return total
}

// recovers resumes at its deferred calls, from a panic inside a loop.
func recovers(values []int) (total int) {
	for i := 0; ; i++ {
		defer func() {
			if runtime.Gosched(); recover() != nil {
				total = -total
			}
			total += i
		}()
		total += values[i]
	}
}

func main() {
	out := make(chan int)
	go nested(9, out)
	for value := range out {
		fmt.Print(value, " ")
	}
	count := 0
	fmt.Println(counts(func() int { runtime.Gosched(); count++; return count }))
	var group sync.WaitGroup
	results := make([][3]int, 8)
	for i := range results {
		group.Go(func() {
			results[i] = [3]int{tangled(i + 5), deep(500 * i), recovers(make([]int, i+1)[:i]) + recovers([]int{i, 2})}
			runtime.GC()
		})
	}
	group.Wait()
	fmt.Println(results)
}
