package validate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"grantplan/internal/workbook/parse"
	"grantplan/portfolio"
	"grantplan/validate/internal/timesheet"
	"grantplan/xlsx"
)

// A directory finds people and work by whatever a timesheet calls them.
type directory struct {
	researchers, projects *index
	packages              []*index                         // by ProjectID
	packageIDs            [][]portfolio.PackageID          // by ProjectID, and by the ids of its index
	byCode                map[string][]portfolio.PackageID // by what they are also known as, folded
	notProjects           map[string]bool                  // folded
	slips                 map[string]string                // the project that a name is nearly, or ""
}

// An index is some names with the other names that they go by.
type index struct {
	*xlsx.Names
	aliases map[string]alias // folded
	met     map[string]int   // what names have been found to stand for, as spelt: a million entries have few
}

type alias struct {
	id   int
	text string
}

func newIndex(names *xlsx.Names) *index { return &index{Names: names} }

// lookup also reads "Solà, Núria" as "Núria Solà".
func (x *index) lookup(name string) (id int, ok bool) {
	if id, ok = x.Lookup(name); ok {
		return id, true
	}
	if a, ok := x.aliases[xlsx.Fold(name)]; ok {
		return a.id, true
	}
	if turned := givenNameFirst(name); turned != name {
		return x.lookup(turned)
	}
	return 0, false
}

// recall is lookup for an index that is complete.
func (x *index) recall(name string) (id int, ok bool) {
	id, known := x.met[name]
	if !known {
		if id, ok = x.lookup(name); !ok {
			id = -1
		}
		put(&x.met, name, id)
	}
	return max(id, 0), id >= 0
}

func givenNameFirst(name string) string {
	if last, first, ok := strings.Cut(name, ","); ok && !strings.Contains(first, ",") {
		return strings.TrimSpace(first) + " " + last
	}
	return name
}

// addAliases takes in a cell of Also known as.
func (c *checker) addAliases(x *index, owner string, names []string, at xlsx.Ref) {
	id, ok := x.Lookup(owner)
	for _, name := range names {
		if other, taken := x.lookup(name); ok && taken && other != id {
			c.AddError(xlsx.CodeDuplicate, at,
				fmt.Sprintf("%s already stands for %s.", timesheet.Quote(name), x.Name(other)), "Keep it for only one of them.")
		} else if ok {
			put(&x.aliases, xlsx.Fold(name), alias{id, name})
		}
	}
}

func (c *checker) buildDirectory() {
	d := &directory{
		researchers: newIndex(c.researchers), projects: newIndex(c.projects),
		packageIDs: make([][]portfolio.PackageID, c.projects.Len()), byCode: map[string][]portfolio.PackageID{},
		notProjects: map[string]bool{}, slips: map[string]string{},
	}
	c.directory = d
	for i := range c.in.Researchers {
		row := &c.in.Researchers[i]
		c.addAliases(d.researchers, row.Name, listed(row.Aliases), row.At(&row.Aliases))
	}
	for id := range c.researchers.Len() { // where it is the workbook that has the last name first
		turned := givenNameFirst(c.researchers.Name(id))
		if _, taken := d.researchers.lookup(turned); !taken {
			put(&d.researchers.aliases, xlsx.Fold(turned), alias{id: id})
		}
	}
	for i := range c.in.Projects {
		row := &c.in.Projects[i]
		c.addAliases(d.projects, row.Name, listed(row.Aliases), row.At(&row.Aliases))
	}
	c.indexPackages(d)
	settings := &c.in.Settings
	for _, name := range listed(settings.NotProjects) {
		d.notProjects[xlsx.Fold(name)] = true
		if id, ok := d.projects.lookup(name); ok {
			c.AddError(xlsx.CodeConflict, settings.At(&settings.NotProjects),
				fmt.Sprintf("%s is listed as no project, but stands for %s.", timesheet.Quote(name), c.projects.Name(id)),
				"Take it off this list, or off the Projects sheet.")
		}
	}
}

