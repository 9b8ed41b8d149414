// Package plannertest holds what the tests of several planners share.
package plannertest

import (
	"bytes"
	"testing"

	"grantplan/internal/planner"
	"grantplan/templates"
	"grantplan/xlsx"
)

// Reread writes rows as a workbook, and has a planner load that as it would a user's.
func Reread[T any](t testing.TB, p planner.Planner, in *T) (planner.Problem, *xlsx.Diagnostics) {
	t.Helper()
	var file bytes.Buffer
	if err := templates.Write(&file, templates.Guide{Title: p.Question}, in); err != nil {
		t.Fatal(err)
	}
	return p.Load(planner.Input{Book: xlsx.Load(file.Bytes())})
}

// Clean is Reread for rows that must load without an error or a warning.
func Clean[T any](t testing.TB, p planner.Planner, in *T) planner.Problem {
	t.Helper()
	problem, d := Reread(t, p, in)
	if len(d.List()) > 0 {
		t.Fatal(d.Text(10))
	}
	return problem
}

// Open loads a workbook from a file, which must give no error.
func Open(t testing.TB, p planner.Planner, path string) planner.Problem {
	t.Helper()
	book, err := xlsx.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	problem, d := p.Load(planner.Input{Book: book})
	if d.HasErrors() {
		t.Fatal(d.Text(10))
	}
	return problem
}
