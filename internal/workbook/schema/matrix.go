package schema

import (
	"fmt"
	"slices"
	"strings"
)

// A Matrix is another way to lay out a table: with the values of one of its columns across the top.
type Matrix struct {
	Across  []int // the columns that take a heading: From and To for a month, or one for a name
	Figures []int // the column that takes a figure; if there are two, the first takes percentages
}

// matrices reads a tag such as "From,To: Share,Hours; Work package: Person-months".
func (s *Sheet) matrices(tag string) (all []Matrix) {
	columns := func(headers string) (indices []int) {
		for _, header := range split(headers) {
			i := slices.IndexFunc(s.Columns, func(c Column) bool { return c.Header == header })
			if i < 0 {
				panic(fmt.Sprintf("schema: a matrix on %s names no column %q", s.Name, header))
			}
			indices = append(indices, i)
		}
		return indices
	}
	for shape := range strings.SplitSeq(tag, ";") {
		if across, figures, ok := strings.Cut(shape, ":"); ok {
			all = append(all, Matrix{columns(across), columns(figures)})
		}
	}
	return all
}

// Supplies reports whether a column is filled from the headings or the figures of m.
func (m Matrix) Supplies(column int) bool {
	return slices.Contains(m.Across, column) || slices.Contains(m.Figures, column)
}

// Plain returns the column that takes the figures that are not percentages.
func (m Matrix) Plain() int { return m.Figures[len(m.Figures)-1] }