func (c *checker) indexPackages(d *directory) {
	for id := range c.projects.Len() {
		names := xlsx.NewNames(c.Diagnostics, "work package of "+c.projects.Name(id), "Work packages")
		d.packages = append(d.packages, newIndex(names))
	}
	for id, key := range c.packageKeys {
		if _, ok := d.packages[key.project].Define(c.packageNames[id], xlsx.Ref{}); ok {
			d.packageIDs[key.project] = append(d.packageIDs[key.project], portfolio.PackageID(id))
		}
	}
	for i := range c.in.WorkPackages {
		row := &c.in.WorkPackages[i]
		if row.Aliases == nil {
			continue
		}
		if project, ok := c.projects.Lookup(row.Project); ok {
			c.addAliases(d.packages[project], row.Name, listed(row.Aliases), row.At(&row.Aliases))
		}
	}
	for project, x := range d.packages {
		for code, a := range x.aliases {
			d.byCode[code] = append(d.byCode[code], d.packageIDs[project][a.id])
		}
	}
}

// isNewName reports whether a name has not been complained of before, in this or another source.
func (c *checker) isNewName(code xlsx.Code, kind string, names ...string) bool {
	return c.isNew(code, xlsx.Ref{Sheet: kind + "\x00" + xlsx.Fold(strings.Join(names, "/"))})
}

// findOne returns what some names for one thing stand for, such as a project's name and its code.
// It reports names that stand for different things, and returns the first.
func (c *checker) findOne(x *index, names []string, at xlsx.Ref) (id int, found bool) {
	var by string
	for _, name := range names {
		switch other, ok := x.recall(name); {
		case ok && !found:
			id, by, found = other, name, true
		case ok && other != id && c.isNewName(xlsx.CodeConflict, "pair", by, name):
			c.AddError(xlsx.CodeConflict, at, fmt.Sprintf("In one entry, %s stands for %s, but %s for %s.",
				timesheet.Quote(by), x.Name(id), timesheet.Quote(name), x.Name(other)), "Correct Also known as.")
		}
	}
	return id, found
}

// researcherOf reports someone who is unknown: at each row that was typed, and otherwise once.
func (c *checker) researcherOf(s *timesheet.Sum, typed bool, project string) (portfolio.ResearcherID, bool) {
	id, ok := c.findOne(c.directory.researchers, s.Names, s.PersonAt)
	switch name := s.Names[0]; {
	case ok, c.Incomplete("Researchers"):
	case typed:
		c.researchers.Find(name, s.PersonAt)
	case c.isNewName(xlsx.CodeUnknownName, "researcher", name):
		remedy := "Add them to the Researchers sheet or, if they are there by another name, add this one to Also known as."
		if meant := c.researchers.Suggest(givenNameFirst(name)); meant != "" {
			remedy = fmt.Sprintf("If that is %s, add this name to their Also known as. If not, add them to the "+
				"Researchers sheet.", meant)
		}
		c.AddError(xlsx.CodeUnknownName, s.At,
			fmt.Sprintf("There is no researcher called %s, who has hours on %s.", timesheet.Quote(name), project), remedy)
	}
	return portfolio.ResearcherID(id), ok
}

// noPackage stands for a task that is blank, or is no work package.
const noPackage portfolio.PackageID = -1

// projectOf returns the project that some work is on, and its work package if the project's code names that too, as
// a WBS element may.
func (c *checker) projectOf(w *timesheet.Work) (project portfolio.ProjectID, pkg portfolio.PackageID, ok bool) {
	id, ok := c.findOne(c.directory.projects, w.Projects, w.ProjectAt)
	for _, name := range w.Projects {
		owners := c.directory.byCode[xlsx.Fold(name)]
		if len(owners) == 1 && (!ok || c.packageKeys[owners[0]].project == portfolio.ProjectID(id)) {
			return c.packageKeys[owners[0]].project, owners[0], true
		}
	}
	return portfolio.ProjectID(id), noPackage, ok
}

