package cli

import (
	"os"
	"slices"
	"strings"
	"testing"
)

func TestAFolderMayEndInABackslashInsideQuotes(t *testing.T) {
	for _, c := range []struct{ line, received, want string }{ // with | between arguments
		{`g.exe batch "C:\My Inbox\"`, `batch|C:\My Inbox"`, `batch|C:\My Inbox\`},
		{`g.exe batch "C:\My Inbox\" --force`, `batch|C:\My Inbox" --force`, `batch|C:\My Inbox\|--force`},
		{
			`"C:\Program Files\g.exe"  batch "C:\My In\" -o "D:\My Out\"`, `batch|C:\My In" -o D:\My|Out"`,
			`batch|C:\My In\|-o|D:\My Out\`,
		},
		{`g.exe batch "C:\My Inbox\\" -q`, `batch|C:\My Inbox\|-q`, `batch|C:\My Inbox\|-q`},
	} {
		if got := strings.Join(fixWindowsQuotes(strings.Split(c.received, "|"), c.line), "|"); got != c.want {
			t.Errorf("%s gives %s, want %s", c.line, got, c.want)
		}
	}
}

func TestWildcards(t *testing.T) {
	t.Chdir(t.TempDir())
	names := []string{"a.xlsx", "B.XLSX", "a.plan.xlsx", "a.problems.xlsx", "~$a.xlsx", "c [1].xlsx", "d.csv"}
	for _, name := range names {
		if err := os.WriteFile(name, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for pattern, want := range map[string][]string{
		"*.xlsx":       {"B.XLSX", "a.xlsx", "c [1].xlsx"},
		"./?.xlsx":     {"./B.XLSX", "./a.xlsx"},
		"*.plan.xlsx":  {"a.plan.xlsx"},
		"c [1]*":       {"c [1].xlsx"},
		"missing.xlsx": {"missing.xlsx"},
		"*.ods":        nil,
	} {
		if got, err := expand([]string{pattern}); !slices.Equal(got, want) || (err != nil) != (want == nil) {
			t.Errorf("%s gives %q and the error %v, want %q", pattern, got, err, want)
		}
	}
}
