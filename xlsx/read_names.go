package xlsx

import (
	"cmp"
	"iter"

	"grantplan/internal/workbook/table"
)

// A mention is a folded name, with the sheet that defines it or the header that it stands under.
type mention struct{ place, name string }

// knownNames tells a person or a project that is called Total from a total.
type knownNames struct {
	read     map[mention]bool // such names, where they were read as data on the sheet that defines them
	referred map[mention]bool // made when first needed
}

// isName returns the test of whether a cell of a sheet holds a name: one that another sheet defines or uses, or that of
// a project's only work package.
func (r *reader) isName(s *source) func(table.Record, int) bool {
	var rowsOf map[string]int // by owner
	return func(rec table.Record, column int) bool {
		c, name := &s.decl.Columns[column], Fold(rec.Fields[column].String())
		if r.names.read[mention{cmp.Or(c.List, c.Header), name}] {
			return true
		}
		if c.List != "" || column == 0 {
			if r.names.referred == nil {
				r.names.referred = references(r.sources)
			}
			return r.names.referred[mention{cmp.Or(c.List, s.decl.Name), name}]
		}
		if rowsOf == nil {
			rowsOf = map[string]int{}
			for _, other := range s.records {
				rowsOf[Fold(other.Owner(s.decl))]++
			}
		}
		owner := Fold(rec.Owner(s.decl))
		return c.Key && owner != "" && rowsOf[owner] == 1
	}
}

// learn notes the names that speak of a total among those that a sheet's data defines.
func (n *knownNames) learn(s *source, data []table.Record) {
	for _, rec := range data {
		for i, cell := range rec.Fields {
			c := &s.decl.Columns[i]
			if cell == nil || !c.Key || c.List != "" || !table.MayBeLabel(cell.Text) {
				continue
			}
			if n.read == nil {
				n.read = map[mention]bool{}
			}
			n.read[mention{c.Header, Fold(cell.Text)}] = true
			if i == 0 {
				n.read[mention{s.decl.Name, Fold(cell.Text)}] = true
			}
		}
	}
}

// references returns the names that one sheet has and another uses in a row that is no total.
func references(sources []*source) map[mention]bool {
	defined, referred := map[mention]bool{}, map[mention]bool{}
	for _, s := range sources {
		for _, rec := range s.records {
			if name := rec.Fields[0]; name != nil {
				defined[mention{s.decl.Name, Fold(name.String())}] = true
			}
		}
	}
	for _, s := range sources {
		c := s.classifier(nil)
		for _, rec := range s.records {
			if !c.MayBeData(rec) {
				continue
			}
			for m := range s.mentions(rec) {
				if defined[m] {
					referred[m] = true
				}
			}
		}
	}
	return referred
}

// mentions yields the names in a record that other sheets define.
func (s *source) mentions(rec table.Record) iter.Seq[mention] {
	return func(yield func(mention) bool) {
		for i, cell := range rec.Fields {
			sheet := s.decl.Columns[i].List
			if sheet == "" || cell == nil {
				continue
			}
			for _, name := range table.SplitList(cell.String()) {
				if !yield(mention{sheet, Fold(name)}) {
					return
				}
			}
		}
	}
}
