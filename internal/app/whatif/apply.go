package whatif

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"grantplan/internal/words"
	"grantplan/internal/workbook/parse"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// An Account says what some edits did, in the workbook's spelling and whatever their order.
type Account struct {
	Clauses []string // one for each edit, such as "KELP ends in 2028-09"
	Assumed []string // sentences on what moved with them, and what did not
	// Until is the last month of a contract that was added or extended, or 0. It may lie after every grant.
	Until portfolio.Month

	added []string
}

// An editor changes the rows of a sound workbook.
type editor struct {
	Account
	in     *templates.Input
	before *portfolio.Portfolio // what the rows gave
}

// Apply makes the edits in some rows, which gave the portfolio before. After an error the rows are of no use.
func Apply(edits []Edit, in *templates.Input, before *portfolio.Portfolio) (Account, error) {
	ed := &editor{in: in, before: before}
	order := func(a, b Edit) int {
		return cmp.Or(slices.Index(Kinds, a.Kind)-slices.Index(Kinds, b.Kind),
			cmp.Compare(xlsx.Fold(a.name), xlsx.Fold(b.name)))
	}
	edits = slices.SortedStableFunc(slices.Values(edits), order)
	for i, e := range edits {
		if i > 0 && order(edits[i-1], e) == 0 {
			return Account{}, fmt.Errorf("%s is given twice for %q; keep one, or use another name", e.Kind.Flag, e.name)
		}
		if err := e.Kind.apply(ed, e); err != nil {
			return Account{}, fmt.Errorf("%s %q: %w", e.Kind.Flag, e.Text, err)
		}
	}
	return ed.Account, nil
}

func (ed *editor) assume(format string, args ...any) {
	ed.Assumed = append(ed.Assumed, fmt.Sprintf(format, args...))
}

// checkOpen refuses a month that is over.
func (ed *editor) checkOpen(m portfolio.Month) error {
	if from := ed.before.Settings.PlanFrom; m < from {
		return fmt.Errorf("%s is before the plan starts; give %s or later", m, from)
	}
	return nil
}

func same(a, b string) bool { return xlsx.Fold(a) == xlsx.Fold(b) }

// namesIn returns the people and the projects that an edit can name.
func namesIn(p *portfolio.Portfolio) (people, projects []string) {
	for i := range p.Researchers {
		if !p.Researchers[i].Absent {
			people = append(people, p.Researchers[i].Name)
		}
	}
	for i := range p.Projects {
		if !p.Projects[i].Absent {
			projects = append(projects, p.Projects[i].Name)
		}
	}
	return people, projects
}

// find returns a name as the workbook spells it.
func find(kind, name string, known []string) (string, error) {
	const mostNamed = 20
	keys := make([]string, len(known))
	for i := range known {
		if same(known[i], name) {
			return known[i], nil
		}
		keys[i] = parse.Key(known[i])
	}
	if i := parse.Closest(parse.Key(name), keys); i >= 0 {
		return "", fmt.Errorf("the workbook has no %s called %q; did you mean %q?", kind, name, known[i])
	}
	return "", fmt.Errorf("the workbook has no %s called %q; it has %s", kind, name, words.Some(known, mostNamed))
}

// A grant is a project as its rows stand.
type grant struct {
	name     string
	scenario string          // the only one that has it, if any
	start    portfolio.Month // from which M1, M2 and so on count
	end      portfolio.Month // its End, or else that of its last work package
	months   portfolio.Span  // in which it can pay people
}

