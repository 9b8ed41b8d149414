package formulate

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"grantplan/internal/spans"
	"grantplan/portfolio"
)

// openProjects returns the projects that have open months. They are in order of date, which keeps those that share
// people close in memory.
func openProjects(in *inputs) []project {
	all := make([]project, len(in.Projects))
	for i := range all {
		all[i] = project{id: portfolio.ProjectID(i), months: noMonths}
	}
	for i := range in.Packages {
		w, p := portfolio.PackageID(i), &all[in.Packages[i].Project]
		p.packages = append(p.packages, w)
		for setup := range in.setups {
			p.months = p.months.Hull(in.openMonths(setup, w))
		}
	}
	all = slices.DeleteFunc(all, func(p project) bool { return p.months.Len() == 0 })
	slices.SortFunc(all, func(a, b project) int {
		return cmp.Or(cmp.Compare(a.months.First, b.months.First), in.byProjectName(a.id, b.id))
	})
	for _, p := range all {
		slices.SortFunc(p.packages, func(a, b portfolio.PackageID) int {
			return cmp.Compare(in.Packages[a].Name, in.Packages[b].Name)
		})
	}
	return all
}

// findPools returns the people with their assignments, the pools, and the length of a division of those.
// It gives each project the list of its pools.
func findPools(in *inputs, projects []project) (people []person, pools []pool, shares int) {
	people = make([]person, len(in.Researchers))
	finder := poolFinder{known: map[string]int32{}, present: make([]byte, len(in.setups))}
	finder.pools = make([]pool, 0, len(in.Packages))
	var team []portfolio.ResearcherID
	var memberships, lastMemberships []membership
	for i := range projects {
		p := &projects[i]
		finder.project, team = p, in.team(team[:0], p.packages...)
		clear(finder.known)
		slices.SortFunc(team, in.byResearcherName)
		var runs []run
		for k, r := range team {
			e := assignment{project: p.id, targets: targetsOf(in, p.id, r)}
			before := finder.packageTargets
			finder.packageTargets = packageTargetsOf(in, &e, r)
			memberships, lastMemberships = appendMemberships(in, lastMemberships[:0], p, r), memberships
			if k == 0 || before != nil || finder.packageTargets != nil || !slices.Equal(memberships, lastMemberships) {
				runs = finder.runs(memberships)
			}
			e.runs = runs
			people[r].id = r
			people[r].assignments = append(people[r].assignments, e)
		}
	}
	people = slices.DeleteFunc(people, func(p person) bool { return len(p.assignments) == 0 })
	slices.SortFunc(people, func(a, b person) int {
		return cmp.Or(cmp.Compare(a.firstMonth(), b.firstMonth()), in.byResearcherName(a.id, b.id))
	})
	return people, finder.pools, finder.shares
}

// A membership is a place on a work package's team in one setup.
type membership struct {
	pkg    portfolio.PackageID
	setup  int
	months portfolio.Span
}

// appendMemberships appends those of a researcher on a project, by work package and setup.
func appendMemberships(in *inputs, memberships []membership, p *project, r portfolio.ResearcherID) []membership {
	for _, w := range p.packages {
		for setup := range in.setups {
			if months := in.monthsOn(setup, w, r); months.Len() > 0 {
				memberships = append(memberships, membership{w, setup, months})
			}
		}
	}
	return memberships
}

// targetsOf returns those of a researcher on a project, by setup.
func targetsOf(in *inputs, p portfolio.ProjectID, r portfolio.ResearcherID) [][]*portfolio.Target {
	targets := make([][]*portfolio.Target, len(in.setups))
	for setup := range in.setups {
		all := in.setups[setup].Projects[p].Targets
		for i := range all {
			if all[i].Researcher == r {
				targets[setup] = append(targets[setup], &all[i])
			}
		}
	}
	return targets
}

// A poolFinder makes the pools of one project after another, as they are needed.
type poolFinder struct {
	pools  []pool
	shares int

	project        *project
	known          map[string]int32
	packageTargets *packageTargets // of the researcher at hand, or nil

	// These only keep their memory from one call to the next.
	key, present []byte
	edges        spans.Cuts
	open         []pool
}

// runs cuts a researcher's memberships wherever one begins or ends, or the pace changes.
func (f *poolFinder) runs(memberships []membership) []run {
	f.edges = f.edges[:0]
	for _, s := range memberships {
		f.edges.Around(s.months)
	}
	if f.packageTargets != nil {
		f.packageTargets.cut(&f.edges)
	}
	runs := make([]run, 0, len(f.edges)/2)
	for months := range f.edges.Spans() {
		for _, open := range f.openAt(memberships, months.First) {
			if f.packageTargets != nil && open.divided() {
				open.pace = f.packageTargets.paceOf(&open, months.First)
			}
			runs = append(runs, run{months, f.find(open)})
		}
	}
	return runs
}

// openAt returns the work packages that the memberships offer in a month, as draft pools: one for each set of setups.
// They are overwritten by the next call.
func (f *poolFinder) openAt(memberships []membership, month portfolio.Month) []pool {
	present, open := f.present, f.open[:0]
	for k, s := range memberships {
		if s.months.Contains(month) {
			present[s.setup] = 1
		}
		if k+1 < len(memberships) && memberships[k+1].pkg == s.pkg || !slices.Contains(present, 1) {
			continue
		}
		at := slices.IndexFunc(open, func(p pool) bool { return p.setups == setupSet(present) })
		if at < 0 {
			at, open = len(open), slices.Grow(open, 1)[:len(open)+1]
			open[at] = pool{project: f.project.id, setups: setupSet(present), packages: open[at].packages[:0]}
		}
		open[at].packages = append(open[at].packages, s.pkg)
		clear(present)
	}
	f.open = open
	return open
}

func (f *poolFinder) find(p pool) int32 {
	f.key = append(f.key[:0], p.setups...)
	for _, w := range p.packages {
		f.key = binary.AppendVarint(f.key, int64(w))
	}
	for _, pace := range p.pace {
		f.key = binary.BigEndian.AppendUint64(append(f.key, 0xFF), math.Float64bits(pace))
	}
	index, ok := f.known[string(f.key)]
	if !ok {
		index, p.packages, p.first = int32(len(f.pools)), slices.Clone(p.packages), int32(f.shares)
		f.shares += len(p.packages)
		f.known[string(f.key)], f.pools, f.project.pools = index, append(f.pools, p), append(f.project.pools, index)
	}
	return index
}
