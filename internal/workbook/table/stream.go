package table

import (
	"errors"
	"fmt"
	"slices"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
)

// A Source is a table that may be too long to keep: a sheet of a workbook, or delimited text.
type Source interface {
	// Top returns the first filled rows, among which the header must be.
	Top() (*grid.Sheet, error)
	// Below calls visit for each filled row after one of those. The row's cells are overwritten by the next.
	Below(row int, visit func(*grid.Row) error) error
}

// The bounds on the rows above a header, and on the width of a table that is read as a Stream.
const (
	mostTopRows = 52
	MostColumns = 500
)

// SheetSource is a sheet of a workbook as a Source.
type SheetSource struct {
	File  *grid.File
	Sheet string
}

// Top implements Source.
func (s SheetSource) Top() (*grid.Sheet, error) {
	top, enough := &grid.Sheet{Name: s.Sheet}, errors.New("enough rows")
	err := s.Below(0, func(row *grid.Row) error {
		top.Rows = append(top.Rows, grid.Row{Number: row.Number, Cells: slices.Clone(row.Cells)})
		if len(top.Rows) == mostTopRows {
			return enough
		}
		return nil
	})
	if errors.Is(err, enough) {
		err = nil
	}
	return top, err
}

// Below implements Source.
func (s SheetSource) Below(number int, visit func(*grid.Row) error) error {
	return s.File.Scan(s.Sheet, func(row grid.Row) error {
		if row.Number <= number {
			return nil
		}
		return visit(&row)
	})
}

// Titles returns the text of each column's header, from column A on.
func (h Header) Titles() (titles []string) {
	for _, heading := range h.Headings {
		if col := heading.At.Col; col <= MostColumns {
			titles = append(titles, make([]string, max(0, col-len(titles)))...)
			titles[col-1] = heading.Text
		}
	}
	return titles
}

// A Stream takes the rows below a header through a Classifier one at a time, and keeps only their account.
type Stream struct {
	Classifier
	Header  Header
	Columns [][]int // for each of the first declared columns, where it is, from 0: the first of them that is filled counts
	Account *Account

	// Heads, unless it is nil, makes the table a matrix. Each figure under one then gives a record of its own, with the
	// head in the declared column HeadField and the figure in FigureField.
	Heads                  []Head
	HeadField, FigureField int

	Filled []bool // by column, from 1: whether a row of data has a cell there
}

// Read gives use each record with its verdict. Use may refine the reason, such as for data that does not count.
func (s *Stream) Read(source Source, top *grid.Sheet, use func(Record, Verdict) (Reason, error)) error {
	for _, row := range top.Between(0, s.Header.Last) {
		if row.Number < s.Header.First() {
			s.Account.Add(row.Number, AboveHeader)
		} else {
			s.Account.Add(row.Number, InHeader)
		}
	}
	fields := make([]*grid.Cell, len(s.Columns))
	byColumn := make([]*grid.Cell, MostColumns+3) // from 1, with the two that a matrix adds
	return source.Below(s.Header.Last, func(row *grid.Row) error {
		width := 0
		for i := 0; i < len(row.Cells) && row.Cells[i].Col <= MostColumns; i++ {
			width = int(row.Cells[i].Col)
			byColumn[width] = &row.Cells[i]
		}
		for i, columns := range s.Columns {
			fields[i] = nil
			for k := 0; k < len(columns) && fields[i] == nil; k++ {
				fields[i] = byColumn[columns[k]+1]
			}
		}
		clear(byColumn[:width+1])
		why, err := s.readRow(Record{Row: row, Fields: fields}, use)
		s.Account.Add(row.Number, why)
		if why.Role == Data || why.Role == Blank {
			s.Filled = MarkFilled(s.Filled, row)
		}
		return err
	})
}

func (s *Stream) readRow(rec Record, use func(Record, Verdict) (Reason, error)) (Reason, error) {
	switch {
	case s.Heads == nil && rec.IsBlank(s.Vocabulary.decl):
		return NothingToRead, nil
	case s.Heads == nil:
		return use(rec, s.repeatsInOrder(rec, s.Classify(rec)))
	}
	rec.Fields[s.HeadField], rec.Fields[s.FigureField] = nil, nil
	if s.IsHeader(rec) {
		return use(rec, s.repeatsInOrder(rec, Verdict{Reason: HeaderAgain}))
	}
	why := NothingToRead
	for _, h := range s.Heads {
		figure := rec.Cell(h.At.Col)
		if figure == nil || standsForNothing(figure.String()) {
			continue
		}
		rec.Fields[s.HeadField], rec.Fields[s.FigureField], rec.Across = h.Value, figure, figure.Col
		rec.Borrowed.Add(s.HeadField)
		own, err := use(rec, s.Classify(rec))
		if err != nil {
			return own, err
		}
		if why != Read {
			why = own
		}
	}
	return why, nil
}

func standsForNothing(text string) bool {
	return text == "0" || parse.IsNone(text) || parse.IsPlaceholder(text)
}

// repeatsInOrder refuses a second header that differs from the first, as its rows would be read in the wrong columns.
func (s *Stream) repeatsInOrder(rec Record, v Verdict) Verdict {
	if v.Role != Repeated {
		return v
	}
	for i := range rec.Cells {
		cell := &rec.Cells[i]
		first := s.Header.Names.Cell(int(cell.Col))
		isRead := slices.Contains(rec.Fields, cell) || s.Vocabulary.Match(cell.Text).Likeness < TypoName ||
			slices.ContainsFunc(s.Heads, func(h Head) bool { return h.At.Col == int(cell.Col) })
		if isRead && first != nil && parse.Key(first.String()) != parse.Key(cell.String()) {
			return Verdict{AfterError, cell, &Flaw{CodeHeader,
				fmt.Sprintf("A second table starts here, and its column %s does not match the first header.",
					Quote(cell.String())), "Give each table a file or a sheet of its own."}}
		}
	}
	return v
}
