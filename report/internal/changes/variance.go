package changes

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/report/internal/phrase"
)

// BookedAgainstPlanned compares what was worked in the months that were closed last with what had been planned.
type BookedAgainstPlanned struct {
	From      string     `json:"from"` // the first of those months, such as 2027-04
	To        string     `json:"to"`
	Variances []Variance `json:"variances"` // the largest difference first
}

// A Variance is one researcher's hours on one project in those months.
type Variance struct {
	Project    string  `json:"project"`
	Researcher string  `json:"researcher"`
	Planned    float64 `json:"planned"`
	Booked     float64 `json:"booked"`
}

func (v Variance) difference() float64 { return account.RoundTo(v.Booked-v.Planned, 2) }

// A Closing is BookedAgainstPlanned with its months as such.
type Closing struct {
	months    portfolio.Span
	variances []Variance
}

// CompareClosed returns nil unless months have been closed since the previous plan, or for it. In the second case it
// takes over what that plan compared with: a month is closed on its first day, and its hours may come in later.
func CompareClosed(l *account.Ledger, previous *Previous) *Closing {
	if previous == nil || l.Open.First == portfolio.Earliest {
		return nil
	}
	log := varianceLog{
		names: nameTable{known: map[string]int32{}, folded: map[string]int32{}}, index: map[[2]int32]*Variance{},
	}
	for i := range l.Portfolio.Projects { // first, so that today's spellings are the ones shown
		log.names.number(l.Portfolio.Projects[i].Name)
	}
	for i := range l.Portfolio.Researchers {
		log.names.number(l.Portfolio.Researchers[i].Name)
	}
	months := plannedForClosed(l, previous, &log)
	if months.Len() == 0 {
		return nil
	}
	for _, a := range l.Portfolio.Actuals {
		if months.Contains(a.Month) {
			log.of(l.Portfolio.Projects[l.Portfolio.Packages[a.Package].Project].Name,
				l.Portfolio.Researchers[a.Researcher].Name).Booked += a.Hours
		}
	}
	return &Closing{months, log.largestFirst()}
}

// plannedForClosed enters the committed hours that were planned for the months closed last, and returns those months.
func plannedForClosed(l *account.Ledger, previous *Previous, log *varianceLog) portfolio.Span {
	months := portfolio.Span{First: portfolio.Latest, Last: l.Open.First - 1}
	isKnown := comparableMonths(l, &log.names)
	if previous.PlanFrom == l.Open.First && previous.ComparedFrom != portfolio.Earliest {
		months.First = previous.ComparedFrom
		for _, v := range previous.Variances {
			if isKnown(v.Project, months) {
				log.of(v.Project, v.Researcher).Planned += v.Planned
			}
		}
		return months
	}
	for row := range previous.Rows {
		for m, hours := range row.Hours {
			if m > months.Last || row.Standing == portfolio.Booked ||
				!isKnown(row.Project, portfolio.Span{First: m, Last: m}) {
				continue
			}
			from := max(cmp.Or(previous.PlanFrom, m), l.Portfolio.Settings.BalancesAsOf+1)
			months.First = min(months.First, from, m)
			if account.ClassOf(row.Standing) == account.Firm {
				log.of(row.Project, row.Researcher).Planned += hours
			}
		}
	}
	return months
}

// comparableMonths returns a test of whether a project's bookings say what was worked in some months. Months up to
// Balances as of need no bookings, so where a project has none for them, that is no sign that nobody worked.
func comparableMonths(l *account.Ledger, names *nameTable) func(project string, months portfolio.Span) bool {
	work := map[int32]account.Monthly{}
	for i := range l.Projects {
		work[names.number(l.Projects[i].Name)] = l.Projects[i].ByClass[account.Firm]
	}
	return func(project string, months portfolio.Span) bool {
		return months.Last > l.Portfolio.Settings.BalancesAsOf || work[names.number(project)].Touches(months)
	}
}

type varianceLog struct {
	names nameTable
	index map[[2]int32]*Variance
}

func (log *varianceLog) of(project, researcher string) *Variance {
	key := [2]int32{log.names.number(project), log.names.number(researcher)}
	if log.index[key] == nil {
		log.index[key] = &Variance{Project: log.names.spellings[key[0]], Researcher: log.names.spellings[key[1]]}
	}
	return log.index[key]
}

func (log *varianceLog) largestFirst() []Variance {
	list := []Variance{} // [] in the JSON, never null
	for _, v := range log.index {
		v.Planned, v.Booked = account.RoundTo(v.Planned, 2), account.RoundTo(v.Booked, 2)
		if v.Planned != 0 || v.Booked != 0 {
			list = append(list, *v)
		}
	}
	slices.SortFunc(list, func(a, b Variance) int {
		return cmp.Or(cmp.Compare(math.Abs(b.difference()), math.Abs(a.difference())),
			cmp.Compare(a.Project, b.Project), cmp.Compare(a.Researcher, b.Researcher))
	})
	return list
}

// Summarise states a closing for the JSON. It returns nil for nil.
func Summarise(c *Closing) *BookedAgainstPlanned {
	if c == nil {
		return nil
	}
	return &BookedAgainstPlanned{c.months.First.String(), c.months.Last.String(), c.variances}
}

// VarianceSentence says in a sentence how the months that were closed last differ from their plan.
func VarianceSentence(c *Closing) string {
	if c == nil || len(c.variances) == 0 {
		return ""
	}
	var planned, booked float64
	for _, v := range c.variances {
		planned, booked = planned+v.Planned, booked+v.Booked
	}
	sentence := fmt.Sprintf("%s, %s were booked against %s planned.", words.Capital(phrase.During(c.months)),
		words.Hours(booked), words.Number(planned, 2))
	if v := c.variances[0]; v.difference() != 0 {
		side := "more"
		if v.difference() < 0 {
			side = "less"
		}
		sentence += fmt.Sprintf(" The largest difference is that %s worked %s %s on %s.",
			v.Researcher, words.Hours(math.Abs(v.difference())), side, v.Project)
	}
	return sentence
}
