//go:build js && wasm

// Package worker connects a service to the messages of a Web Worker: requests in, results out.
package worker

import (
	"context"
	"encoding/json"
	"fmt"
	"syscall/js"
	"time"

	"github.com/cellwake/cellwake/wasm/internal/service"
)

type worker struct {
	newService func() *service.Service
	// services has one for each of the page's scenes, so that none waits for another's network.
	services map[int]*service.Service
	running  map[int]context.CancelFunc
	pause    *pause
}

// Serve never returns.
func Serve(newService func() *service.Service) {
	w := &worker{newService, map[int]*service.Service{}, map[int]context.CancelFunc{}, newPause()}
	js.Global().Set("onmessage", js.FuncOf(func(_ js.Value, args []js.Value) any {
		w.receive(args[0].Get("data"))
		return nil
	}))
	post(0, "alive", nil)
	select {}
}

func (w *worker) receive(message js.Value) {
	id := message.Get("id").Int()
	switch operation := message.Get("operation").String(); operation {
	case "ping":
		post(id, "alive", nil)
	case "cancel":
		if cancel, ok := w.running[id]; ok {
			cancel()
		}
	case "release":
		delete(w.services, message.Get("slot").Int())
	default:
		slot := message.Get("slot").Int()
		if w.services[slot] == nil {
			w.services[slot] = w.newService()
		}
		request := requestOf(message)
		request.Progress = func(body any) { post(id, "progress", body) }
		ctx, cancel := context.WithCancel(context.Background())
		w.running[id] = cancel
		go w.answer(id, w.services[slot].Accept(&yielding{ctx, w.pause, time.Now()}, request))
	}
}

func requestOf(message js.Value) service.Request {
	request := service.Request{
		Operation: message.Get("operation").String(), Body: []byte(message.Get("body").String()), Scene: message.Get("scene").String(),
		Files: make([][]byte, message.Get("files").Length()), Progress: func(any) {},
	}
	if survey := message.Get("survey"); !survey.IsUndefined() {
		request.Survey = new(survey.String())
	}
	for i := range request.Files {
		if file := message.Get("files").Index(i); file.Truthy() {
			request.Files[i] = make([]byte, file.Length())
			js.CopyBytesToGo(request.Files[i], file)
		}
	}
	return request
}

func (w *worker) answer(id int, run func() (any, error)) {
	defer delete(w.running, id)
	if reply, err := run(); err != nil {
		post(id, "error", err.Error())
	} else {
		post(id, "reply", reply)
	}
}

func post(id int, kind string, body any) {
	text, err := json.Marshal(body)
	if err != nil {
		kind, text = "error", fmt.Appendf(nil, "%q", err.Error())
	}
	js.Global().Call("postMessage", map[string]any{"id": id, "kind": kind, "body": string(text)})
}
