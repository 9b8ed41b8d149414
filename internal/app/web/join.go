package web

import (
	"net/http"
	"slices"

	"grantplan/internal/app/plan"
	"grantplan/internal/planner"
	"grantplan/xlsx"
)

// hasInputSheets tells a planner's workbook from an export, which may well have one sheet called Projects.
func hasInputSheets(book *xlsx.Book, planners []planner.Planner) bool {
	return planner.Recognise(book, planners).Match(book) >= 2
}

// joinEarlier adds the files of the upload with some id to new ones, unless those bring a workbook of their own.
// A new file takes the place of an earlier one with its name.
func (s *Server) joinEarlier(id string, files []file) ([]file, error) {
	if id == "" {
		return files, nil
	}
	planners := s.planners(plan.Options{})
	spreadsheets := slices.DeleteFunc(slices.Clone(files), func(f file) bool { return !mayBeWorkbook(f.name) })
	earlier, err := s.uploads.find(id, true)
	found := err == nil
	if !found && len(spreadsheets) == 0 {
		return nil, err // exports alone have nothing to join
	}
	if !found || slices.ContainsFunc(spreadsheets, func(f file) bool { return replaces(f, earlier.workbook, planners) }) {
		return files, nil
	}

	joined := slices.DeleteFunc(append([]file{earlier.workbook}, earlier.exports...), func(old file) bool {
		return slices.ContainsFunc(files, func(f file) bool { return f.name == old.name })
	})
	joined = append(joined, files...)
	size := 0
	for _, f := range joined {
		size += len(f.data)
	}
	if len(joined) > mostFiles || size > mostUploadBytes {
		return nil, refuse(http.StatusRequestEntityTooLarge, "a workbook and its exports may be %d files and %d MB in all",
			mostFiles, mostUploadBytes>>20)
	}
	return joined, nil
}

// replaces reports whether a spreadsheet is meant as the next workbook, and not as an export of the earlier one.
// One that cannot be opened counts as a workbook, so that the page says what is wrong with it.
func replaces(next, earlier file, planners []planner.Planner) bool {
	book := xlsx.Load(next.data)
	return next.name == earlier.name || book.Bytes() == nil || hasInputSheets(book, planners) ||
		!hasInputSheets(xlsx.Load(earlier.data), planners)
}
