package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// mayStartGoroutines lists the only code that starts goroutines itself. All the rest uses the package parallel, which
// passes a panic on to the caller. In any other goroutine, one workbook's panic would end watch or serve.
var mayStartGoroutines = []string{
	"internal/numeric/parallel/",
	"internal/planner/await.go", // recovers for itself
	"internal/app/cli/serve.go", // opens the browser, outside any job
}

func TestGoroutinesAreStartedThroughParallel(t *testing.T) {
	files := token.NewFileSet()
	err := filepath.WalkDir(".", func(file string, _ fs.DirEntry, err error) error {
		holds := func(prefix string) bool { return strings.HasPrefix(filepath.ToSlash(file), prefix) }
		isSource := strings.HasSuffix(file, ".go") && !strings.HasSuffix(file, "_test.go")
		if err != nil || !isSource || slices.ContainsFunc(mayStartGoroutines, holds) {
			return err
		}
		source, err := parser.ParseFile(files, file, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(source) {
			if startsGoroutines(node) {
				t.Errorf("%v: use parallel.Each or parallel.Group", files.Position(node.Pos()))
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func startsGoroutines(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.GoStmt:
		return true
	case *ast.Ident:
		return n.Name == "errgroup" || n.Name == "WaitGroup"
	}
	return false
}
