package planfile

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"
	"time"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/portfolio"
)

// A Row is a researcher's hours on a work package in the months of one year. Rows for the same hours add up.
type Row struct {
	Project, Package, Researcher string             // as spelt in the plan
	Standing                     portfolio.Standing // empty if the row does not say
	Year                         int

	hours  [12]float64
	filled uint16 // a bit for each month whose cell is not blank
	number int
	layout *layout
}

// Figures yields the months whose cells are not blank, with their hours. Zeros are among them.
func (r *Row) Figures() iter.Seq2[portfolio.Month, float64] {
	return func(yield func(portfolio.Month, float64) bool) {
		for i, hours := range r.hours {
			if r.filled>>i&1 == 1 && !yield(portfolio.NewMonth(r.Year, time.Month(i+1)), hours) {
				return
			}
		}
	}
}

// Months returns the row's year.
func (r *Row) Months() portfolio.Span {
	return portfolio.NewMonth(r.Year, time.January).YearFrom(time.January)
}

// Cells returns where some of the row's months are, such as Plan!F12 or Plan!F12:H12. They must be in order.
func (r *Row) Cells(months ...portfolio.Month) (ranges []string) {
	column := func(i int) int { return r.layout.months[months[i]%12] }
	for first := 0; first < len(months); {
		last := first
		for last+1 < len(months) && column(last+1) == column(last)+1 {
			last++
		}
		name := r.cell(column(first))
		if last > first {
			name += ":" + grid.CellName(r.number, column(last))
		}
		ranges, first = append(ranges, name), last+1
	}
	return ranges
}

// NameCells returns where the row's project, work package and researcher are.
func (r *Row) NameCells() (project, pkg, researcher string) {
	return r.cell(r.layout.project), r.cell(r.layout.pkg), r.cell(r.layout.researcher)
}

func (r *Row) cell(column int) string { return r.layout.sheet + "!" + grid.CellName(r.number, column) }

// Unknown is the ID of a name that a portfolio does not have.
const Unknown = -1

// IDs are what a row's names stand for in a portfolio. Any of them may be Unknown.
type IDs struct {
	Project    portfolio.ProjectID
	Package    portfolio.PackageID
	Researcher portfolio.ResearcherID
}

// Known reports whether the portfolio has all three names.
func (ids IDs) Known() bool { return ids.Package != Unknown && ids.Researcher != Unknown }

// Match looks up the names of each row in p, which need not be the portfolio that the plan was made from.
// Names that differ only in case, spacing or Unicode form are the same.
func (f *File) Match(p *portfolio.Portfolio) []IDs {
	type packageKey struct {
		project portfolio.ProjectID
		name    string
	}
	projects := map[string]portfolio.ProjectID{}
	packages := map[packageKey]portfolio.PackageID{}
	researchers := map[string]portfolio.ResearcherID{}
	fold := remember(parse.Fold)
	for _, spell := range []func(string) string{withoutZeros, fold} { // a name itself wins over another's number
		for i, project := range p.Projects {
			projects[spell(project.Name)] = portfolio.ProjectID(i)
		}
		for i, w := range p.Packages {
			packages[packageKey{w.Project, spell(w.Name)}] = portfolio.PackageID(i)
		}
		for i, r := range p.Researchers {
			researchers[spell(r.Name)] = portfolio.ResearcherID(i)
		}
	}

	matches := make([]IDs, len(f.Rows))
	for i := range f.Rows {
		row := &f.Rows[i]
		project := lookUp(projects, fold(row.Project))
		matches[i] = IDs{
			project, lookUp(packages, packageKey{project, fold(row.Package)}), lookUp(researchers, fold(row.Researcher)),
		}
	}
	return matches
}

// withoutZeros folds a name, and spells a number as the first release did, which had 1 for a cell that shows 1.00.
func withoutZeros(name string) string {
	if value, ok := parse.Numeral(name); ok {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return parse.Fold(name)
}

func lookUp[K comparable, ID ~int32](ids map[K]ID, key K) ID {
	if id, ok := ids[key]; ok {
		return id
	}
	return Unknown
}

// remember returns a function that calls convert once for each text. A plan repeats few names many times.
func remember(convert func(string) string) func(string) string {
	known := map[string]string{}
	return func(text string) string {
		converted, ok := known[text]
		if !ok {
			converted = convert(text)
			known[strings.Clone(text)] = converted
		}
		return converted
	}
}

// Cells returns the planned hours of each cell whose project and researcher p has, zeros included. The hours of a
// work package that was since renamed or dropped still count towards their cell. Booked hours are left out.
func (f *File) Cells(p *portfolio.Portfolio) map[portfolio.Cell]float64 {
	cells := map[portfolio.Cell]float64{}
	for i, ids := range f.Match(p) {
		if ids.Project == Unknown || ids.Researcher == Unknown || f.Rows[i].Standing == portfolio.Booked {
			continue
		}
		for month, hours := range f.Rows[i].Figures() {
			cells[portfolio.Cell{Project: ids.Project, Researcher: ids.Researcher, Month: month}] += hours
		}
	}
	return cells
}

// Plan returns the hours, booked or planned, whose names p has. Its lines need not be those of a plan for p.
func (f *File) Plan(p *portfolio.Portfolio) portfolio.Plan {
	rows := map[IDs][]*Row{}
	for i, ids := range f.Match(p) {
		if ids.Known() {
			rows[ids] = append(rows[ids], &f.Rows[i])
		}
	}
	var lines []portfolio.Line
	for ids, own := range rows {
		byYear := func(a, b *Row) int { return a.Year - b.Year }
		first, last := slices.MinFunc(own, byYear).Year, slices.MaxFunc(own, byYear).Year
		l := portfolio.Line{
			Package: ids.Package, Researcher: ids.Researcher,
			First: portfolio.NewMonth(first, time.January), Hours: make([]float64, 12*(last-first+1)),
		}
		for _, row := range own {
			for month, hours := range row.Figures() {
				l.Hours[month-l.First] += hours
			}
		}
		lines = append(lines, l)
	}
	slices.SortFunc(lines, func(a, b portfolio.Line) int {
		return cmp.Or(cmp.Compare(a.Package, b.Package), cmp.Compare(a.Researcher, b.Researcher))
	})
	return portfolio.Plan{Lines: lines}
}
