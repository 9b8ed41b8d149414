// Package snapshot records the input of a plan inside its workbook, so that a later plan can say what changed.
package snapshot

import (
	"math"
	"slices"
	"strconv"
	"time"

	"grantplan/portfolio"
)

// A Snapshot is the meaning of an input workbook, by name and free of its layout, in the order of its sheets.
type Snapshot []Item

// An Item is one row of the input.
type Item struct {
	Key
	Figures []Figure // without the blank ones
}

// A Key says what a row is about. Fields that its sheet does not use are empty.
type Key struct {
	Sheet, Scenario              string
	Project, Package, Researcher string
	Label                        string // the row's months, or the name of its funder or reporting period
}

// A Figure is a filled cell, under the name of its column or setting.
type Figure struct{ Name, Value string }

// The sheets that are treated in a way of their own. Like all names here they are stored, so they must not change.
const (
	researchersSheet = "Researchers"
	projectsSheet    = "Projects"
	packagesSheet    = "Work packages"
	scenariosSheet   = "Scenarios"
	actualsSheet     = "Actuals"
	targetsSheet     = "Targets"
	settingsSheet    = "Settings"
)

// Of returns the snapshot of p: the columns of format 1 by their meaning, and all later ones as they were typed.
func Of(p *portfolio.Portfolio) Snapshot {
	s := meaningOf(p)
	places := make(map[Key]int, len(s))
	for i := range s {
		places[s[i].Key] = i
	}
	for _, e := range withSettingsInForce(p) {
		key := Key{e.Sheet, e.Scenario, e.Project, e.Package, e.Researcher, e.Label}
		if _, known := places[key]; !known {
			places[key], s = len(s), append(s, Item{Key: key})
		}
		item := &s[places[key]]
		item.Figures = append(item.Figures, Figure{e.Column, e.Value})
	}
	return s
}

func (s *Snapshot) add(key Key, figures ...Figure) {
	*s = append(*s, Item{key, slices.DeleteFunc(figures, func(f Figure) bool { return f.Value == "" })})
}

func (s Snapshot) index() map[Key][]Figure {
	index := make(map[Key][]Figure, len(s))
	for _, item := range s {
		index[item.Key] = item.Figures
	}
	return index
}

// number keeps twelve digits, so that the noise of arithmetic is no change. A limit that does not apply is blank.
func number(name string, x float64) Figure {
	if math.IsInf(x, 0) {
		return Figure{Name: name}
	}
	return Figure{name, strconv.FormatFloat(x, 'g', 12, 64)}
}

func optional(name string, x float64) Figure {
	if x == 0 {
		return Figure{Name: name}
	}
	return number(name, x)
}

func day(name string, t time.Time) Figure {
	if t.IsZero() {
		return Figure{Name: name}
	}
	return Figure{name, t.Format(time.DateOnly)}
}

func month(m portfolio.Month) string {
	if m == portfolio.Earliest || m == portfolio.Latest {
		return ""
	}
	return m.String()
}

func during(months portfolio.Span) string { return between(month(months.First), month(months.Last)) }

func between(first, last string) string {
	switch {
	case first == "" && last == "":
		return "throughout"
	case first == "":
		return "until " + last
	case last == "":
		return "from " + first
	case first == last:
		return first
	}
	return first + " to " + last
}
