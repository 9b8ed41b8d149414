// Package long tells a test whether to make its long searches. They are off unless the tests are built with the tag:
//
//	go test -tags long ./...
//
// Only this package reads the tag, so everything that does not import it keeps its place in the build cache.
package long

import "testing"

// Only skips the test unless long tests are on.
func Only(tb testing.TB) {
	tb.Helper()
	if !On {
		tb.Skip("a long test: run it with -tags long")
	}
}

// Pick gives full if long tests are on, and quick otherwise. It suits a count of seeds, a size or a list of cases.
func Pick[T any](quick, full T) T {
	if On {
		return full
	}
	return quick
}
