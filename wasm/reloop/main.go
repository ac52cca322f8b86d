// Command reloop speeds up a WebAssembly file built by Go, in place, by giving its functions real loops.
//
// Go compiles every jump into a trip through one table at the top of the function, so that a
// goroutine can resume anywhere. A browser's compiler then sees no loops, and keeps little in
// registers. Here each jump becomes a plain branch, and only resuming goes through tables.
// No other instruction changes, so neither does any result. It also joins the data, which shrinks the download.
//
// This saves a fifth of the solver's time. It leaves alone a function of a shape that it does not know, and every
// file built by a Go that it was not tested with. The solver's wasm tests run on rewritten code.
package main

import (
	"fmt"
	"os"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: reloop FILE.wasm")
		os.Exit(2)
	}
	if err := reloopFile(os.Args[1]); err != nil {
		fmt.Fprintf(os.Stderr, "reloop: %s: %v\n", os.Args[1], err)
		os.Exit(1)
	}
}

func reloopFile(path string) error {
	module, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	version, err := builtBy(module)
	if err != nil {
		return err
	}
	if !isTested(version) {
		fmt.Fprintf(os.Stderr, "reloop: %s is left as it is, and will run slower: it was built by %q, and reloop is tested with %s\n", path, version, testedGo)
		return nil
	}
	if module, err = rewriteBodies(module, reloop); err != nil {
		return err
	}
	if module, err = joinData(module); err != nil {
		return err
	}
	return os.WriteFile(path, module, 0o666)
}

// reloop rewrites one function's body. One that is not in Go's usual shape stays as it is.
func reloop(body []byte) []byte {
	f, ok := parseFunction(body)
	if !ok {
		return body
	}
	return f.encode(f.nest())
}
