package table

import (
	"errors"
	"io"

	"grantplan/internal/numeric/parallel"
	"grantplan/internal/workbook/grid"
)

// cellsInBatch is enough to be worth handing to another core, and few enough to stay in its cache.
const cellsInBatch = 1 << 12

// A batch is consecutive rows that are not blank, and the error that came after them, if any.
type batch struct {
	rows []grid.Row
	err  error
}

// readAhead visits the filled rows that read gives before io.EOF, in order, while another core reads the next ones.
// A row's memory is used again after its visit.
func readAhead(read, visit func(*grid.Row) error) error {
	current, next := new(batch), new(batch)
	for {
		var err error
		parallel.Do(func() { err = current.visit(visit) }, func() {
			if current.err == nil {
				next.fill(read)
			}
		})
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		current, next = next, current
	}
}

func (b *batch) fill(read func(*grid.Row) error) {
	rows, count := b.rows[:cap(b.rows)], 0
	for cells := 0; cells < cellsInBatch; {
		if count == len(rows) {
			rows = append(rows, grid.Row{})
		}
		b.err = read(&rows[count])
		if b.err != nil {
			break
		}
		if filled := len(rows[count].Cells); filled > 0 {
			cells, count = cells+filled, count+1
		}
	}
	b.rows = rows[:count]
}

func (b *batch) visit(visit func(*grid.Row) error) error {
	for i := range b.rows {
		if err := visit(&b.rows[i]); err != nil {
			return err
		}
	}
	return b.err
}
