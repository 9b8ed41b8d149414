package actuals

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// A reconciler compares the sources, so that no hour counts twice.
type reconciler struct {
	*check.Problems
	names       *directory
	sources     []*source
	differences []difference
}

// countOnce returns the sums that count, by project, person and month. Where several sources speak for one person and
// project on the same days, they must agree. Everything else adds up.
func (r *reconciler) countOnce(sums []matchedSum) (counted []matchedSum) {
	slices.SortStableFunc(sums, func(a, b matchedSum) int { // the sources stay in their order
		return cmp.Or(cmp.Compare(a.cell.Project, b.cell.Project), cmp.Compare(a.cell.Researcher, b.cell.Researcher),
			cmp.Compare(a.cell.Month, b.cell.Month))
	})
	counted = make([]matchedSum, 0, len(sums))
	for rest := sums; len(rest) > 0; {
		var statements []statement
		statements, rest = r.statementsOfFirstCell(rest)
		counted = append(counted, r.choose(statements).sums...)
	}
	for _, x := range sums {
		x.source.AlreadyCounted += x.Hours
	}
	for _, x := range counted {
		x.source.Booked += x.Hours
		x.source.AlreadyCounted -= x.Hours
	}
	r.reportDifferences()
	return counted
}

// statementsOfFirstCell returns what the sources say about the person, project and month of the first sum, and the
// sums after those.
func (r *reconciler) statementsOfFirstCell(sums []matchedSum) (statements []statement, rest []matchedSum) {
	cell := sums[0].cell
	for _, from := range r.sources {
		n := 0
		for n < len(sums) && sums[n].cell == cell && sums[n].source == from {
			n++
		}
		if days := from.covers.daysFor(cell); days != 0 || n > 0 {
			r.checkUnique(sums[:n])
			statements = append(statements, statement{from, cell, days, sums[:n]})
		}
		sums = sums[n:]
	}
	return statements, sums
}

// choose takes each day from the most detailed source that speaks for it. Those days together then compete with the
// sources that state the month as a whole. It notes where the others differ.
func (r *reconciler) choose(statements []statement) statement {
	if len(statements) == 1 {
		return statements[0]
	}
	slices.SortStableFunc(statements, moreDetailedFirst)
	var monthly, daily []statement
	for _, s := range statements {
		if s.isForWholeMonth() {
			monthly = append(monthly, s)
		} else {
			daily = append(daily, s)
		}
	}
	if len(daily) > 0 {
		monthly = append(monthly, r.joinDays(daily))
		slices.SortStableFunc(monthly, moreDetailedFirst)
	}
	for _, other := range monthly[1:] {
		r.note(compareMonths(monthly[0], other))
	}
	return monthly[0]
}

// joinDays takes each day from the first statement that speaks for it.
func (r *reconciler) joinDays(statements []statement) statement {
	joined := statement{source: statements[0].source, cell: statements[0].cell}
	var parts []statement
	for _, s := range statements {
		for _, taken := range parts {
			r.note(compareDays(taken, s))
		}
		if part := s.on(^joined.days); part.days != 0 {
			parts = append(parts, part)
			joined.days, joined.sums = joined.days|part.days, append(joined.sums, part.sums...)
		}
	}
	return joined
}

func (r *reconciler) note(d difference, differ bool) {
	if differ {
		r.differences = append(r.differences, d)
	}
}

// checkUnique reports a row under a Month, which states the whole month, beside other hours for the same work.
// Corrections may stand beside anything.
func (r *reconciler) checkUnique(sums []matchedSum) {
	type work struct {
		pkg  portfolio.PackageID
		task string // that is no work package
	}
	if len(sums) <= 1 {
		return
	}
	first := map[work]matchedSum{}
	for _, x := range sums {
		if x.Hours < 0 {
			continue
		}
		w := work{pkg: x.pkg}
		if x.pkg == noPackage && len(x.Tasks) > 0 {
			w.task = xlsx.Fold(x.Tasks[0])
		}
		switch earlier, seen := first[w]; {
		case !seen:
			first[w] = x
		case x.Monthly || earlier.Monthly:
			r.AddError(xlsx.CodeDuplicate, x.At,
				fmt.Sprintf("The hours of %s on %s in %s are already booked at %s.",
					r.names.researchers.Name(int(x.cell.Researcher)), r.names.workName(x.cell.Project, x.pkg), x.Month, earlier.At),
				"Delete one of the two rows if it is a repeat, or add them up in one row. Rows under a Date add up.")
		}
	}
}

// checkCorrections reports a person who is left with negative hours on a project. The sums must be sorted by
// project and person.
func (r *reconciler) checkCorrections(sums []matchedSum) {
	for len(sums) > 0 && !r.HasErrors() { // a row at fault may be the one that is corrected
		var hours float64
		var correction xlsx.Ref
		cell := sums[0].cell
		for ; len(sums) > 0 && sums[0].cell.Project == cell.Project &&
			sums[0].cell.Researcher == cell.Researcher; sums = sums[1:] {
			hours += sums[0].Hours
			if sums[0].Hours < 0 {
				correction = sums[0].At
			}
		}
		if hours < -check.Noticeable {
			r.AddError(xlsx.CodeOutOfRange, correction,
				fmt.Sprintf("Corrections take off %s more than %s has booked on %s.", words.Hours(-hours),
					r.names.researchers.Name(int(cell.Researcher)), r.names.projects.Name(int(cell.Project))),
				"Check the sign, or add the months that are corrected.")
		}
	}
}
