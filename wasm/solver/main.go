//go:build js && wasm

// Command solver is the page's Web Worker for everything but reading files.
package main

import (
	"runtime"
	"syscall/js"

	"github.com/cellwake/cellwake/wasm/internal/service"
	"github.com/cellwake/cellwake/wasm/internal/worker"
)

// Go collects garbage whenever its heap has doubled, which here would be every few
// slider moves, and in wasm takes longer than they do. This makes the heap look larger.
var ballast = make([]byte, 12<<20)

func main() {
	defer runtime.KeepAlive(ballast)
	if host := js.Global().Get("container"); host.Truthy() {
		worker.ServeContainer(host)
	}
	worker.Serve(service.New)
}
