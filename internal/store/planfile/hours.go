package planfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/portfolio"
)

// fullSheet is the least number of rows after which a sheet is taken to go on in the next. A spreadsheet program
// calls a copy of Plan "Plan (2)" too, and to add that to the original would double every hour.
const fullSheet = 1 << 19

func (f *File) readHours(book *grid.File) error {
	if _, ok := find(book, planSheet); !ok {
		if !f.Valid() {
			return fault("The workbook is a diagnosis, not a valid plan, and has no hours. Mend the input and plan again.")
		}
		return fault("The workbook has no sheet called Plan. Give a workbook that grantplan plan wrote.")
	}
	r := hoursReader{
		File: f, book: book, tidy: remember(parse.Tidy), key: remember(parse.Key), projects: map[string]bool{},
	}
	for n, continues := 1, true; ; n++ {
		name := planSheet
		if n > 1 {
			name = fmt.Sprintf("%s (%d)", planSheet, n)
		}
		name, ok := find(book, name)
		if !ok {
			break
		}
		if !continues {
			f.Copies = append(f.Copies, name)
			continue
		}
		if err := r.readSheet(name); err != nil {
			return err
		}
		continues = r.lastRow >= fullSheet
	}
	if len(r.faults.Faults) > 0 {
		return &r.faults
	}
	return nil
}

type hoursReader struct {
	*File
	book      *grid.File
	tidy, key func(string) string
	projects  map[string]bool // seen so far
	faults    Error

	layout  *layout // of the sheet at hand, once its header is found
	lastRow int
}

