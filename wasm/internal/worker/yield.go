//go:build js && wasm

package worker

import (
	"context"
	"syscall/js"
	"time"
)

// yielding is a context that lets the worker's messages in whenever the solver
// polls it. A worker has one thread, so a cancel could not arrive otherwise.
type yielding struct {
	context.Context
	pause *pause
	since time.Time
}

func (y *yielding) Err() error {
	const slice = 8 * time.Millisecond
	if time.Since(y.since) > slice {
		y.pause.wait()
		y.since = time.Now()
	}
	return y.Context.Err()
}

// pause waits for one turn of the event loop. It posts to itself, since a timer
// would take 4 ms or more.
type pause struct {
	port    js.Value
	waiting []chan struct{}
}

func newPause() *pause {
	channel := js.Global().Get("MessageChannel").New()
	p := &pause{port: channel.Get("port1")}
	channel.Get("port2").Set("onmessage", js.FuncOf(func(js.Value, []js.Value) any {
		close(p.waiting[0])
		p.waiting = p.waiting[1:]
		return nil
	}))
	return p
}

func (p *pause) wait() {
	resumed := make(chan struct{})
	p.waiting = append(p.waiting, resumed)
	p.port.Call("postMessage", 0)
	<-resumed
}
