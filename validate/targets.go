package validate

import (
	"cmp"
	"maps"
	"regexp"
	"slices"

	"grantplan/internal/rules/funds"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/targets"
	"grantplan/xlsx"
)

// projectTargets are a project's rows on Targets, in one setup.
type projectTargets struct {
	project     targets.Project
	assignments []targets.Assignment // by researcher
	rows        []targets.Row
}

func (c *checker) linkTargets() {
	for i := range c.in.Targets {
		row := &c.in.Targets[i]
		project, hasProject := c.linkProject(&row.Row, &row.Project)
		researcher, hasResearcher := c.linkResearcher(&row.Row, &row.Researcher)
		if l := c.layerOf(&row.Row, &row.Scenario); hasProject && hasResearcher && l != nil {
			add(&l.targets, assignment{project, researcher}, row)
			put(&c.hasTargets, project, true)
		} else {
			c.RowsDropped = true
		}
	}
}

// linkTargetPackages looks up the work packages that rows of Targets name.
func (c *checker) linkTargetPackages() {
	complete := !c.RowsDropped
	for i := range c.in.Targets {
		row := &c.in.Targets[i]
		project, ok := c.projects.Lookup(row.Project)
		if !row.OK(&row.WorkPackage) {
			c.RowsDropped = true
		}
		if !ok || row.WorkPackage == "" {
			continue
		}
		if id, ok := c.findPackage(portfolio.ProjectID(project), row, complete); ok {
			put(&c.targetPackages, row, id)
		} else {
			c.RowsDropped = true
		}
	}
}

// findPackage also takes a work package by its number, as a proposal has WP2 for "2" and for "WP2 Field work".
func (c *checker) findPackage(project portfolio.ProjectID, row *templates.Target,
	report bool) (portfolio.PackageID, bool) {
	among := c.packagesOf[project]
	if id, ok := c.packages[packageKey{project, xlsx.Fold(row.WorkPackage)}]; ok {
		return id, true
	}
	if typed := packageNumber.FindStringSubmatch(row.WorkPackage); typed != nil && typed[2] == "" {
		same := slices.DeleteFunc(slices.Clone(among), func(id portfolio.PackageID) bool {
			known := packageNumber.FindStringSubmatch(c.packageNames[id])
			return known == nil || known[1] != typed[1]
		})
		if len(same) == 1 {
			return same[0], true
		}
	}
	if !report {
		return 0, false
	}
	names := xlsx.NewNames(c.Diagnostics, "work package of "+c.projects.Name(int(project)), "Work packages")
	for _, id := range among {
		names.Define(c.packageNames[id], xlsx.Ref{})
	}
	if k, ok := names.Find(row.WorkPackage, row.At(&row.WorkPackage)); ok {
		return among[k], true
	}
	return 0, false
}

// packageNumber matches the number with which a work package's name begins, and what follows it.
var packageNumber = regexp.MustCompile(`(?i)^(?:WP ?)?(\d+(?:\.\d+)*)($|\.?[\s:-].*)`)

// packageOf returns the work package that a row is for. It returns false if the row does not apply in this setup.
func (v *view) packageOf(row *templates.Target) (portfolio.PackageID, bool) {
	if row.WorkPackage == "" {
		return targets.AnyPackage, row.OK(&row.WorkPackage)
	}
	id, known := v.targetPackages[row]
	if known && v.Packages[id].Absent && row.Scenario != "" {
		v.ReportAbsent(row.At(&row.WorkPackage), "work package", row.WorkPackage)
	}
	return id, known && !v.Packages[id].Absent
}

