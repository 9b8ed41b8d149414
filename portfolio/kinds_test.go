package portfolio

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"grantplan/internal/trait"
)

var year2028 = NewMonth(2028, time.January).YearFrom(time.January)

// everyRule has a rule of each kind on its last researcher, project, work package and funder. The first of each is
// blank, so that a description which looks at the wrong row shows.
func everyRule() *Portfolio {
	return &Portfolio{
		Setup: Setup{
			Researchers: []Researcher{{}, {
				Name: "Ana", HoursPerMonth: 100, HoursPerYear: 900, Source: "Researchers!C3", YearlySource: "Researchers!G3",
				Cover: new(0.9), CoverSource: "Researchers!H3",
			}},
			Projects: []Project{{}, {
				Name: "SUN", Budget: 5000, Source: "Projects!B3", Funder: 1,
				PeriodBudgets: []PeriodBudget{{Months: year2028, Budget: 2000, Source: "Period budgets!D2"}},
				Targets: []Target{{
					Researcher: 1, Months: Always(), MinShare: 0.3, MaxShare: 0.6, MinSource: "Targets!G2", MaxSource: "Targets!H2",
				}},
			}},
			Packages: []WorkPackage{{}, {Project: 1, Name: "WP1", Hours: 400, Source: "Work packages!E3"}},
		},
		Funders: []Funder{
			{}, {Name: "Council", HoursPerYear: 800, Source: "Funders!B3", DaysPerYear: 215, DaysSource: "Funders!C3"},
		},
		Settings: Settings{BudgetScale: 1, HoursPerPersonMonth: 100},
	}
}

// ruleOf fills in just the fields that a kind's traits say it uses.
func ruleOf(d *description) Rule {
	r, id := Rule{Kind: d.kind}, map[bool]int32{true: 1}
	r.Researcher, r.Project = ResearcherID(id[d.Per(trait.Researcher)]), ProjectID(id[d.Per(trait.Project)])
	r.Package, r.Funder = PackageID(id[d.Per(trait.Package)]), FunderID(id[d.Per(trait.Funder)])
	if d.Period != trait.Whole {
		r.Months = year2028
	}
	return r
}

func TestEveryDeclaredKindIsDescribedOnce(t *testing.T) {
	file, err := parser.ParseFile(token.NewFileSet(), "kinds.go", nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	var declared, described []string
	for node := range ast.Preorder(file) {
		if spec, ok := node.(*ast.ValueSpec); ok {
			if name, ok := spec.Type.(*ast.Ident); ok && name.Name == "RuleKind" {
				declared = append(declared, spec.Values[0].(*ast.BasicLit).Value)
			}
		}
	}
	for _, d := range descriptions {
		described = append(described, strconv.Quote(string(d.kind)))
	}
	slices.Sort(declared)
	slices.Sort(described)
	if !slices.Equal(declared, described) {
		t.Errorf("declared are %v, described are %v", declared, described)
	}
}

func TestEveryDescriptionIsComplete(t *testing.T) {
	for i := range descriptions {
		d := &descriptions[i]
		t.Run(string(d.kind), func(t *testing.T) {
			if d.Unit == 0 || d.Scope == 0 || d.Period == 0 || d.Side == 0 || d.steps == 0 || d.limit == nil {
				t.Fatalf("something is left out: %+v", *d)
			}
			p, r := everyRule(), ruleOf(d)
			limit := p.LimitOf(r, nil)
			if limit.Figure == nil || *limit.Figure == 0 || !strings.Contains(limit.Source, "!") {
				t.Fatalf("its figure or its cell is not found: %+v", limit)
			}

			allowed := *limit.Figure * limit.Scale
			miss := Breach{Rule: r, Limit: allowed, Actual: allowed + 12.345}
			if d.Side == trait.Floor {
				miss.Actual = allowed - 12.345
			}
			change := p.ChangeFor(miss)
			eased := *p.With(change).LimitOf(r, nil).Figure * limit.Scale
			if part := (miss.Actual - allowed) / (eased - allowed); part > 1 || part < 0.5 {
				t.Errorf("to allow %v, the limit moves from %v to %v", miss.Actual, allowed, eased)
			}
			if *p.LimitOf(r, nil).Figure != change.From {
				t.Error("the change was made in the original")
			}

			said := p.Wording(r, nil)
			action, where := p.Advise(change)
			for _, text := range []string{said.Name, said.Subject, said.Pinch, said.Trouble, said.Remedy, action, where} {
				if text == "" || strings.Contains(text, "$") || strings.Contains(text+" ", "  ") {
					t.Errorf("a text is missing, or lacks a name: %q", text)
				}
			}
		})
	}
}

func TestTheCellThatSetsCapacity(t *testing.T) {
	p, january := everyRule(), year2028.First
	ana := &p.Researchers[1]
	ana.To = day(time.June, 15)
	ana.Changes = []Availability{
		{Months: Span{january + 2, january + 3}, HoursPerMonth: new(0.0), Source: "Availability!D2"},
	}
	for months, want := range map[Span]string{
		{january, january + 1}:     "Researchers!C3",
		{january + 2, january + 3}: "Availability!D2",
		{january, january + 3}:     "Availability",
		{january + 5, january + 5}: "Researchers, row 3", // the contract's end is as much to blame
	} {
		if got := p.LimitOf(Rule{Kind: Capacity, Researcher: 1, Months: months}, nil).Place; got != want {
			t.Errorf("in %s it is %s, want %s", months, got, want)
		}
	}
}

func TestNamesAreNotTakenForFields(t *testing.T) {
	p := everyRule()
	p.Projects[1].Name = "$person"
	if got := p.Describe(Rule{Kind: Budget, Project: 1}); got != "the budget of project $person" {
		t.Error(got)
	}
}
