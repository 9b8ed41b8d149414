//go:build js

// Worker answers the page's requests inside a browser's Web Worker. ../worker.js starts it, and ../fetch.js sends it
// one request at a time.
package main

import (
	"bytes"
	"cmp"
	"net/http"
	"runtime/debug"
	"syscall/js"

	"grantplan/internal/app/cli"
)

// softMemoryLimit makes the collector work harder well before the 4 GB at which WebAssembly's memory ends.
const softMemoryLimit = 3 << 30

func main() {
	debug.SetMemoryLimit(softMemoryLimit)
	page := cli.Page()
	messages := make(chan js.Value, 1)
	js.Global().Set("onmessage", js.FuncOf(func(_ js.Value, event []js.Value) any {
		messages <- event[0].Get("data")
		return nil
	}))
	js.Global().Call("postMessage", map[string]any{"last": true}) // ready

	for message := range messages {
		w := &response{header: http.Header{}}
		if r, err := requestOf(message); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
		} else {
			page.ServeHTTP(w, r)
		}
		w.post(true)
	}
}

func requestOf(message js.Value) (*http.Request, error) {
	body := make([]byte, message.Get("body").Length())
	js.CopyBytesToGo(body, message.Get("body"))
	r, err := http.NewRequest(message.Get("method").String(), "/"+message.Get("address").String(), bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	r.Header.Set("Content-Type", message.Get("type").String())
	return r, nil
}

// A response goes to the page in parts, one for each Flush. Posting needs no turn of the worker's event loop, so
// progress arrives while a solve holds the only thread.
type response struct {
	bytes.Buffer
	header http.Header
	status int
}

func (w *response) Header() http.Header { return w.header }

func (w *response) WriteHeader(status int) { w.status = status }

func (w *response) Flush() { w.post(false) }

func (w *response) post(last bool) {
	headers := map[string]any{}
	for name := range w.header {
		headers[name] = w.header.Get(name)
	}
	body := js.Global().Get("Uint8Array").New(w.Len())
	js.CopyBytesToJS(body, w.Bytes())
	w.Reset()
	part := map[string]any{"status": cmp.Or(w.status, http.StatusOK), "headers": headers, "body": body, "last": last}
	js.Global().Call("postMessage", part, []any{body.Get("buffer")})
}