// readTargets reads the rows of Targets, by project and then by researcher.
func (v *view) readTargets() {
	v.targets = make([]projectTargets, len(v.Projects))
	for id := range v.targets {
		isAbsent := func(w portfolio.PackageID) bool { return v.Packages[w].Absent }
		packages := slices.DeleteFunc(slices.Clone(v.packagesOf[portfolio.ProjectID(id)]), isAbsent)
		slices.SortFunc(packages, v.comparePackageNames)
		v.targets[id].project = targets.Project{
			Setup: &v.Setup, Settings: v.settings, Dates: v.dates[id], Lifetime: &v.lifetimes[id], Packages: packages,
		}
	}
	assignments := slices.AppendSeq(slices.Collect(maps.Keys(v.base.targets)), maps.Keys(v.own.targets))
	slices.SortFunc(assignments, func(a, b assignment) int {
		return cmp.Or(cmp.Compare(a.project, b.project), cmp.Compare(a.researcher, b.researcher))
	})
	for _, a := range slices.Compact(assignments) {
		rows, isOwn := ownOrBase(v.own.targets, v.base.targets, a)
		switch project, first := &v.Projects[a.project], rows[0]; {
		case !project.Absent:
			v.addAssignment(a, rows)
		case isOwn && v.Scenario != "":
			v.ReportAbsent(first.At(&first.Project), "project", project.Name)
		}
	}
}

// comparePackageNames orders work packages so that the order of their rows cannot change the last digit of a sum.
func (v *view) comparePackageNames(a, b portfolio.PackageID) int {
	name := func(id portfolio.PackageID) string {
		if id == targets.AnyPackage {
			return ""
		}
		return v.Packages[id].Name
	}
	return cmp.Compare(name(a), name(b))
}

func (v *view) addAssignment(a assignment, rows []*templates.Target) {
	byPackage := map[portfolio.PackageID][]*templates.Target{}
	for _, row := range rows {
		if id, ok := v.packageOf(row); ok {
			byPackage[id] = append(byPackage[id], row)
		}
	}
	t, person := &v.targets[a.project], &v.Researchers[a.researcher]
	contract, _ := ownOrBase(v.own.researchers, v.base.researchers, a.researcher)
	for _, id := range slices.SortedFunc(maps.Keys(byPackage), v.comparePackageNames) {
		onPackage := targets.Assignment{
			Researcher: a.researcher, Package: id, Rows: byPackage[id], HoursUnknown: person.Absent || !contract.OK(),
		}
		t.assignments = append(t.assignments, onPackage)
		if first := onPackage.Rows[0]; person.Absent {
			v.ReportAbsent(first.At(&first.Researcher), "researcher", person.Name)
			continue
		}
		t.rows = append(t.rows, t.project.Read(onPackage, v.Problems)...)
	}
}

// derivesTargets reports whether a project with no figure on Targets has them derived, rather than set to 0.
func (c *checker) derivesTargets() bool {
	mode := c.in.Settings.MissingTargets
	return mode == "derive" || mode == "" && c.in.Targets == nil
}

// setTargets converts each setup's Targets rows to monthly targets. The hours must have been booked.
func (c *checker) setTargets() {
	for _, v := range c.views {
		booked := make([]float64, len(c.p.Packages))
		for i := range booked {
			booked[i] = v.Packages[i].Unbooked
		}
		money, spent := funds.Of(&c.p, &v.Setup), make([]float64, len(c.p.Projects))
		for _, a := range c.p.Actuals {
			project := c.p.Packages[a.Package].Project
			booked[a.Package] += a.Hours
			spent[project] += money[project].Booking(a).Total()
		}
		for id := range c.packagesOf {
			var derive *targets.Derivation
			if fund := &money[id]; c.derivesTargets() && !v.isReserve(id) {
				derive = &targets.Derivation{
					Booked: booked, Spent: spent[id] + fund.OtherCosts(portfolio.Always()).Total(),
					Charge: func(r portfolio.ResearcherID, m portfolio.Month) float64 { return fund.Hour(r, m).Total() },
				}
			}
			t := &v.targets[id]
			t.project.SetTargets(&v.Projects[id], t.rows, derive)
		}
	}
}

// isReserve reports whether a project's money is spent last, so that no targets are derived for it.
func (v *view) isReserve(id portfolio.ProjectID) bool {
	return v.Projects[id].Reserve && v.settings.Aim == portfolio.SalariesAim
}
