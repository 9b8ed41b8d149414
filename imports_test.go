package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// rooms lists the folders of the source from the top down. Code may import from its own room and from those below it.
var rooms = []string{
	"internal/dev",
	"internal/app",
	"internal/companion",
	"internal/planner",
	"report",
	"internal/overview",
	"internal/account",
	"validate",
	"formulate",
	"internal/store",
	"internal/rules",
	"templates",
	"xlsx",
	"internal/workbook",
	"lsq",
	"internal/numeric",
	"internal/spans",
	"portfolio",
	"internal/period",
	"internal/trait",
	"internal/words",
}

// roomOf gives the place in rooms of the room that holds a folder, or -1.
func roomOf(folder string) int {
	return slices.IndexFunc(rooms, func(room string) bool { return strings.HasPrefix(folder+"/", room+"/") })
}

func TestImportsGoOneWay(t *testing.T) {
	err := filepath.WalkDir(".", func(file string, _ fs.DirEntry, err error) error {
		folder := path.Dir(filepath.ToSlash(file))
		if err != nil || folder == "." || !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") {
			return err
		}
		if roomOf(folder) < 0 {
			t.Errorf("%s is in no room: add its folder to rooms", file)
		}
		source, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, line := range source.Imports {
			imported, own := strings.CutPrefix(strings.Trim(line.Path.Value, `"`), "grantplan/")
			if own && roomOf(imported) < roomOf(folder) {
				t.Errorf("%s imports %s, which stands above it", file, imported)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
