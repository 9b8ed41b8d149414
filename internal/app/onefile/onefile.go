// Package onefile puts the page and the program behind it into one HTML file, which needs no server and no network.
//
// The page is the one that the handlers serve, with its scripts and style sheets written in. The same handlers,
// compiled to WebAssembly (./worker), answer it from a Web Worker (fetch.js).
package onefile

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
)

// mostBytes keeps the file small enough to send by mail.
const mostBytes = 15_000_000

var (
	//go:embed check.js
	checkScript string
	//go:embed fetch.js
	fetchScript string
	//go:embed worker.js
	workerScript string
)

// Parts are what the file is made from.
type Parts struct {
	Page    http.Handler // serves the page, and every script and style sheet that it names
	Program []byte       // ./worker, built for js/wasm
	Runtime string       // wasm_exec.js of the Go that built it
	Version string
	Notices string // the licences of all that is in the program
}

var (
	styleTag  = regexp.MustCompile(`<link rel="stylesheet" href="([^"]+)">\s*`)
	scriptTag = regexp.MustCompile(`<script src="([^"]+)" defer></script>\s*`)

	// otherFile finds a file that the page or a style sheet would still ask for.
	otherFile = regexp.MustCompile(`(?i)<link\b[^>]*>|<[^<>]*\ssrc=[^>]*>|\burl\([^#)]*\)|@import.*`)
	// endsElement finds what would end a script or a style sheet early, or keep it from ending.
	endsElement = regexp.MustCompile(`(?i)</script|</style|<!--`)
)

// Build returns the file. The same parts give the same bytes.
func Build(p Parts) ([]byte, error) {
	page, err := get(p.Page, "")
	if err != nil {
		return nil, err
	}
	page, styles, styleErr := takeFiles(p.Page, page, styleTag)
	page, pageScripts, scriptErr := takeFiles(p.Page, page, scriptTag)
	if err := errors.Join(styleErr, scriptErr); err != nil {
		return nil, err
	}
	if found := otherFile.FindString(page + strings.Join(styles, "\n")); found != "" {
		return nil, fmt.Errorf("the page asks for a file that cannot be written into it: %s", found)
	}
	scripts := append(append([]string{checkScript}, pageScripts...), fetchScript)
	worker := p.Runtime + workerScript
	if found := endsElement.FindString(fmt.Sprint(styles, scripts, worker)); found != "" {
		return nil, fmt.Errorf("a script or style sheet cannot be written into the page, since it contains %s", found)
	}
	program, err := pack(p.Program)
	if err != nil {
		return nil, err
	}

	const charset = `<meta charset="utf-8">`
	file := strings.NewReplacer(
		charset, charset+"\n"+`<meta http-equiv="Content-Security-Policy" content="`+policy(scripts, styles)+`">`,
		"</head>", elements("style", styles)+"</head>",
		"</main>", about(p)+"</main>",
		"</body>", elements("script", scripts)+data("worker", worker)+data("program", program)+"</body>",
	).Replace(page)
	switch {
	case !strings.Contains(page, charset):
		return nil, fmt.Errorf("the page has no %s for the content security policy to follow", charset)
	case len(file) >= mostBytes:
		return nil, fmt.Errorf("the file has %d bytes, but must stay under %d", len(file), mostBytes)
	}
	return []byte(file), nil
}

func get(page http.Handler, name string) (string, error) {
	w := httptest.NewRecorder()
	page.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/"+name, nil))
	if w.Code != http.StatusOK {
		return "", fmt.Errorf("the page's /%s has the status %d", name, w.Code)
	}
	return w.Body.String(), nil
}

// takeFiles removes some tags from the page, and returns the content of the files that they name.
func takeFiles(handler http.Handler, page string, tag *regexp.Regexp) (rest string, files []string, err error) {
	for _, match := range tag.FindAllStringSubmatch(page, -1) {
		content, err := get(handler, match[1])
		if err != nil {
			return "", nil, err
		}
		files = append(files, content)
	}
	return tag.ReplaceAllString(page, ""), files, nil
}

// policy lets the browser run the file's own scripts and styles, and load or send nothing. The worker inherits it.
func policy(scripts, styles []string) string {
	return "default-src 'none'; connect-src 'none'; script-src 'wasm-unsafe-eval'" + hashes(scripts) +
		"; style-src" + hashes(styles) + "; worker-src blob:; base-uri 'none'; form-action 'none'"
}

func hashes(texts []string) string {
	var list strings.Builder
	for _, text := range texts {
		sum := sha256.Sum256([]byte(strings.ReplaceAll(text, "\r\n", "\n"))) // as the browser reads it
		fmt.Fprintf(&list, " 'sha256-%s'", base64.StdEncoding.EncodeToString(sum[:]))
	}
	return list.String()
}

func elements(tag string, texts []string) string {
	var all strings.Builder
	for _, text := range texts {
		fmt.Fprintf(&all, "<%s>%s</%[1]s>\n", tag, text)
	}
	return all.String()
}

// data returns an element that the browser neither shows nor runs.
func data(id, text string) string {
	return `<script type="text/plain" id="` + id + `">` + text + "</script>\n"
}

func about(p Parts) string {
	return `<details id="licences" class="note"><summary>grantplan ` + html.EscapeString(p.Version) +
		`, and the licences of its parts</summary><p class="said">` + html.EscapeString(p.Notices) + "</p></details>\n"
}

// pack compresses the program, and writes it as text.
func pack(program []byte) (string, error) {
	var packed bytes.Buffer
	w, err := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	if err != nil {
		return "", err
	}
	if _, err := w.Write(program); err != nil {
		return "", err
	}
	err = w.Close()
	return base64.StdEncoding.EncodeToString(packed.Bytes()), err
}
