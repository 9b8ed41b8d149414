package table

import (
	"errors"
	"io"
	"testing"

	"grantplan/internal/workbook/grid"
)

func TestReadingAheadKeepsTheOrderOfRowsAndErrors(t *testing.T) {
	const last = 5 * cellsInBatch
	errDamaged, errRefused := errors.New("damaged"), errors.New("refused")
	for _, c := range []struct {
		end, want           error
		refusedAt, wantLast int
	}{
		{io.EOF, nil, 0, last},
		{errDamaged, errDamaged, 0, last},
		{errDamaged, errRefused, last - 2, last - 2},
	} {
		read, visited := 0, 0
		err := readAhead(func(row *grid.Row) error {
			if read == last {
				return c.end
			}
			read++
			row.Number, row.Cells = read, make([]grid.Cell, 1-read%2) // the odd rows are blank
			return nil
		}, func(row *grid.Row) error {
			visited += 2
			if row.Number != visited {
				t.Errorf("row %d came in place of row %d", row.Number, visited)
			}
			if row.Number == c.refusedAt {
				return errRefused
			}
			return nil
		})
		if !errors.Is(err, c.want) || visited != c.wantLast {
			t.Errorf("got %v after row %d, want %v after row %d", err, visited, c.want, c.wantLast)
		}
	}
}
