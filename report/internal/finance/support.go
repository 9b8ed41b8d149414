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

// addSupport adds each person's effort by project and period.
func addSupport(b *sheet.Book, l *account.Ledger, page *layout.Page) {
	all := l.Efforts()
	if len(all) > mostSupports {
		b.LeftOut = append(b.LeftOut, fmt.Sprintf("Current and pending support, on the sheet Staff effort, would have %s "+
			"rows. grantplan plan --json FILE writes them under effort.", phrase.Count(len(all))))
	}
	if len(all) == 0 || len(all) > mostSupports {
		return
	}
	page.KeepTogether(len(all) + 6)
	page.Heading("Current and pending support")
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
