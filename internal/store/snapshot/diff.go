package snapshot

import (
	"slices"
	"strings"
)

// Action says what became of a row.
type Action string

// The actions.
const (
	Added   Action = "added"
	Removed Action = "removed"
	Changed Action = "changed"
)

// A Difference is a row that came or went, or one figure of a row that stayed.
type Difference struct {
	Key
	Action        Action
	Figure        string // if Changed
	Before, After string // the figure's values or, for a whole row, all its figures in a phrase
}

// Diff returns what turned one snapshot into the other. Rows that came or went along with their project, work
// package, researcher, scenario or booked month are left out.
func Diff(before, after Snapshot) (differences []Difference) {
	old, now := before.index(), after.index()
	for _, item := range after {
		switch figures, stayed := old[item.Key]; {
		case stayed:
			differences = append(differences, changedFigures(item.Key, figures, now[item.Key])...)
		case !item.follows(now, old):
			differences = append(differences, Difference{Key: item.Key, Action: Added, After: phrase(item.Figures)})
		}
	}
	for _, item := range before {
		if _, stayed := now[item.Key]; !stayed && !item.follows(old, now) {
			differences = append(differences, Difference{Key: item.Key, Action: Removed, Before: phrase(item.Figures)})
		}
	}
	return differences
}

// follows reports whether a row that k hangs on is in one snapshot and not in the other.
func (k Key) follows(in, notIn map[Key][]Figure) bool {
	parents := []Key{{Sheet: scenariosSheet, Scenario: k.Scenario}}
	if k.Sheet == actualsSheet {
		parents = append(parents, Key{Sheet: actualsSheet, Label: k.Label})
	}
	for _, scenario := range []string{"", k.Scenario} {
		parents = append(parents,
			Key{Sheet: researchersSheet, Scenario: scenario, Researcher: k.Researcher},
			Key{Sheet: projectsSheet, Scenario: scenario, Project: k.Project},
			Key{Sheet: packagesSheet, Scenario: scenario, Project: k.Project, Package: k.Package})
	}
	return slices.ContainsFunc(parents, func(parent Key) bool {
		_, here := in[parent]
		_, there := notIn[parent]
		return parent != k && here && !there
	})
}

func changedFigures(key Key, before, after []Figure) (differences []Difference) {
	for _, f := range after {
		if old := valueOf(before, f.Name); old != f.Value && !sameChoiceOfWeight(f.Name, old, f.Value) {
			differences = append(differences, Difference{key, Changed, f.Name, old, f.Value})
		}
	}
	for _, f := range before {
		if valueOf(after, f.Name) == "" {
			differences = append(differences, Difference{key, Changed, f.Name, f.Value, ""})
		}
	}
	return differences
}

func valueOf(figures []Figure, name string) string {
	if i := slices.IndexFunc(figures, func(f Figure) bool { return f.Name == name }); i >= 0 {
		return figures[i].Value
	}
	return ""
}

func phrase(figures []Figure) string {
	parts := make([]string, len(figures))
	for i, f := range figures {
		parts[i] = f.Name + " " + f.Value
	}
	return strings.Join(parts, ", ")
}

// Subject names what a row is about, such as "AURORA, Ana, 2027-01 to 2027-12".
func (k Key) Subject() string {
	parts := []string{k.Project, k.Package, k.Researcher, k.Label}
	if k.Scenario != "" {
		parts = append(parts, "scenario "+k.Scenario)
	}
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), ", ")
}
