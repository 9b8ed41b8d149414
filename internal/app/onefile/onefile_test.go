package onefile_test

import (
	"bytes"
	"math/rand/v2"
	"net/http"
	"strings"
	"testing"
	"testing/fstest"

	"grantplan/internal/app/cli"
	"grantplan/internal/app/onefile"
)

func site(head, script, style string) http.Handler {
	return http.FileServerFS(fstest.MapFS{
		"index.html": {Data: []byte(`<head><meta charset="utf-8"><link rel="stylesheet" href="a.css">` +
			`<script src="a.js" defer></script>` + head + `</head><body><main></main></body>`)},
		"a.js": {Data: []byte(script)}, "a.css": {Data: []byte(style)}, "b.js": {Data: []byte("second()")},
	})
}

func TestEveryNamedFileIsWrittenIn(t *testing.T) {
	page := site(`<script src="b.js" defer></script>`, "first()", "p { color: red }")
	file, err := onefile.Build(onefile.Parts{Page: page, Runtime: "runtime()", Version: "v1", Notices: "A <b> licence"})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"<script>first()</script>\n<script>second()</script>", "<style>p { color: red }</style>", "runtime()",
		"grantplan v1", "A &lt;b&gt; licence", "connect-src 'none'",
	} {
		if !bytes.Contains(file, []byte(want)) {
			t.Errorf("%q is missing", want)
		}
	}
}

func TestTheRealPageCanBeWrittenIn(t *testing.T) {
	if _, err := onefile.Build(onefile.Parts{Page: cli.Page()}); err != nil {
		t.Error(err)
	}
}

func TestAFileThatWouldNotWorkIsRefused(t *testing.T) {
	noise := make([]byte, 11_300_000) // 15.07 MB as text
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	for want, parts := range map[string]onefile.Parts{
		"/lost.js has the status 404": {Page: site(`<script src="lost.js" defer></script>`, "", "")},
		`<img src="a.png">`:           {Page: site(`<img src="a.png">`, "", "")},
		"url(a.png)":                  {Page: site("", "", "p { background: url(a.png) }")},
		"contains </script":           {Page: site("", `"</script>"`, "")},
		"must stay under 15000000":    {Page: site("", "", ""), Program: noise},
	} {
		if _, err := onefile.Build(parts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
