package changes

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"grantplan/internal/account"
	"grantplan/internal/store/snapshot"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/sheet"
)

const (
	movesSheet       = "Moved hours"
	mostMovers       = 50
	mostMoves        = 20_000
	mostInputChanges = 1000
)

// AddInputRecord keeps the input, for the Changes sheet of a later plan.
func AddInputRecord(b *sheet.Book, l *account.Ledger) {
	t := b.Page(layout.PageSetup{Name: snapshot.Sheet, Hidden: true}).
		Table(layout.Field{Title: "For grantplan to read", Format: layout.FormatText, Width: 100})
	for _, cell := range snapshot.Of(l.Portfolio).Encode() {
		t.Add(layout.Str(cell))
	}
}

// Movement says in a sentence how much moved since the previous plan.
func Movement(c *Comparison) string {
	if c == nil {
		return ""
	}
	var people int
	var added, removed float64
	for _, m := range c.ByPerson {
		if m.Class == account.Firm {
			people, added, removed = people+1, added+m.added, removed+m.removed
		}
	}
	switch {
	case len(c.ByPerson) == 0:
		return "No hours have moved since the previous plan."
	case people == 0:
		return "Since the previous plan, only tentative hours have moved."
	}
	return fmt.Sprintf("Since the previous plan, the committed hours of %s have moved: %s added and %s removed.",
		words.Count(people, "researcher"), phrase.AboutHours(account.RoundTo(added, 1)),
		phrase.AboutHours(account.RoundTo(removed, 1)))
}

// AddChanges compares with the previous plan. Without a valid plan it still says what changed in the input, which
// is then the likely cause.
func AddChanges(b *sheet.Book, l *account.Ledger, c *Comparison, previous *Previous) {
	if previous == nil {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: "Changes", Title: "Changes since " + cmp.Or(previous.Name, "the previous plan"),
		About: "What has changed since the previous plan.",
	})
	if c != nil {
		page.Lead(Movement(c), layout.FillGood)
		addMovers(page, c)
	}
	addInputChanges(l, previous, page)
}

func addMovers(page *layout.Page, c *Comparison) {
	if len(c.ByPerson) == 0 {
		return
	}
	page.Heading("Whose hours moved")
	page.Note(fmt.Sprintf("Only months that are still open are compared. Hours that went to another month or work "+
		"package count as both removed and added. The sheet %s has every month.", movesSheet))
	movers := sheet.FirstRows(page, c.ByPerson, mostMovers)
	hours := func(title string) layout.Field { return layout.Field{Title: title, Format: layout.FormatHours} }
	t := page.Table(sheet.TextField("Researcher"), sheet.TextField("Status"), hours("Hours before"), hours("Hours now"),
		hours("Added"), hours("Removed"), sheet.ProseField("Net change by project"))
	for _, m := range movers {
		t.Add(layout.Str(m.Researcher), sheet.StatusCell(m.Class.Standing()), movedHours(m.Before), movedHours(m.After),
			movedHours(m.added), movedHours(m.removed), layout.Str(c.ByProject(m)))
	}
}

func movedHours(hours float64) layout.Value { return layout.Num(account.RoundTo(hours, 2)) }

// ByProject says on which projects a researcher gains and loses, such as "AURORA +12 and BOREAL −7.5".
func (c *Comparison) ByProject(m *personMoves) string {
	const mostNamed = 4
	var projects []int32
	net := map[int32]float64{}
	for _, mv := range m.moves {
		if _, seen := net[mv.project]; !seen {
			projects = append(projects, mv.project)
		}
		net[mv.project] += mv.after - mv.before
	}
	slices.SortStableFunc(projects, func(a, b int32) int { return cmp.Compare(math.Abs(net[b]), math.Abs(net[a])) })
	parts := make([]string, len(projects))
	for i, project := range projects {
		switch name, by := c.names.spellings[project], account.RoundTo(net[project], 1); {
		case by > 0:
			parts[i] = name + " +" + words.Number(by, 1)
		case by < 0:
			parts[i] = name + " −" + words.Number(-by, 1)
		default:
			parts[i] = name + " rearranged"
		}
	}
	return words.Some(parts, mostNamed)
}

func addInputChanges(l *account.Ledger, previous *Previous, page *layout.Page) {
	page.Heading("What changed in the input")
	before, err := snapshot.Decode(previous.Record)
	if err != nil {
		page.Say("This is not known: the previous plan's hidden record of its input is missing or damaged.")
		return
	}
	differences := snapshot.Diff(before, snapshot.Of(l.Portfolio))
	if len(differences) == 0 {
		page.Say("Nothing that bears on the plan.")
		return
	}
	differences = sheet.FirstRows(page, differences, mostInputChanges)
	t := page.Table(sheet.TextField("Sheet"), sheet.TextField("Row"), sheet.TextField("What"),
		layout.Field{Title: "Before"}, layout.Field{Title: "Now"})
	for _, d := range differences {
		what, before, after := d.Figure, inputCell(d.Before), inputCell(d.After)
		if d.Action != snapshot.Changed {
			what, before, after = words.Capital(string(d.Action))+": "+d.Before+d.After, layout.Value{}, layout.Value{}
		}
		t.Add(layout.Str(d.Sheet), layout.Str(d.Subject()), layout.Str(what), before, after)
	}
}

func inputCell(text string) layout.Value {
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || account.Finite(x) == nil:
		return layout.Str(cmp.Or(text, "blank"))
	case x >= 1000:
		return layout.Num(x).As(layout.Decimals(account.DecimalsOf(x)))
	}
	return layout.Num(x)
}

// AddMovedHours adds the sheet of every figure that moved since the previous plan, if any did.
func AddMovedHours(b *sheet.Book, c *Comparison) {
	if c == nil || len(c.ByPerson) == 0 {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: movesSheet, Title: "Hours added (+) and removed (−) since the previous plan",
		About: "Every figure that moved since the previous plan, month by month.",
	})
	page.Note("Blue is added and amber removed. Rows in which no month moved by " + words.Hours(leastMove) +
		" are left out.")
	var moves []*move
	for _, m := range c.ByPerson {
		moves = append(moves, m.moves...)
	}
	moves = sheet.FirstRows(page, moves, mostMoves)
	fields := []layout.Field{
		sheet.TextField("Researcher"), sheet.TextField("Project"), sheet.TextField("Work package"),
		sheet.TextField("Status"), sheet.YearField(),
	}
	labels := len(fields)
	t := page.List(3, b.GridFields(layout.Field{Format: layout.FormatHours}, false, fields...)...)
	for _, mv := range moves {
		name := func(n int32) layout.Value { return layout.Str(c.names.spellings[n]) }
		row := []layout.Value{
			name(mv.researcher), name(mv.project), name(mv.pkg), sheet.StatusCell(mv.class.Standing()), layout.Int(int(mv.year)),
		}
		for _, by := range mv.by {
			row = append(row, moveCell(by))
		}
		t.Add(append(row, layout.Value{}, layout.Value{}, layout.SumOf(labels, len(row)-1).Bold())...)
	}
}

func moveCell(by float64) layout.Value {
	by = account.RoundTo(by, 2)
	switch {
	case by > 0:
		return layout.Num(by).Fill(layout.FillGood)
	case by < 0:
		return layout.Num(by).Fill(layout.FillBarLight)
	}
	return layout.Value{}
}
