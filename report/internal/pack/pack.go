package pack

import (
	"fmt"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/numeric/sums"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/sheet"
	"grantplan/report/internal/timesheet"
	"grantplan/report/internal/todo"
	"grantplan/report/internal/workload"
)

// AddProject adds the sheets of a project's pack.
func AddProject(b *sheet.Book, l *account.Ledger, project account.Project, whatIf bool) {
	c := project.BudgetFor
	front := b.Page(layout.PageSetup{Name: "Summary", Title: "Project " + project.Name, Portrait: true})
	who := func(p *account.Assignment) string { return l.People[p.Researcher].Name }
	addShares(b, l, "Effort on "+project.Name, "Researcher", project.Assignments, who)
	if !l.AimsAtSalaries() || project.SetsOutWork() {
		hours := b.Page(layout.PageSetup{
			Name: "Hours", Title: "Hours on " + project.Name, About: "Who works how many hours on each work package.",
		})
		b.Explain(hours, "By work package, researcher and month.")
		workload.AddHours(b, l, hours, []account.Project{project})
	}
	workload.AddPackages(b, l, []account.Project{project}, false)

	team := slices.DeleteFunc(slices.Clone(project.Assignments), func(p *account.Assignment) bool {
		return p.ByClass[c].Sum(portfolio.Always()).Hours == 0
	})
	lead := hoursSentence(l, project.ByClass[c], words.Count(len(team), "researcher"))
	if c == account.Pending {
		lead = "This is a proposal. If it is won: " + lead
	}
	markWhatIf(front, whatIf)
	front.Lead(lead, layout.FillGood)
	if totalHidesPay(team, c, project.Fund.Months) {
		addPackBudget(b, l, front, project, c)
	} else {
		front.Note("The budget and the cost are left out. With so few people doing the work, they would give pay away.")
	}
	front.Heading("Team")
	t := front.Table(packFields(b, l, "Researcher")...)
	for _, p := range team {
		addPackRow(b, l, t, who(p), p, c)
	}
	b.TotalsByClass(t)
	front.Contents()
}

// totalHidesPay reports whether a team's cost, or a budget that it may have spent, leaves each member's pay unknown to
// the others. That takes three who are paid. A third with only a few hours hides nothing, so those beyond the two with
// the most hours must together have a fair share. Only the months whose cost is stated count.
func totalHidesPay(team []*account.Assignment, c account.Class, costed portfolio.Span) bool {
	const leastShare = 0.1 // of the hours of the person who has the most
	var hours []float64
	for _, p := range team {
		if work := p.ByClass[c].Sum(costed); work.Hours > 0 && work.Cents > 0 {
			hours = append(hours, work.Hours)
		}
	}
	slices.Sort(hours)
	n := len(hours)
	return n >= 3 && sums.Total(hours[:n-2]) >= leastShare*hours[n-1]
}

// addPackBudget gives the cost as one figure. Costs by month or by work package, set against the hours, would give
// away what each person earns.
func addPackBudget(b *sheet.Book, l *account.Ledger, page *layout.Page, project account.Project, c account.Class) {
	whole := l.BalanceOf(&project, c)
	if note := sheet.BudgetNote(l, project); note == "" {
		page.Heading("Budget for personnel")
	} else {
		page.Heading("Budget against cost")
		page.Note(note)
	}
	const budget, cost = 1, 2
	pay, besidesPay := b.PayAndBesidesFields([]account.Balance{whole})
	page.Table(sheet.TextField("Project"), b.MoneyField(sheet.BudgetTitle(project)), pay, besidesPay,
		b.MoneyField("Remaining"), sheet.ShareField("Budget used")).
		Add(layout.Str(project.Name), layout.Num(whole.Budget), b.MoneyCell(whole.Booked.Plus(whole.Planned)),
			layout.Num(whole.BesidesPay), b.RemainingCell(budget, cost, whole),
			layout.Num(account.Share(whole.Spent(), whole.Budget)))
}

