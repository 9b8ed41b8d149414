package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"grantplan/internal/store/snapshot"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
)

const (
	movesSheet       = "Moved hours"
	mostMovers       = 50
	mostMoves        = 20_000
	mostInputChanges = 1000
)

// recordSheet keeps the input, for the Changes sheet of a later plan.
func (b *book) recordSheet() {
	t := b.Page(layout.PageSetup{Name: snapshot.Sheet, Hidden: true}).
		Table(layout.Field{Title: "For grantplan to read", Format: layout.FormatText, Width: 100})
	for _, cell := range snapshot.Of(b.p).Encode() {
		t.Add(layout.Str(cell))
	}
}

// movement says in a sentence how much moved since the previous plan.
func (r *Report) movement() string {
	c := r.comparison()
	if c == nil {
		return ""
	}
	var people int
	var added, removed float64
	for _, m := range c.movers {
		if m.class == firm {
			people, added, removed = people+1, added+m.added, removed+m.removed
		}
	}
	switch {
	case len(c.movers) == 0:
		return "No hours have moved since the previous plan."
	case people == 0:
		return "Since the previous plan, only tentative hours have moved."
	}
	return fmt.Sprintf("Since the previous plan, the committed hours of %s have moved: %s added and %s removed.",
		words.Count(people, "researcher"), aboutHours(roundTo(added, 1)), aboutHours(roundTo(removed, 1)))
}

// changesSheet compares with the previous plan. Without a valid plan it still says what changed in the input, which
// is then the likely cause.
func (b *book) changesSheet() {
	if b.in.Previous == nil {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: "Changes", Title: "Changes since " + cmp.Or(b.in.Previous.Name, "the previous plan"),
		About: "What has changed since the previous plan.",
	})
	if c := b.comparison(); c != nil {
		page.Lead(b.movement(), layout.FillGood)
		b.addMovers(page, c)
	}
	b.addInputChanges(page)
}

func (b *book) addMovers(page *layout.Page, c *comparison) {
	if len(c.movers) == 0 {
		return
	}
	page.Heading("Whose hours moved")
	page.Note(fmt.Sprintf("Only months that are still open are compared. Hours that went to another month or work "+
		"package count as both removed and added. The sheet %s has every month.", movesSheet))
	movers := capped(page, c.movers, mostMovers)
	hours := func(title string) layout.Field { return layout.Field{Title: title, Format: layout.FormatHours} }
	t := page.Table(textField("Researcher"), textField("Status"), hours("Hours before"), hours("Hours now"),
		hours("Added"), hours("Removed"), proseField("Net change by project"))
	for _, m := range movers {
		t.Add(layout.Str(m.researcher), statusCell(m.class.standing()), movedHours(m.before), movedHours(m.after),
			movedHours(m.added), movedHours(m.removed), layout.Str(c.byProject(m)))
	}
}

func movedHours(hours float64) layout.Value { return layout.Num(roundTo(hours, 2)) }

// byProject says on which projects a researcher gains and loses, such as "AURORA +12 and BOREAL −7.5".
func (c *comparison) byProject(m *mover) string {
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
		switch name, by := c.names.spelt[project], roundTo(net[project], 1); {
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

func (b *book) addInputChanges(page *layout.Page) {
	page.Heading("What changed in the input")
	before, err := snapshot.Decode(b.in.Previous.Record)
	if err != nil {
		page.Say("This is not known: the previous plan's hidden record of its input is missing or damaged.")
		return
	}
	differences := snapshot.Diff(before, snapshot.Of(b.p))
	if len(differences) == 0 {
		page.Say("Nothing that bears on the plan.")
		return
	}
	differences = capped(page, differences, mostInputChanges)
	t := page.Table(textField("Sheet"), textField("Row"), textField("What"),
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
	case err != nil || finite(x) == nil:
		return layout.Str(cmp.Or(text, "blank"))
	case x >= 1000:
		return layout.Num(x).As(layout.Decimals(decimalsOf(x)))
	}
	return layout.Num(x)
}

func (b *book) movesSheet() {
	c := b.comparison()
	if c == nil || len(c.movers) == 0 {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: movesSheet, Title: "Hours added (+) and removed (−) since the previous plan",
		About: "Every figure that moved since the previous plan, month by month.",
	})
	page.Note("Blue is added and amber removed. Rows in which no month moved by " + words.Hours(leastMove) +
		" are left out.")
	var moves []*move
	for _, m := range c.movers {
		moves = append(moves, m.moves...)
	}
	moves = capped(page, moves, mostMoves)
	fields := []layout.Field{
		textField("Researcher"), textField("Project"), textField("Work package"), textField("Status"), yearField(),
	}
	labels := len(fields)
	t := page.List(3, b.gridFields(layout.Field{Format: layout.FormatHours}, false, fields...)...)
	for _, mv := range moves {
		name := func(n int32) layout.Value { return layout.Str(c.names.spelt[n]) }
		row := []layout.Value{
			name(mv.researcher), name(mv.project), name(mv.pkg), statusCell(mv.class.standing()), layout.Int(int(mv.year)),
		}
		for _, by := range mv.by {
			row = append(row, moveCell(by))
		}
		t.Add(append(row, layout.Value{}, layout.Value{}, layout.SumOf(labels, len(row)-1).Bold())...)
	}
}

func moveCell(by float64) layout.Value {
	switch by = roundTo(by, 2); {
	case by > 0:
		return layout.Num(by).Fill(layout.FillGood)
	case by < 0:
		return layout.Num(by).Fill(layout.FillBarLight)
	}
	return layout.Value{}
}