func (r *hoursReader) readSheet(name string) error {
	r.layout = nil
	var unsolved []int // rows with a formula that was saved without its value
	err := scan(r.book, name, func(row grid.Row) error {
		r.lastRow = row.Number
		switch {
		case r.layout == nil:
			r.layout = r.readHeader(name, row)
		case len(r.layout.lacking) > 0:
		case r.layout.needsCalculating(row):
			unsolved = append(unsolved, row.Number)
		default:
			r.readRow(row)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if r.layout == nil {
		r.faults.add(name, "No row has the headers Project, Work package and Researcher. Put the header row back.")
	}
	return r.calculate(name, unsolved)
}

// calculate reads the rows that need their formulas worked out, which takes the whole sheet.
func (r *hoursReader) calculate(name string, numbers []int) error {
	if len(numbers) == 0 {
		return nil
	}
	sheet, err := r.book.Sheet(name)
	if err != nil {
		return &Error{Faults: []Fault{{name, err.Error()}}}
	}
	for _, number := range numbers {
		row := sheet.Between(number, number)[0]
		for i := range row.Cells {
			if r.layout.reads(int(row.Cells[i].Col)) {
				r.book.Calculate(sheet, number, &row.Cells[i])
			}
		}
		r.readRow(row)
	}
	return nil
}

// A layout says which column holds what. Columns count from 1, so 0 is one that is missing.
type layout struct {
	sheet                                  string
	project, pkg, researcher, status, year int
	months                                 [12]int
	lacking                                []string
}

func (l *layout) reads(column int) bool {
	return slices.Contains(l.months[:], column) || slices.Contains([]int{l.project, l.pkg, l.researcher, l.year}, column)
}

// needsCalculating leaves out totals, which lose their values whenever a script saves the workbook.
func (l *layout) needsCalculating(row grid.Row) bool {
	return (row.Cell(l.pkg) != nil || row.Cell(l.researcher) != nil) &&
		slices.ContainsFunc(row.Cells, func(c grid.Cell) bool { return c.Kind == grid.Uncached && l.reads(int(c.Col)) })
}

// readHeader returns the layout that a row sets, or nil if it is not the header.
func (r *hoursReader) readHeader(sheet string, row grid.Row) *layout {
	l := &layout{sheet: sheet}
	type header struct {
		title  string
		column *int
	}
	headers := []header{
		{"Project", &l.project}, {"Work package", &l.pkg}, {"Researcher", &l.researcher},
		{"Status", &l.status}, {"Year", &l.year},
	}
	for i := range l.months {
		headers = append(headers, header{time.Month(i + 1).String()[:3], &l.months[i]})
	}
	var repeated []grid.Cell
	for _, c := range row.Cells {
		i := slices.IndexFunc(headers, func(h header) bool { return r.key(h.title) == r.key(c.String()) })
		switch {
		case i < 0:
		case *headers[i].column != 0:
			repeated = append(repeated, c)
		default:
			*headers[i].column = int(c.Col)
		}
	}
	if l.project == 0 || l.pkg == 0 || l.researcher == 0 {
		return nil
	}
	for _, c := range repeated {
		r.faults.add(sheet+"!"+grid.CellName(row.Number, int(c.Col)),
			"There are two columns called %s. Rename or delete one.", c.String())
	}
	for _, h := range headers {
		if *h.column == 0 && h.column != &l.status {
			l.lacking = append(l.lacking, h.title)
		}
	}
	if len(l.lacking) > 0 {
		r.faults.add(sheet+"!"+grid.CellName(row.Number, l.project), "The header row lacks %s. Put %s back.",
			words.List(l.lacking), words.Agree(len(l.lacking), "that column", "those columns"))
	}
	return l
}

func (r *hoursReader) readRow(cells grid.Row) {
	l := r.layout
	text := func(column int) string {
		if c := cells.Cell(column); c != nil {
			return r.tidy(c.String())
		}
		return ""
	}
	row := Row{
		Project: text(l.project), Package: text(l.pkg), Researcher: text(l.researcher),
		Standing: portfolio.Standing(r.key(text(l.status))), number: cells.Number, layout: l,
	}
	if row.Package == "" && row.Researcher == "" && r.isTotal(row.Project, cells) {
		return
	}
	for i, column := range l.months {
		if c := cells.Cell(column); c != nil && (c.Kind != grid.Text || !parse.IsPlaceholder(c.Text)) {
			hours, complaint := hoursOf(c)
			if complaint != "" {
				r.faults.add(row.cell(column), "%s", complaint)
			}
			row.hours[i], row.filled = hours, row.filled|1<<i
		}
	}
	if row.filled != 0 && r.readKeys(&row, text(l.year)) {
		r.projects[row.Project] = true
		r.Rows = append(r.Rows, row)
	}
}

// isTotal reports whether a row that names no work package or researcher is a total or a note, rather than hours
// whose names were left out.
func (r *hoursReader) isTotal(label string, row grid.Row) bool {
	typed := slices.ContainsFunc(r.layout.months[:], func(column int) bool {
		c := row.Cell(column)
		return c != nil && c.Kind == grid.Number && !c.Is(grid.Formula)
	})
	return !typed || label != "" && !r.projects[label]
}

// readKeys checks that a row says whose hours it holds, and reads its year.
func (r *hoursReader) readKeys(row *Row, year string) bool {
	l, ok := row.layout, true
	for _, name := range []struct {
		text, kind string
		column     int
	}{
		{row.Project, "project", l.project}, {row.Package, "work package", l.pkg},
		{row.Researcher, "researcher", l.researcher}, {year, "year", l.year},
	} {
		if name.text == "" {
			r.faults.add(row.cell(name.column), "The row has hours but no %s. Fill it in, or delete the row.", name.kind)
			ok = false
		}
	}
	var err error
	row.Year, err = strconv.Atoi(year)
	if year != "" && (err != nil || row.Year < 1000 || row.Year > 9999) {
		r.faults.add(row.cell(l.year), "%q is not a year. Type one such as 2027.", year)
		ok = false
	}
	return ok
}

// mostHours is far more than any month has, and small enough for sums of squares to stay finite.
const mostHours = 1e9

// hoursOf reads a month's cell, or says why it cannot.
func hoursOf(c *grid.Cell) (hours float64, complaint string) {
	const remedy = " Type the hours as a plain number."
	switch c.Kind {
	case grid.Number:
		if c.Is(grid.AsDate | grid.AsDuration | grid.AsPercent) {
			return 0, "The cell holds a date, a time or a percentage. Format it as a number, and type the hours again."
		}
		hours = c.Number
	case grid.Text:
		if c.Text == "" { // a formula's way of leaving the cell blank
			return 0, ""
		}
		n := parse.ReadNumber(c.Text)
		unit := strings.ToLower(strings.TrimSuffix(n.Unit, "."))
		if n.Fits == 0 || n.Percent || n.Currency != "" || !slices.Contains([]string{"", "h", "hrs", "hours"}, unit) {
			return 0, fmt.Sprintf("%q is not a number of hours.", c.Text) + remedy
		}
		if n.Ambiguous() {
			return 0, fmt.Sprintf("%q is text that could have a decimal mark or a thousands mark.", c.Text) + remedy
		}
		hours = n.Under(parse.DecimalPoint)
	case grid.Uncached:
		return 0, "The formula was saved without its value. Open the workbook in a spreadsheet program and save it."
	default:
		return 0, c.String() + " is not a number of hours." + remedy
	}
	if !(math.Abs(hours) <= mostHours) {
		return 0, fmt.Sprintf("%g is too large to be a month's hours.", hours) + remedy
	}
	return hours, ""
}