// isElsewhere reports whether work on no known project can be left out. A near miss of a project is an error instead.
func (c *checker) isElsewhere(w *timesheet.Work) bool {
	if c.isListedAsNoProject(w) {
		return true
	}
	for _, name := range w.Projects {
		meant, known := c.directory.slips[name]
		if !known {
			meant = c.directory.projects.nearMiss(name)
			c.directory.slips[name] = meant
		}
		if meant != "" && !known {
			c.AddError(xlsx.CodeUnknownName, w.ProjectAt,
				fmt.Sprintf("There is no project called %s, but there is %s.", timesheet.Quote(name), meant),
				"If that is meant, add this name to its Also known as. If it is no project, add it to the setting Not projects.")
		}
		if meant != "" {
			return false
		}
	}
	return true
}

func (c *checker) isListedAsNoProject(w *timesheet.Work) bool {
	return slices.ContainsFunc(w.Projects, func(name string) bool { return c.directory.notProjects[xlsx.Fold(name)] })
}

// nearMiss returns the name that an unknown one is a slip of the hand away from, or has among its words. Codes differ
// by a digit on purpose, so an alias counts only by its words, as P-41 does in P-41.02.
func (x *index) nearMiss(unknown string) string {
	key, words := parse.Key(unknown), parse.Words(unknown)
	for id := range x.Len() {
		if name := x.Name(id); key != "" && (parse.Typos(key, parse.Key(name)) >= 0 || holds(words, parse.Words(name))) {
			return name
		}
	}
	first := -1
	for _, a := range x.aliases {
		if a.text != "" && (key == parse.Key(a.text) || holds(words, parse.Words(a.text))) && (first < 0 || a.id < first) {
			first = a.id
		}
	}
	if first < 0 {
		return ""
	}
	return x.Name(first)
}

// holds reports whether words have part among them, in a row.
func holds(words, part []string) bool {
	for i := 0; len(part) > 0 && i+len(part) <= len(words); i++ {
		if slices.Equal(words[i:i+len(part)], part) {
			return true
		}
	}
	return false
}

// packageOf returns the work package that a task names, by itself or by its first word, as in "WP2: Field work".
// A task that is nothing like a work package, such as Meetings, gives noPackage unless it was typed.
func (c *checker) packageOf(project portfolio.ProjectID, w *timesheet.Work, typed bool) (portfolio.PackageID, bool) {
	x := c.directory.packages[project]
	id, ok := c.findOne(x, w.Tasks, w.TaskAt)
	for i := 0; !ok && !typed && i < len(w.Tasks); i++ {
		word := xlsx.Fold(firstWord(w.Tasks[i]))
		for _, name := range []string{word, "wp" + word, strings.TrimPrefix(word, "wp")} {
			if !ok {
				id, ok = x.lookup(name)
			}
		}
	}
	switch {
	case ok:
		return c.directory.packageIDs[project][id], true
	case len(w.Tasks) == 0, !typed && x.Len() == 1 && x.Name(0) == wholeProject:
		return noPackage, true
	case c.dropped:
		return noPackage, false
	case typed:
		x.Find(w.Tasks[0], w.TaskAt)
		return noPackage, false
	}
	task, name := w.Tasks[0], c.projects.Name(int(project))
	meant := cmp.Or(x.nearMiss(task), x.nearMiss(firstWord(task)))
	if meant != "" && c.isNewName(xlsx.CodeUnknownName, "task", name, task) {
		c.AddError(xlsx.CodeUnknownName, w.TaskAt,
			fmt.Sprintf("%s has no work package called %s, but has %s.", name, timesheet.Quote(task), meant),
			"Add it to the Work packages sheet, or add this name to Also known as of the work package that is meant.")
	}
	return noPackage, meant == ""
}

// firstWord keeps a number that stands apart with its word: it is "WP 2" in "WP 2 - Field work".
func firstWord(task string) string {
	isGap := func(r rune) bool { return r == ' ' || r == ':' || r == '_' || unicode.Is(unicode.Pd, r) }
	words := strings.FieldsFunc(task, isGap)
	if len(words) == 0 {
		return ""
	}
	first := words[0]
	if len(words) > 1 && unicode.IsDigit(rune(words[1][0])) && !strings.ContainsFunc(first, unicode.IsDigit) {
		first += words[1]
	}
	return strings.TrimSuffix(first, ".")
}

// listed returns the names in a cell that may be blank.
func listed(names *[]string) []string {
	if names == nil {
		return nil
	}
	return *names
}
