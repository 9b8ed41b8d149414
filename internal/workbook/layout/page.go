package layout

import (
	"cmp"

	"grantplan/internal/words"
)

// A PageSetup names a page and says how it prints.
type PageSetup struct {
	Name     string // on the tab; made legal and unique if it is not
	Title    string // in the first row; the default is Name
	About    string // a short sentence for the contents list
	Portrait bool   // print upright, as suits prose and narrow tables
	OnePage  bool   // shrink to one sheet of paper, unless that would make it illegible
	Hidden   bool   // for a record that only the program reads; not for the first page
}

// A Page is a sheet that is being written. Each method adds below what is there. If it outgrows a sheet, it
// continues on another, named like "Plan (2)".
type Page struct {
	writer *Writer
	setup  PageSetup
	group  int // how many groups had been begun before it
	tabs   []*tab
	tab    *tab // where the next row goes
	dense  bool // the last thing added was a table or the like, which the next must keep clear of
}

const (
	gapHeight   = 8
	rowHeight   = 15
	mostBreaks  = 1000 // Excel allows 1,026 to a sheet
	headingRoom = 4    // rows that a heading needs, so as not to be the last thing on its sheet
)

// Group gathers the pages that follow under a title in the contents, and gives their tabs one colour.
func (w *Writer) Group(title string) { w.groups = append(w.groups, title) }

// Page begins a page with its title.
func (w *Writer) Page(setup PageSetup) *Page {
	setup.Title = cmp.Or(setup.Title, setup.Name)
	p := &Page{writer: w, setup: setup, group: len(w.groups)}
	w.pages = append(w.pages, p)
	p.tab = p.newTab()
	return p
}

func (p *Page) newTab() *tab {
	t := &tab{writer: p.writer, name: p.writer.tabName(p.setup.Name)}
	title := p.setup.Title
	if len(p.tabs) > 0 {
		title += " (continued)"
	}
	t.spreadRow(roleTitle, Str(title))
	if banner := p.writer.Banner; banner != "" {
		t.spreadRow(roleLead, Str(banner).Fill(FillBad).with(traitIndent))
	}
	p.tabs = append(p.tabs, t)
	return t
}

// room returns the tab that takes the next so many rows.
func (p *Page) room(rows int) *tab {
	if p.tab.row+rows > p.writer.maxRows {
		p.tab = p.newTab()
	}
	return p.tab
}

// Gap adds a little space.
func (p *Page) Gap() {
	p.room(1).gap(gapHeight)
	p.dense = false
}

func (p *Page) paragraph(as role, v Value) {
	if p.dense {
		p.Gap()
	}
	p.room(1).spreadRow(as, v)
}

// Lead adds the one sentence that a reader must not miss, in large type on a colour.
func (p *Page) Lead(sentence string, fill Fill) {
	p.paragraph(roleLead, Str(sentence).Fill(fill).with(traitIndent))
}

// Say adds a paragraph.
func (p *Page) Say(text string) { p.paragraph(roleProse, Str(text)) }

// Note adds a paragraph in grey, such as how to read the table below.
func (p *Page) Note(text string) { p.paragraph(roleProse, Str(text).Quiet()) }

// Heading starts a section.
func (p *Page) Heading(text string) {
	p.room(headingRoom)
	p.Gap()
	p.paragraph(roleHeading, Str(text))
}

// Break starts a new sheet of paper.
func (p *Page) Break() {
	p.dense = false
	if len(p.tab.breaks) == mostBreaks {
		p.tab = p.newTab()
		return
	}
	p.tab.breaks, p.tab.depth = append(p.tab.breaks, p.tab.row), 0
}

// KeepTogether starts a new sheet of paper unless the next so many rows fit on the current one.
func (p *Page) KeepTogether(rows int) {
	const landscape, portrait = 32 * rowHeight, 49 * rowHeight // at full size; a page that is shrunk to fit holds more
	fit := float64(landscape)
	if p.setup.Portrait {
		fit = portrait
	}
	if used := p.tab.depth; used+float64(rows*rowHeight) > fit && used > fit/4 {
		p.Break()
	}
}

// A Fact is a labelled figure or text, perhaps with a line on what it means.
type Fact struct {
	Label string
	Value Value
	Note  string
	More  *Page // where a click on the label leads; may be nil
}

// Facts adds a row for each fact: the label in the first column, the value in the second, and then the note.
func (p *Page) Facts(facts ...Fact) {
	for _, f := range facts {
		label := Str(f.Label).Bold()
		if f.More != nil {
			label = Link(f.Label, f.More).Bold()
		}
		if f.Note == "" && f.Value.kind == valueText {
			p.room(1).spreadRow(roleProse, label, f.Value)
			continue
		}
		value := f.Value
		if value.style.format.alignsRight() { // as in a table; a plain list of settings reads better from the left
			value = value.with(traitRight)
		}
		p.room(1).spreadRow(roleProse, label, value, Str(f.Note).Quiet().with(traitIndent))
	}
	p.dense = true
}

// Contents adds a link to every other page that has been begun so far, with what it is about. So call it last.
func (p *Page) Contents() {
	p.Heading("Contents")
	group := 0
	for _, other := range p.writer.pages {
		if other == p || other.setup.Hidden {
			continue
		}
		if other.group > group {
			group = other.group
			p.paragraph(roleProse, Str(p.writer.groups[group-1]).Bold())
		}
		about := other.setup.About
		if more := len(other.tabs) - 1; more > 0 {
			about += " It continues on " + words.Count(more, "further sheet") + "."
		}
		p.room(1).spreadRow(roleProse, Link(other.tabs[0].name, other), Str(about))
	}
	p.dense = true
}

// Key adds a row of samples that explain the colours, such as Str("Booked").Fill(FillBooked).
func (p *Page) Key(samples ...Value) {
	t := p.room(1)
	t.begin(rowHeight)
	for column, v := range samples {
		v.style.role = roleProse
		t.fit(column, &v)
		v.style.trait |= traitCentre
		t.cell(column, &v)
	}
	t.end()
}

// Signatures adds a line to sign and date for each of the roles.
func (p *Page) Signatures(roles ...string) {
	const height, width = 42, 45
	for _, role := range roles {
		t := p.room(2)
		t.begin(height)
		for column := 0; t.widthOf(column) < width; column++ {
			t.cell(column, &Value{style: style{role: roleSignature}})
		}
		t.end()
		t.spreadRow(roleProse, Str(role+": date and signature").Quiet())
	}
	p.dense = true
}
