package validate_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strconv"
	"strings"
	"testing"

	"grantplan/internal/dev/manual"
	"grantplan/internal/words"
	"grantplan/templates"
)

// TestTheManualIsCurrent compares the reference tables with the declarations that they are made from.
func TestTheManualIsCurrent(t *testing.T) {
	manual.CheckSection(t, "../docs/reference/workbook.md", "sheets", templates.Reference[templates.Input]())
	manual.CheckSection(t, "../docs/reference/workbook.md", "functions", functionList(t))
	manual.CheckSection(t, "../docs/reference/workbook.md", "limits", limitTable(t))
	manual.CheckSection(t, "../docs/reference/diagnostics.md", "codes", codeTable(t))
}

// declared lists the constants and variables in some source files. Most are not exported, and none has its comment
// at run time.
func declared(t *testing.T, paths ...string) (specs []*ast.ValueSpec) {
	t.Helper()
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			if spec, ok := node.(*ast.ValueSpec); ok && len(spec.Values) == 1 {
				specs = append(specs, spec)
			}
		}
	}
	return specs
}

func codeTable(t *testing.T) string {
	table := "| Code | Meaning |\n|---|---|\n"
	for _, spec := range declared(t, "../xlsx/codes.go") {
		code := strings.Trim(types.ExprString(spec.Values[0]), `"`)
		meaning := strings.TrimPrefix(strings.Join(strings.Fields(spec.Doc.Text()), " "), spec.Names[0].Name+": ")
		table += fmt.Sprintf("| `%s` | %s |\n", code, words.Capital(meaning))
	}
	return table
}

func functionList(t *testing.T) string {
	var lines []string
	for _, spec := range declared(t, "../internal/workbook/grid/calculate.go") {
		if call, ok := spec.Values[0].(*ast.CallExpr); ok && strings.HasPrefix(spec.Names[0].Name, "trusted") {
			lines = append(lines, words.List(strings.Fields(strings.Trim(types.ExprString(call.Args[0]), "`\""))))
		}
	}
	return "- " + strings.Join(lines, ".\n- In the 1900 date system: ") + ".\n"
}

func limitTable(t *testing.T) string {
	values := map[string]float64{}
	for _, spec := range declared(t, "../internal/workbook/grid/open.go", "../xlsx/book.go", "limits.go") {
		if value, err := types.Eval(token.NewFileSet(), nil, token.NoPos, types.ExprString(spec.Values[0])); err == nil {
			values[spec.Names[0].Name], _ = strconv.ParseFloat(value.Value.String(), 64)
		}
	}
	table := "| What | At most |\n|---|---|\n"
	for _, limit := range [][2]string{
		{"MostFileBytes", "Size of the file"},
		{"maxUnpackedBytes", "Its size unpacked"},
		{"maxTextBytes", "Text in its cells"},
		{"maxFilledRows", "Filled rows, over the sheets that are read"},
		{"maxFilledCells", "Filled cells, likewise"},
		{"maxListedNames", "Names in lists, such as teams"},
		{"maxPackageMonths", "Months of one work package"},
		{"maxMonths", "Months from the first to the last"},
		{"maxVariables", "Variables"},
		{"maxScenarioItems", "Scenarios times rows"},
	} {
		value, ok := values[limit[0]]
		if !ok {
			t.Errorf("there is no limit %s", limit[0])
		}
		figure := words.Number(value, 0)
		if strings.HasSuffix(limit[0], "Bytes") {
			figure = words.Number(value/(1<<20), 0) + " MB"
		}
		table += fmt.Sprintf("| %s | %s |\n", limit[1], figure)
	}
	return table
}
