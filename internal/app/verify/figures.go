package verify

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/internal/store/planfile"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// A reading is a plan workbook laid over a portfolio.
type reading struct {
	*audit.Model
	file *planfile.File
	ids  []planfile.IDs // by row
	plan portfolio.Plan // the hours that the portfolio has a place for

	faults, notes []Finding
	unrounded     []string // cells
	booked        map[figure]*booking
	unknown       map[[2]string]int      // the place in faults of each complaint and name
	known         map[string]*xlsx.Names // for suggestions, by complaint
}

// read places every figure of a plan workbook, and finds fault with those that have no place.
func read(m *audit.Model, file *planfile.File, sameFile bool) *reading {
	r := &reading{
		Model: m, file: file, ids: file.Match(m.Portfolio), plan: m.Blank(),
		booked: map[figure]*booking{}, unknown: map[[2]string]int{}, known: map[string]*xlsx.Names{},
	}
	for i, ids := range r.ids {
		if ids.Known() {
			r.place(&file.Rows[i], ids)
		} else {
			r.refuseNames(&file.Rows[i], ids)
		}
	}
	r.checkBooked(sameFile)
	if len(r.unrounded) > 0 {
		r.note(Unrounded, r.unrounded, "These hours are not in steps of %s.", hours(m.Portfolio.Settings.RoundTo))
	}
	for _, sheet := range file.Copies {
		r.note(SheetIgnored, nil, "The sheet %s is taken for a copy, and is not read. Only Plan is.", sheet)
	}
	return r
}

func (r *reading) fault(kind Kind, cells []string, format string, args ...any) {
	r.faults = append(r.faults, Finding{Kind: kind, Cells: cells, Message: fmt.Sprintf(format, args...)})
}

func (r *reading) note(kind Kind, cells []string, format string, args ...any) {
	r.notes = append(r.notes, Finding{Kind: kind, Cells: cells, Message: fmt.Sprintf(format, args...)})
}

// refuseNames reports the names of a row that the input lacks, unless the row has only zeros.
func (r *reading) refuseNames(row *planfile.Row, ids planfile.IDs) {
	idle := true
	for _, h := range row.Figures() {
		idle = idle && h == 0
	}
	if idle {
		return
	}
	p := r.Portfolio
	projectCell, packageCell, researcherCell := row.NameCells()
	if ids.Project == planfile.Unknown {
		refuseName(r, projectCell, "The input has no project", row.Project, p.Projects,
			func(q *portfolio.Project) (string, bool) { return q.Name, true })
	} else if ids.Package == planfile.Unknown {
		refuseName(r, packageCell, "Project "+p.Projects[ids.Project].Name+" has no work package", row.Package, p.Packages,
			func(w *portfolio.WorkPackage) (string, bool) { return w.Name, w.Project == ids.Project })
	}
	if ids.Researcher == planfile.Unknown {
		refuseName(r, researcherCell, "The input has no researcher", row.Researcher, p.Researchers,
			func(q *portfolio.Researcher) (string, bool) { return q.Name, true })
	}
}

// refuseName reports a name once, with all the cells that have it and the candidate that it may stand for.
func refuseName[T any](r *reading, cell, complaint, name string, things []T, candidate func(*T) (string, bool)) {
	if i, ok := r.unknown[[2]string{complaint, name}]; ok {
		r.faults[i].Cells = append(r.faults[i].Cells, cell)
		return
	}
	if r.known[complaint] == nil {
		r.known[complaint] = xlsx.NewNames(new(xlsx.Diagnostics), "", "")
		for i := range things {
			if known, ok := candidate(&things[i]); ok {
				r.known[complaint].Define(known, xlsx.Ref{})
			}
		}
	}
	remedy := "Correct the name, or add it to the input."
	if meant := r.known[complaint].Suggest(name); meant != "" {
		remedy = fmt.Sprintf("Did you mean %q?", meant)
	}
	r.unknown[[2]string{complaint, name}] = len(r.faults)
	r.fault(UnknownName, []string{cell}, "%s %q, so these hours are not counted. %s", complaint, name, remedy)
}

// place adds a row's hours to the plan, or to what the workbook shows as booked.
func (r *reading) place(row *planfile.Row, ids planfile.IDs) {
	line := r.line(ids)
	var negative, outside, unrounded []portfolio.Month
	for month, h := range row.Figures() {
		switch {
		case month < r.Portfolio.Settings.PlanFrom:
			b := r.booking(figure{ids.Package, ids.Researcher, month})
			b.shown, b.cells = b.shown+h, append(b.cells, row.Cells(month)...)
		case h < -audit.HoursTolerance:
			negative = append(negative, month)
		case r.isOpen(ids, month):
			line.Hours[month-line.First] += h
			if step := r.Portfolio.Settings.RoundTo; step > 0 && math.Abs(math.Remainder(h, step)) > 1e-7 {
				unrounded = append(unrounded, month)
			}
		case h > audit.HoursTolerance:
			outside = append(outside, month)
		}
	}
	r.unrounded = append(r.unrounded, row.Cells(unrounded...)...)
	if len(negative) > 0 {
		r.fault(NegativeHours, row.Cells(negative...), "%s has negative hours on %s.", r.person(ids), r.work(ids.Package))
	}
	if len(outside) > 0 {
		r.refuseMonths(row.Cells(outside...), ids)
	}
}

// line returns the line of the plan for a row, or nil.
func (r *reading) line(ids planfile.IDs) *portfolio.Line {
	i, found := slices.BinarySearchFunc(r.plan.Lines, ids, func(l portfolio.Line, ids planfile.IDs) int {
		return cmp.Or(cmp.Compare(l.Package, ids.Package), cmp.Compare(l.Researcher, ids.Researcher))
	})
	if !found {
		return nil
	}
	return &r.plan.Lines[i]
}

func (r *reading) isOpen(ids planfile.IDs, month portfolio.Month) bool {
	for setup := range r.Setups {
		if r.OpenMonths(setup, ids.Package, ids.Researcher).Contains(month) {
			return true
		}
	}
	return false
}

// refuseMonths reports hours that no setup allows.
func (r *reading) refuseMonths(cells []string, ids planfile.IDs) {
	for _, setup := range r.Setups {
		if w := &setup.Packages[ids.Package]; !w.Absent && slices.Contains(w.Team, ids.Researcher) {
			r.fault(OutsideMonths, cells, "%s has hours outside the months of %s, which are %s.",
				r.person(ids), r.work(ids.Package), w.Months)
			return
		}
	}
	r.fault(OutsideTeam, cells, "%s has hours on %s, but is not on its team.", r.person(ids), r.work(ids.Package))
}

func (r *reading) person(ids planfile.IDs) string {
	return r.Portfolio.Researchers[ids.Researcher].Name
}

func (r *reading) work(w portfolio.PackageID) string {
	rule := portfolio.Rule{Kind: portfolio.RequiredHours, Project: r.Portfolio.Packages[w].Project, Package: w}
	return r.Portfolio.Wording(rule, nil).Subject
}