// AddResearcher adds the sheets of a researcher's pack. Payroll is nil unless the aim is salaries.
func AddResearcher(
	b *sheet.Book, l *account.Ledger, person *account.Person, payroll *todo.List, period timesheet.Timesheets, whatIf bool,
) {
	front := b.Page(layout.PageSetup{Name: "Summary", Title: person.Name, Portrait: true})
	where := func(p *account.Assignment) string { return l.Projects[p.Project].Name }
	addShares(b, l, "Effort of "+person.Name, "Project", person.Assignments, where)
	inHours := !l.AimsAtSalaries() || slices.ContainsFunc(person.Assignments, func(p *account.Assignment) bool {
		return l.Projects[p.Project].SetsOutWork() || l.Projects[p.Project].ClaimsDays()
	})
	if inHours {
		addOwnHours(b, l, person)
	}
	if inHours && period != timesheet.YearlyTimesheets {
		period = timesheet.MonthlyTimesheets
	}
	timesheet.Add(b, l, []account.Person{*person}, period)

	projects := 0
	for _, p := range person.Assignments {
		if p.ByClass[account.Firm].Sum(l.Open).Hours > 0 {
			projects++
		}
	}
	markWhatIf(front, whatIf)
	front.Lead(hoursSentence(l, person.ByClass[account.Firm], words.Count(projects, "project")), layout.FillGood)
	if payroll != nil {
		payroll.AddOwn(front, person.ID)
	}
	front.Heading("Projects")
	t := front.Table(packFields(b, l, "Project")...)
	for c := range account.ScenarioOnly {
		for _, p := range person.Assignments {
			addPackRow(b, l, t, where(p), p, c)
		}
	}
	b.TotalsByClass(t)
	front.Contents()
}

// markWhatIf does not say what is assumed, which may be about others.
func markWhatIf(page *layout.Page, whatIf bool) {
	if whatIf {
		page.Lead("This is from a what-if, and not the plan to follow.", layout.FillWarn)
	}
}

func hoursSentence(l *account.Ledger, work account.Monthly, over string) string {
	planned := work.Sum(l.Open)
	if planned.Hours == 0 {
		return "No hours are planned."
	}
	if l.AimsAtSalaries() {
		return fmt.Sprintf("The plan covers %s, %s.", over, phrase.During(work.Worked(l.Open)))
	}
	return fmt.Sprintf("The plan has %s, for %s, %s.", phrase.Hours(l, planned), over, phrase.During(work.Worked(l.Open)))
}

func packFields(b *sheet.Book, l *account.Ledger, subject string) []layout.Field {
	return []layout.Field{
		sheet.TextField(subject), b.StatusField(), sheet.MonthField("From"), sheet.MonthField("To"),
		sheet.OnlyIf(l.AimsAtSalaries(), sheet.ShareField("Planned effort, on average")),
		sheet.OnlyIf(l.HasBooked(), b.HoursField("Booked hours")), b.HoursField("Planned hours"),
	}
}

func addPackRow(
	b *sheet.Book, l *account.Ledger, t *layout.Table, subject string, p *account.Assignment, c account.Class,
) {
	work := p.ByClass[c]
	if months := work.Worked(portfolio.Always()); months.Len() > 0 {
		t.Add(layout.Str(subject), sheet.StatusCell(c.Standing()), layout.MonthCell(months.First),
			layout.MonthCell(months.Last), layout.Num(averageShare(l, p, c)),
			sheet.AsBooked(b.HoursCell(work.Sum(l.Past))), b.HoursCell(work.Sum(l.Open)))
	}
}

// addOwnHours adds a researcher's months, year by year: each work package, the total and the capacity, and then
// any proposals.
func addOwnHours(b *sheet.Book, l *account.Ledger, person *account.Person) {
	page := b.Page(layout.PageSetup{
		Name: "Hours", Title: "Hours of " + person.Name, About: "The hours on each work package, month by month.",
	})
	b.Explain(page, "By project, work package and month. A bluer total is a fuller month.")
	g := b.ListGrid(page, b.HoursField(""), sheet.TextField("Project"), sheet.YearField(), sheet.TextField("Work package"),
		sheet.GroupField("Figure"))
	tasks := [...][]timesheet.Task{account.Firm: timesheet.TasksOf(l, person, account.Firm),
		account.Pending: timesheet.TasksOf(l, person, account.Pending)}
	for _, number := range l.Whole.Years() {
		g.Section()
		for c := range account.ScenarioOnly {
			before := g.Len()
			for _, t := range tasks[c] {
				if y := t.Year(number); y != nil && !y.Empty() {
					g.AddYear(y, c.Standing(), b.HoursCell, t.Project, layout.Int(number), t.Pkg, sheet.FigureCell("Hours", c))
				}
			}
			if c == account.Firm && g.Len() > before {
				workload.AddCapacityRows(l, g, person, number, layout.Str("All projects"), layout.Value{})
			}
		}
	}
}
