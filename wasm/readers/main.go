//go:build js && wasm

// Command readers is the page's Web Worker for importing files. With the build tag "lean" it reads only plain text.
package main

import (
	"github.com/cellwake/cellwake/wasm/internal/service"
	"github.com/cellwake/cellwake/wasm/internal/worker"
)

func main() { worker.Serve(service.NewReader) }
