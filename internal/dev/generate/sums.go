package generate

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"grantplan/portfolio"
)

// splitBy groups lines in the order of their keys. The groups share their hours with lines.
func splitBy[K cmp.Ordered](lines []portfolio.Line, key func(*portfolio.Line) K) (groups [][]portfolio.Line) {
	byKey := map[K][]portfolio.Line{}
	for i := range lines {
		k := key(&lines[i])
		byKey[k] = append(byKey[k], lines[i])
	}
	for _, k := range slices.Sorted(maps.Keys(byKey)) {
		groups = append(groups, byKey[k])
	}
	return groups
}

func (g *crowd) byResearcher() [][]portfolio.Line {
	return splitBy(g.lines, func(l *portfolio.Line) portfolio.ResearcherID { return l.Researcher })
}

// byProject is indexed by project, since every project has lines.
func (g *crowd) byProject() [][]portfolio.Line {
	return splitBy(g.lines, func(l *portfolio.Line) portfolio.ProjectID { return g.p.Packages[l.Package].Project })
}

func hull(lines []portfolio.Line) portfolio.Span {
	months := run(0, 0)
	for _, l := range lines {
		months = months.Hull(l.Months())
	}
	return months
}

func hoursIn(lines []portfolio.Line, months portfolio.Span) (hours float64) {
	for _, l := range lines {
		for m := range months.Intersect(l.Months()).All() {
			hours += l.Hours[m-l.First]
		}
	}
	return hours
}

func (g *crowd) costIn(lines []portfolio.Line, months portfolio.Span) (cost float64) {
	for _, l := range lines {
		for m := range months.Intersect(l.Months()).All() {
			cost += l.Hours[m-l.First] * g.p.Researchers[l.Researcher].Rate(m)
		}
	}
	return cost
}

// years returns the years, each beginning in the given month, that touch a span.
func years(months portfolio.Span, start time.Month) (all []portfolio.Span) {
	for year := months.First.YearFrom(start); year.First <= months.Last; year = run(year.Last+1, 12) {
		all = append(all, year)
	}
	return all
}

// busiestYear returns the most hours that lines have in any year that begins in the given month.
func busiestYear(lines []portfolio.Line, start time.Month) (hours float64) {
	for _, year := range years(hull(lines), start) {
		hours = max(hours, hoursIn(lines, year))
	}
	return hours
}