// grant looks up a project of the portfolio.
func (ed *editor) grant(name string) (g grant, err error) {
	_, projects := namesIn(ed.before)
	g.name, err = find("grant", name, projects)
	if err != nil {
		return g, err
	}
	var end xlsx.When
	// The row of the scenario that was settled comes last, since it replaces the others.
	for _, scenario := range slices.Compact([]string{"", ed.scenario()}) {
		for i := range ed.in.Projects {
			if row := &ed.in.Projects[i]; same(row.Name, name) && same(row.Scenario, scenario) {
				g.start, end = cmp.Or(row.Start, g.start), cmp.Or(row.End, end)
			}
		}
	}
	isBaseRow := func(p templates.Project) bool { return same(p.Name, name) && p.Scenario == "" }
	if !slices.ContainsFunc(ed.in.Projects, isBaseRow) {
		g.scenario = ed.scenario()
	}
	g.months = portfolio.Span{First: 1}
	for i := range ed.in.WorkPackages {
		if w := &ed.in.WorkPackages[i]; same(w.Project, name) && ed.holds(w.Scenario) {
			g.months = g.months.Hull(portfolio.Span{First: g.month(w.Start), Last: g.month(w.End)})
		}
	}
	g.end = cmp.Or(g.month(end), g.months.Last)
	if g.months.Len() == 0 && g.start != 0 {
		g.months = portfolio.Span{First: g.start, Last: g.end}
	}
	return g, nil
}

// scenario returns the scenario that another what-if has let happen, if any. Its rows are then the only ones left.
func (ed *editor) scenario() string {
	if len(ed.before.Scenarios) == 0 && len(ed.in.Scenarios) == 1 {
		return ed.in.Scenarios[0].Name
	}
	return ""
}

// holds reports whether the rows of a scenario, or of none, are among those that the plan is made for.
func (ed *editor) holds(scenario string) bool { return scenario == "" || same(scenario, ed.scenario()) }

// month resolves a cell of one of the grant's rows. A blank gives 0.
func (g grant) month(cell xlsx.When) portfolio.Month {
	if cell.Ordinal > 0 {
		return g.start + portfolio.Month(cell.Ordinal-1)
	}
	return cell.Month
}

// grantsIn looks up a list of names. Semicolons part them, or else commas.
func (ed *editor) grantsIn(list string) (grants []grant, err error) {
	for entry := range strings.SplitSeq(list, ";") {
		names := []string{entry}
		if _, err := ed.grant(entry); err != nil {
			names = strings.Split(entry, ",")
		}
		for _, name := range names {
			if name = parse.Tidy(name); name == "" {
				continue
			}
			g, err := ed.grant(name)
			if err != nil {
				return nil, err
			}
			grants = append(grants, g)
		}
	}
	slices.SortFunc(grants, func(a, b grant) int { return cmp.Compare(a.name, b.name) })
	return slices.Compact(grants), nil
}

func namesOf(grants []grant) (names []string) {
	for _, g := range grants {
		names = append(names, g.name)
	}
	return names
}

// lengthenTarget lets a row of Targets run until a month, or until the person's next row for the same work begins.
func (ed *editor) lengthenTarget(row *templates.Target, g grant, until xlsx.When) {
	for i := range ed.in.Targets {
		next := &ed.in.Targets[i]
		if first := g.month(next.From); first > g.month(row.To) && first <= until.Month &&
			same(next.Project, row.Project) && same(next.Researcher, row.Researcher) &&
			same(next.WorkPackage, row.WorkPackage) && same(next.Scenario, row.Scenario) {
			until = xlsx.When{Month: first - 1}
		}
	}
	row.To = until
}

// firstDayText and lastDayText state a day as its month, if that says as much.
func firstDayText(day time.Time) string { return dayText(day, day.Day() == 1) }

func lastDayText(day time.Time) string {
	return dayText(day, day.Equal(portfolio.MonthOf(day).LastDay()))
}

func dayText(day time.Time, wholeMonth bool) string {
	if wholeMonth {
		return portfolio.MonthOf(day).String()
	}
	return day.Format(time.DateOnly)
}

// A tally lists what happened to some rows, as "2 rows on Targets".
type tally []string

func (t *tally) add(n int, sheet string) {
	if n > 0 {
		*t = append(*t, words.Count(n, "row")+" on "+sheet)
	}
}
