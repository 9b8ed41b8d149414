// Package manual lets tests keep the generated parts of the manual current.
package manual

import (
	"flag"
	"os"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the generated parts of the manual")

// CheckSection fails unless a page holds want between "<!-- generated: name -->" and "<!-- end -->".
// With the flag -update, it puts want there instead.
func CheckSection(t testing.TB, path, name, want string) {
	t.Helper()
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	start, end := "<!-- generated: "+name+" -->\n", "<!-- end -->"
	before, rest, _ := strings.Cut(string(page), start)
	got, after, found := strings.Cut(rest, end)
	want = "\n" + want + "\n"
	switch {
	case !found:
		t.Errorf("%s has no section %q", path, name)
	case *update:
		if err := os.WriteFile(path, []byte(before+start+want+end+after), 0o644); err != nil {
			t.Error(err)
		}
	case got != want:
		t.Errorf("the %s in %s are out of date; run this package's tests with -run Manual -update", name, path)
	}
}
