package job

import (
	"archive/zip"
	"encoding/xml"
	"io"
	"path/filepath"
	"strings"

	"grantplan/internal/app/atomicfile"
)

// The endings that turn the name of an input into those of its results.
const (
	PlanSuffix     = ".plan.xlsx"
	ProblemsSuffix = ".problems.xlsx"
)

// Stem returns path without its extension.
func Stem(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

// StatusOf returns the status that grantplan recorded in the result workbook at path, or "" for any other file.
func StatusOf(path string) Status {
	if !atomicfile.IsFile(path) {
		return "" // opening a pipe could wait for ever
	}
	archive, err := zip.OpenReader(path)
	if err != nil {
		return ""
	}
	defer archive.Close()
	part, err := archive.Open("docProps/core.xml")
	if err != nil {
		return ""
	}
	defer part.Close()

	var properties struct {
		Status Status `xml:"contentStatus"`
	}
	if xml.NewDecoder(io.LimitReader(part, 1<<20)).Decode(&properties) != nil {
		return ""
	}
	switch properties.Status {
	case Optimal, Feasible, Infeasible, Stopped:
		return properties.Status
	}
	return ""
}
