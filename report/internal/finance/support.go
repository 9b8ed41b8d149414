package finance

import (
	"cmp"
	"fmt"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/sheet"
)

// mostSupports is the longest table of effort that a workbook takes.
const mostSupports = 20_000

const supportTitle = "Current and pending support"

// supports returns the rows of the table of support, or none if they are too many.
func supports(b *sheet.Book, l *account.Ledger) []account.PeriodEffort {
	all := l.Efforts()
	if len(all) > mostSupports {
		b.LeftOut = append(b.LeftOut, fmt.Sprintf("%s would have %s rows. grantplan plan --json FILE writes them under "+
			"effort.", supportTitle, phrase.Count(len(all))))
		return nil
	}
	return all
}

// addSupportAlone gives the table of support a sheet, if a funder is likely to ask for it: one has a salary cap, as
// US funders do, or a proposal is planned.
func addSupportAlone(b *sheet.Book, l *account.Ledger) {
	if len(l.Portfolio.SalaryCaps) == 0 && !l.HasProposals() {
		return
	}
	if all := supports(b, l); len(all) > 0 {
		addSupport(l, b.Page(layout.PageSetup{
			Name: "Support", Title: supportTitle, Portrait: true,
			About: "Each researcher's person-months by project and period, as US funders count them.",
		}), all)
	}
}

// addSupport adds each person's effort by project and period.
func addSupport(l *account.Ledger, page *layout.Page, all []account.PeriodEffort) {
	page.Note("Effort as US funders count it: each month's share of the person's time, times their FTE. " +
		"So 10% of a half-time post for a year is 0.6 person-months, whatever its hours." + belowTargetNote(all))
	figure := func(title string) layout.Field {
		return layout.Field{Title: title, Format: layout.FormatHours, Sum: true, MinWidth: 8}
	}
	t := page.Table(sheet.TextField("Researcher"), sheet.TextField("Project"), sheet.TextField("Period"),
		sheet.GroupField("Status"),
		sheet.MonthField("From"), sheet.MonthField("To"), sheet.OnlyIf(l.HasBooked(), figure("Booked part")),
		figure("Person-months"),
		figure("Target"), sheet.ShareField("Of target"))
	for i, s := range all {
		if i > 0 && s.Researcher != all[i-1].Researcher {
			t.Section()
		}
		fill, flag := sheet.FillOf(s.Status), layout.FillNone
		if s.BelowTarget {
			flag = layout.FillWarn
		}
		t.Add(layout.Str(s.Researcher), layout.Str(s.Project), sheet.PeriodCell(s.Period), sheet.StatusCell(s.Status),
			layout.MonthCell(s.Months.First), layout.MonthCell(s.Months.Last),
			sheet.AsBooked(layout.Num(account.RoundTo(s.Booked, 2))),
			layout.Num(account.RoundTo(s.PersonMonths, 2)).Fill(fill).Bold(),
			layout.Num(account.RoundTo(s.Target, 2)).Fill(fill),
			layout.Num(account.Share(s.PersonMonths, s.Target)).Fill(cmp.Or(flag, fill)))
	}
}

func belowTargetNote(all []account.PeriodEffort) string {
	n := 0
	for _, s := range all {
		if s.BelowTarget {
			n++
		}
	}
	if n == 0 {
		return ""
	}
	return fmt.Sprintf(" Amber marks the %s %s or more below target, which may need the funder's approval.",
		words.Agree(n, "period that is", phrase.Count(n)+" periods that are"), words.Percent(account.ReducedEffort))
}
