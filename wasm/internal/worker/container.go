//go:build js && wasm

package worker

import (
	"syscall/js"

	"github.com/cellwake/cellwake/wasm/internal/service"
)

// ServeContainer gives www/src/code/container.ts a solver whose every call returns at once, as Python needs. It never returns.
func ServeContainer(host js.Value) {
	var answer func(string) string
	ask := js.FuncOf(func(_ js.Value, args []js.Value) any { return answer(args[0].String()) })
	s := service.NewRecorder(func(opening string, asked func(string) string) string {
		answer = asked
		return host.Call("decide", opening, ask).String()
	})
	host.Set("record", js.FuncOf(func(_ js.Value, args []js.Value) any {
		recording, err := s.Record(requestOf(args[0]))
		if err != nil {
			return map[string]any{"error": err.Error()}
		}
		return map[string]any{"recording": string(recording)}
	}))
	select {}
}
