package atomicfile

import (
	"errors"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// inFolder moves to a new folder that holds plan.xlsx, with the content "old".
func inFolder(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("plan.xlsx", []byte("old"), 0o640))
}

func wantFolder(t *testing.T, content string, names ...string) {
	t.Helper()
	if got, _ := os.ReadFile("plan.xlsx"); string(got) != content {
		t.Errorf("plan.xlsx holds %q, want %q", got, content)
	}
	entries, err := os.ReadDir(".")
	must(t, err)
	var got []string
	for _, e := range entries {
		got = append(got, e.Name())
	}
	if !slices.Equal(got, names) {
		t.Errorf("the folder holds %q, want %q", got, names)
	}
}

func skipOnWindows(t *testing.T) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix links, permissions or devices")
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	inFolder(t)
	broken := errors.New("broken")
	err := Write("plan.xlsx", func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return broken
	})
	if !errors.Is(err, broken) {
		t.Errorf("got %v, want the writer's error", err)
	}
	wantFolder(t, "old", "plan.xlsx")
}

func TestWriteFollowsLinksAndKeepsPermissions(t *testing.T) {
	skipOnWindows(t)
	inFolder(t)
	must(t, os.Symlink("plan.xlsx", "link.xlsx"))
	must(t, WriteBytes("link.xlsx", []byte("new")))
	wantFolder(t, "new", "link.xlsx", "plan.xlsx")
	if info, _ := os.Stat("plan.xlsx"); info.Mode().Perm() != 0o640 {
		t.Errorf("permissions are %v, want 0640", info.Mode().Perm())
	}
}

func TestForeseeableFailures(t *testing.T) {
	skipOnWindows(t)
	for _, c := range []struct{ path, beside, want string }{
		{"missing/plan.xlsx", "", "cannot write missing/plan.xlsx: its folder does not exist"},
		{".", "", "it is a folder"},
		{"plan.xlsx", "~$plan.xlsx", "open in another program"},
		{"plan.xlsx", ".~lock.plan.xlsx#", "delete .~lock.plan.xlsx#"},
	} {
		inFolder(t)
		if c.beside != "" {
			must(t, os.WriteFile(c.beside, nil, 0o600))
		}
		if err := Check(c.path); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("Check(%q) = %v, want %q", c.path, err, c.want)
		}
	}
}

func TestRemoveLeftovers(t *testing.T) {
	inFolder(t)
	must(t, os.WriteFile("mine.tmp", nil, 0o600))
	f, err := Create("plan.xlsx")
	must(t, err)
	must(t, f.Fill(func(io.Writer) error { return nil }))
	RemoveLeftovers(".")
	wantFolder(t, "old", "mine.tmp", "plan.xlsx")
}

func TestSame(t *testing.T) {
	skipOnWindows(t)
	inFolder(t)
	must(t, os.MkdirAll("sub/deep", 0o700))
	must(t, os.Link("plan.xlsx", "hard.xlsx"))
	for link, target := range map[string]string{
		"soft.xlsx": "plan.xlsx", "here": ".", "dangling.csv": "new.csv", "down": "sub/deep",
	} {
		must(t, os.Symlink(target, link))
	}
	for _, c := range []struct {
		a, b string
		want bool
	}{
		{"plan.xlsx", "sub/../plan.xlsx", true},
		{"plan.xlsx", "hard.xlsx", true},
		{"plan.xlsx", "soft.xlsx", true},
		{"plan.xlsx", "PLAN.XLSX", true},
		{"new.csv", "here/new.csv", true},
		{"new.csv", "dangling.csv", true},
		{"sub/new.csv", "down/../new.csv", true},
		{"caf\u00e9.csv", "cafe\u0301.csv", true},
		{"new.csv", "down/../new.csv", false},
		{"plan.xlsx", "sub/plan.xlsx", false},
		{"new.csv", "new.json", false},
	} {
		if got := Same(c.a, c.b); got != c.want {
			t.Errorf("Same(%q, %q) = %v, want %v", c.a, c.b, got, c.want)
		}
	}
}
