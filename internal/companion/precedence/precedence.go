// Package precedence reads which steps of a project come after which: the After column of schedule's tasks and of
// hire's activities.
package precedence

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/xlsx"
)

// A Step is a row of the sheet of tasks or activities, with the cells that it was read from.
type Step struct {
	Project, Name              string
	After                      []string
	ProjectAt, NameAt, AfterAt xlsx.Ref
}

// A Network numbers the steps of all projects from 0, as they are added, and finds them by name.
type Network struct {
	d           *xlsx.Diagnostics
	noun, sheet string
	projects    *xlsx.Names
	names       []*xlsx.Names // by project
	members     [][]int       // by project: the step that each of its names stands for
	steps       []Step
	projectOf   []int
	leftOut     map[string]bool // the folded names of steps that were left out; "" if one had no name
}

// New returns an empty network for projects that are all defined. Its steps are called by a noun ("task"), and stand
// on a sheet ("Tasks"). It reports to d.
func New(d *xlsx.Diagnostics, projects *xlsx.Names, noun, sheet string) *Network {
	n := &Network{
		d: d, noun: noun, sheet: sheet, projects: projects, members: make([][]int, projects.Len()),
		leftOut: map[string]bool{},
	}
	for project := range projects.Len() {
		n.names = append(n.names, xlsx.NewNames(d, noun+" of "+projects.Name(project), sheet))
	}
	return n
}

// Add gives a step the next number, and returns its project. It leaves out a step that has no name, a name that is
// taken, or an unknown project.
func (n *Network) Add(s Step) (project int, ok bool) {
	project, ok = n.projects.Find(s.Project, s.ProjectAt)
	if ok {
		_, ok = n.names[project].Define(s.Name, s.NameAt)
	}
	if !ok {
		n.leftOut[xlsx.Fold(s.Name)] = true
		return 0, false
	}
	n.members[project] = append(n.members[project], len(n.steps))
	n.steps, n.projectOf = append(n.steps, s), append(n.projectOf, project)
	return project, true
}

// Members returns the steps of a project.
func (n *Network) Members(project int) []int { return n.members[project] }

// Find returns a project's step. It reports an unknown name, unless that may be of a row which is already reported.
func (n *Network) Find(project int, name string, at xlsx.Ref) (step int, ok bool) {
	id, ok := n.names[project].Lookup(name)
	if ok {
		return n.members[project][id], true
	}
	if !n.mayBeLeftOut(name) {
		n.names[project].Find(name, at)
	}
	return 0, false
}

func (n *Network) mayBeLeftOut(name string) bool {
	return n.leftOut[xlsx.Fold(name)] || n.leftOut[""] || n.d.Incomplete(n.sheet)
}

// Link returns what each step comes after, once all are added. It reports unknown names and cycles.
func (n *Network) Link() [][]int {
	after := make([][]int, len(n.steps))
	for i, s := range n.steps {
		for _, text := range s.After {
			for _, name := range Meant(text, n.names[n.projectOf[i]]) {
				if before, ok := n.predecessor(i, name); ok && !slices.Contains(after[i], before) {
					after[i] = append(after[i], before)
				}
			}
		}
	}
	for _, cycle := range Cycles(after) {
		n.reportCycle(cycle)
	}
	return after
}

// Meant returns the names that a piece of text stands for. Unless it is a name itself, "none" stands for no name,
// and a list of known names for each of them, even with commas between.
func Meant(text string, names *xlsx.Names) []string {
	unknown := func(name string) bool {
		_, ok := names.Lookup(name)
		return !ok
	}
	parts := strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ';' })
	switch {
	case !unknown(text):
		return []string{text}
	case xlsx.Fold(text) == xlsx.Fold("none"):
		return nil
	case slices.ContainsFunc(parts, unknown):
		return []string{text}
	default:
		return parts
	}
}

// predecessor is like Find, but also says so if the name belongs to another project.
func (n *Network) predecessor(step int, name string) (before int, ok bool) {
	s, project := &n.steps[step], n.projectOf[step]
	has := func(names *xlsx.Names) bool {
		_, ok := names.Lookup(name)
		return ok
	}
	if has(n.names[project]) || n.mayBeLeftOut(name) {
		return n.Find(project, name, s.AfterAt)
	}
	owner := slices.IndexFunc(n.names, has)
	if owner < 0 || n.names[project].Suggest(name) != "" {
		return n.Find(project, name, s.AfterAt)
	}
	one := "a " + n.noun
	if strings.ContainsAny(n.noun[:1], "aeiou") {
		one = "an " + n.noun
	}
	n.d.AddError(xlsx.CodeUnknownName, s.AfterAt,
		fmt.Sprintf("%s is %s of %s, not of %s.", name, one, n.projects.Name(owner), s.Project),
		fmt.Sprintf("%s can only come after %s of its own project. Correct the name, or join the two projects.",
			words.Capital(one), words.Plural(n.noun)))
	return 0, false
}

func (n *Network) reportCycle(cycle []int) {
	first := &n.steps[cycle[0]]
	if len(cycle) == 1 {
		n.d.AddError(xlsx.CodeCycle, first.AfterAt,
			fmt.Sprintf("%s comes after itself, a cycle that means it can never start.", first.Name),
			"Take it out of its own After.")
		return
	}
	var names, cells []string
	for _, step := range cycle {
		names, cells = append(names, n.steps[step].Name), append(cells, n.steps[step].AfterAt.String())
	}
	n.d.AddError(xlsx.CodeCycle, first.AfterAt,
		fmt.Sprintf("%s of %s wait for each other in a cycle, so none can start: %s after %s.",
			words.Capital(words.Plural(n.noun)), first.Project, strings.Join(names, " after "), first.Name),
		fmt.Sprintf("Remove one of these links, at %s.", words.Either(cells)))
}
