package table

import (
	"math/bits"
	"slices"
	"strings"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/schema"
)

// A ColumnSet has a bit for each declared column.
type ColumnSet uint64

// Has reports whether a column is in the set.
func (s ColumnSet) Has(column int) bool { return s>>column&1 != 0 }

// Count returns the number of columns in the set.
func (s ColumnSet) Count() int { return bits.OnesCount64(uint64(s)) }

// Add puts a column in the set.
func (s *ColumnSet) Add(column int) { *s |= 1 << column }

// A Record is a row below the header, or one figure of a row of a matrix.
type Record struct {
	*grid.Row
	Fields   []*grid.Cell // for each declared column; nil if blank
	Borrowed ColumnSet    // taken from a merged range that starts in an earlier row, or from the top of a matrix
	Across   int32        // the column of its figure, if it comes from a matrix
	Spread   bool         // a cell is merged across several of the columns
	InFooter bool         // it is among lone texts that follow the table and a blank row
}

// LoneText returns the cell of a record that has nothing but one piece of text, or nil.
func (rec Record) LoneText() (only *grid.Cell) {
	for _, cell := range rec.Fields {
		if cell == nil {
			continue
		}
		if cell.Kind != grid.Text || only != nil && only != cell {
			return nil
		}
		only = cell
	}
	return only
}

// IsBlank also holds for a row with nothing but formulas, zeros, choices and tick boxes that were filled down ahead of
// the data.
func (rec Record) IsBlank(decl *schema.Sheet) bool {
	for i, cell := range rec.Fields {
		switch kind := decl.Columns[i].Kind; {
		case cell == nil, rec.Borrowed.Has(i):
		case cell.Kind == grid.Bool && cell.Number == 0:
		case cell.Kind == grid.Number && cell.Number == 0 && (cell.Is(grid.Formula) || kind.IsNumber()):
		case rec.Borrowed != 0, cell.Is(grid.Sum):
			return false
		case kind != schema.Choice && (kind.IsText() || !cell.Is(grid.Formula)):
			return false
		}
	}
	return true
}

// HasSum reports whether a formula in the record adds up its own column.
func (rec Record) HasSum() bool {
	return slices.ContainsFunc(rec.Fields, func(c *grid.Cell) bool { return c != nil && c.Is(grid.Sum) })
}

// Owner returns the name from another sheet that a record belongs to, such as its project, or "".
func (rec Record) Owner(decl *schema.Sheet) string {
	for i, cell := range rec.Fields {
		if c := &decl.Columns[i]; cell != nil && c.Required && c.List != "" {
			return cell.String()
		}
	}
	return ""
}

// IsFigure reports whether a cell is plainly no header: a number, or text such as "50%" and "M7".
func IsFigure(cell *grid.Cell) bool {
	return cell != nil && (cell.Kind != grid.Text || strings.Trim(cell.Text, "0123456789") != cell.Text)
}
