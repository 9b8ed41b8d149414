package cli

import (
	"io"
	"slices"
	"strings"
	"testing"
)

var arrangements = []struct{ typed, want string }{
	{"plan in.xlsx -o out.xlsx", "plan -o=out.xlsx -- in.xlsx"},
	{"-q --csv a.csv plan in.xlsx --json=a.json", "plan -q --csv=a.csv --json=a.json -- in.xlsx"},
	{"-o plan in.xlsx", "IN.xlsx -o=plan -- in.xlsx"},
	{"plan --example in.xlsx", "plan --example -- in.xlsx"},
	{"plan in.xlsx --beta -1 --json -", "plan --beta=-1 --json=- -- in.xlsx"},
	{"plan -- -o --help", "plan -- -o --help"},
	{"plan in.xlsx -h", "plan --help"},
	{"help plan", "plan --help"},
	{"plan help", "plan -- help"},
	{"IN.xlsx b.xlsx", "IN.xlsx -- IN.xlsx b.xlsx"},
	{"plan in.xlsx --version", "--version"},
}

func TestArrange(t *testing.T) {
	for _, c := range arrangements {
		got, err := reorderArgs(newApp(io.Discard, io.Discard), strings.Fields(c.typed))
		if err != nil || strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %q, %v; want %s", c.typed, got, err, c.want)
		}
	}
}

// Whatever is typed, arranging it twice changes nothing more, and a refusal is a usage error.
func FuzzArrange(f *testing.F) {
	for _, c := range arrangements {
		f.Add(c.typed)
	}
	app := newApp(io.Discard, io.Discard)
	f.Fuzz(func(t *testing.T, typed string) {
		once, err := reorderArgs(app, strings.Fields(typed))
		if err != nil {
			if exitCode(err) != exitUsage {
				t.Fatalf("%v is no usage error", err)
			}
			return
		}
		if once[0] == dropName {
			return // nobody types that name, so it is not read as a command
		}
		if twice, err := reorderArgs(app, once); err != nil || !slices.Equal(once, twice) {
			t.Fatalf("%q became %q, %v", once, twice, err)
		}
	})
}

// Flags are told from their values before the command is known, so a name must mean the same in every command.
func TestFlagsAgreeOnTakingAValue(t *testing.T) {
	app := newApp(io.Discard, io.Discard)
	for _, c := range app.Commands {
		for _, f := range c.Flags {
			for _, name := range f.Names() {
				if f.(interface{ TakesValue() bool }).TakesValue() != takesValue(app, dashed(name)) {
					t.Errorf("%s of %s differs from its namesake", dashed(name), c.Name)
				}
			}
		}
	}
}
