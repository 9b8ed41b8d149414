package job

import (
	"archive/zip"
	"encoding/xml"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/app/plan"
	"grantplan/internal/workbook/shared"
)

// The endings that turn the name of an input into those of its results.
const (
	PlanSuffix     = ".plan.xlsx"
	ProblemsSuffix = ".problems.xlsx"
)

// TemplateName returns the name under which a planner's template or example is offered.
func TemplateName(planner string, example bool) string {
	switch {
	case planner == plan.Name && example:
		return "example.xlsx"
	case planner == plan.Name:
		return "portfolio.xlsx"
	case example:
		return planner + "-example.xlsx"
	}
	return planner + ".xlsx"
}

// Stem returns path without its extension.
func Stem(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

// IsResultName reports whether a name ends as those do that grantplan gives its own files.
func IsResultName(name string) bool {
	return slices.Contains([]string{".plan", ".problems", ".sweep", ".earlier"}, filepath.Ext(Stem(atomicfile.Fold(name))))
}

// IsTemporary reports whether a name is that of Excel's or LibreOffice's lock file, or of a hidden file such as the
// ones that macOS and copying tools leave. Their other temporary files have no spreadsheet's extension.
func IsTemporary(name string) bool {
	return strings.HasPrefix(name, "~$") || strings.HasPrefix(name, ".")
}

// StatusOf returns the status that grantplan recorded in the result workbook at path, or "" for any other file.
func StatusOf(path string) Status {
	if !atomicfile.IsFile(path) {
		return "" // opening a pipe could wait for ever
	}
	var properties struct {
		Status Status `xml:"contentStatus"`
	}
	err := shared.ReadZip(path, func(archive *zip.Reader) error {
		part, err := archive.Open("docProps/core.xml")
		if err != nil {
			return err
		}
		defer part.Close()
		return xml.NewDecoder(io.LimitReader(part, 1<<20)).Decode(&properties)
	})
	if err != nil {
		return ""
	}
	switch properties.Status {
	case Optimal, Feasible, Infeasible, Stopped:
		return properties.Status
	default:
		return ""
	}
}
