package report

import (
	"io"

	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/pack"
	"grantplan/report/internal/sheet"
	"grantplan/report/internal/todo"
)

// A Pack is the part of a plan that one reader may see, as a small workbook of its own.
//
// A project's has no other project, and nobody's rate or cost; with fewer than three people it has no money at all.
// A researcher's has no colleague and no money.
// Neither has the work of scenarios, which may be about someone's leaving.
type Pack struct {
	Kind     PackKind
	Subject  string // the name of the project or the researcher
	Workbook func(io.Writer) error
}

// A PackKind says whom a pack is for.
type PackKind string

// The kinds of pack.
const (
	ProjectPack    PackKind = "Project"
	ResearcherPack PackKind = "Researcher"
)

// Packs returns a pack for each project and each researcher, or none if the plan is not valid.
func (r *Report) Packs() (packs []Pack) {
	if r.err != nil || !r.valid() {
		return nil
	}
	l, whatIf := r.ledger, r.assumed() != ""
	for i := range l.Projects {
		project := &l.Projects[i]
		if l.Portfolio.Projects[i].Absent || !l.Plans(project.BudgetFor) {
			continue
		}
		write := r.packWriter(project.ByClass, func(b *sheet.Book, own *account.Ledger) {
			pack.AddProject(b, own, project.WithoutScenarios(l.Portfolio), whatIf)
		})
		packs = append(packs, Pack{ProjectPack, project.Name, write})
	}
	for i := range l.People {
		person := &l.People[i]
		if l.Portfolio.Researchers[i].Absent {
			continue
		}
		write := r.packWriter(person.ByClass, func(b *sheet.Book, own *account.Ledger) {
			var payroll *todo.List
			if r.paysSalaries() {
				payroll = r.toDo()
			}
			pack.AddResearcher(b, own, person, payroll, r.in.Timesheets, whatIf)
		})
		packs = append(packs, Pack{ResearcherPack, person.Name, write})
	}
	return packs
}

// packWriter returns the writer of a workbook whose totals and notes know of no work but the given.
func (r *Report) packWriter(work account.ByClass, fill func(*sheet.Book, *account.Ledger)) func(io.Writer) error {
	return func(w io.Writer) error {
		own := r.ledger.WithTotals(work)
		// The input's name is left out too, as it may name a group or a person.
		stamp := layout.Stamp{Version: r.in.Stamp.Version, Time: r.in.Stamp.Time}
		b := sheet.NewBook(own, layout.NewWriter(stamp, r.result.Status))
		fill(b, own)
		return b.Save(w)
	}
}
