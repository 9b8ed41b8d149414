package staff

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"grantplan/internal/companion/plannertest"
	"grantplan/internal/dev/manual"
	"grantplan/templates"
	"grantplan/xlsx"
)

func TestExampleIsClean(t *testing.T) {
	p, d := plannertest.Reread(t, Planner, example())
	if len(d.List()) > 0 {
		t.Fatal(d.Text(10))
	}
	if got, want := p.Describe(), "4 people, 4 skills and 4 projects with 14 activities"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// numbered replaces the names of activities by their numbers, and returns the rows.
func numbered(in *input) []demandRow {
	number, last := 0, demandRow{}
	for i, r := range in.Demand {
		if r.Project != last.Project {
			number = 1
		} else if r.Activity != last.Activity {
			number++
		}
		in.Demand[i].Activity, last = fmt.Sprint(number), r
	}
	return in.Demand
}

func TestNamesFollowTheirFirstRowsAndNumbersTheirValues(t *testing.T) {
	for typed, want := range map[string]string{
		"Test,Build,test":        "Test Build",
		"3,1,2":                  "1 2 3",
		"2,01,1.0":               "1 2",
		"1.2,1.1,1.3":            "1.2 1.1 1.3",
		"Phase 2,Phase 1,Phase3": "Phase 2 Phase 1 Phase3",
		"Survey,Survey B,INF":    "Survey Survey B INF",
	} {
		in := example()
		in.Projects, in.Demand = in.Projects[:1], in.Demand[:3]
		for i, activity := range strings.Split(typed, ",") {
			in.Demand[i].Activity = activity
		}
		var got []string
		for _, a := range plannertest.Clean(t, Planner, in).(problem).Activities {
			got = append(got, a.Label())
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s gives %v, want %s", typed, got, want)
		}
	}
}

// Each case spoils the example, and must give exactly one diagnostic.
func TestDiagnostics(t *testing.T) {
	const bad, doubtful = xlsx.SeverityError, xlsx.SeverityWarning
	for name, c := range map[string]struct {
		spoil      func(in *input)
		severity   xlsx.Severity
		cell, says string
	}{
		"minimum above most likely": {
			func(in *input) { in.Demand[0].Minimum = 25 },
			bad, "Demand!D2", "Most likely",
		},
		"maximum below most likely": {
			func(in *input) { in.Demand[0].Maximum = 20 },
			bad, "Demand!F2", "Most likely",
		},
		"gap": {
			func(in *input) { numbered(in)[15].Project, in.Demand[15].Activity = "Survey", "5" },
			bad, "Demand!B17", "no activity 4",
		},
		"no first activity": {
			func(in *input) { in.Demand = numbered(in)[1:] },
			bad, "Demand!B2", "no activity 1",
		},
		"misspelt project, no gap": {
			func(in *input) { numbered(in)[0].Project = "Caost" },
			bad, "Demand!A2", "Coast",
		},
		"bad number, no gap": {
			func(in *input) { numbered(in)[0].Activity = "-1" },
			bad, "Demand!B2", "Activity",
		},
		"misspelt skill": {
			func(in *input) { in.Demand[0].Skill = "Feld work" },
			bad, "Demand!C2", "Field work",
		},
		"demand twice": {
			func(in *input) { in.Demand = append(in.Demand, in.Demand[0]) },
			bad, "Demand!A23", "2",
		},
		"demand twice, under two spellings of a number": {
			func(in *input) { numbered(in)[2].Activity, in.Demand[2].Skill = "02", "Field work" },
			bad, "Demand!B4", "Demand!C3",
		},
		"names among numbers": {
			func(in *input) { numbered(in)[3].Activity = "3a" },
			doubtful, "Demand!B5", "both numbers and names",
		},
		"misspelt activity": {
			func(in *input) { in.Demand[2].Activity = "Second smapling" },
			doubtful, "Demand!B4", "two activities of Coast",
		},
		"person twice": {
			func(in *input) { in.People = append(in.People, in.People[0]) },
			bad, "People!A6", "Ana",
		},
		"window back to front": {
			func(in *input) { in.Projects[2].Latest = 1 },
			bad, "Projects!C4", "Earliest start",
		},
		"negative rate": {
			func(in *input) { in.Skills[0].Rate = -1 },
			bad, "Skills!B2", "External rate",
		},
		"tiny efficiency": {
			func(in *input) { in.Efficiencies[0].Efficiency = 1e-9 },
			bad, "Efficiencies!C2", "too small",
		},
		"absence back to front": {
			func(in *input) { in.Absences[0].To = 3 },
			bad, "Absences!C2", "From",
		},

		"efficiency in percent": {
			func(in *input) { in.Efficiencies[0].Efficiency = 80 },
			doubtful, "Efficiencies!C2", "write 0.8",
		},
		"skill nobody has": {
			func(in *input) { in.Efficiencies[7].Efficiency = 0 },
			doubtful, "Skills!A5", "bought outside",
		},
		"free skill": {
			func(in *input) { in.Skills[3].Rate = 0 },
			doubtful, "Skills!B5", "free outside",
		},
		"person without skills": {
			func(in *input) { in.Efficiencies = in.Efficiencies[2:] },
			doubtful, "People!A2", "no skill",
		},
		"absent for 0 days": {
			func(in *input) { in.Absences[0].Days = new(0.0) },
			doubtful, "Absences!D2", "not the days left",
		},
		"absent for too long": {
			func(in *input) { in.Absences[0].Days = new(30.0) },
			doubtful, "Absences!D2", "only 20 days",
		},
		"absent twice": {
			func(in *input) { in.Absences = append(in.Absences, in.Absences[0]) },
			doubtful, "Absences!B4", "Absences!B2",
		},
		"project without demand": {
			func(in *input) {
				in.Demand = slices.DeleteFunc(in.Demand, func(r demandRow) bool { return r.Project == "Archive" })
			},
			doubtful, "Projects!A3", "left out",
		},
	} {
		t.Run(name, func(t *testing.T) {
			in := example()
			c.spoil(in)
			p, d := plannertest.Reread(t, Planner, in)
			list := d.List()
			if len(list) != 1 || list[0].Severity != c.severity || list[0].Cell.String() != c.cell ||
				!strings.Contains(list[0].String(), c.says) {
				t.Errorf("want one diagnostic at %s with %q, got:\n%s", c.cell, c.says, d.Text(10))
			}
			if (p == nil) != (c.severity == bad) {
				t.Errorf("got the problem %v", p)
			}
		})
	}
}

func TestOversizedProblemIsRefused(t *testing.T) {
	in := example()
	in.Projects[0].Latest = 1000
	for i := range 700 {
		in.Skills = append(in.Skills, skillRow{Name: fmt.Sprint("S", i), Rate: 1})
	}
	if _, d := plannertest.Reread(t, Planner, in); !d.HasErrors() || d.List()[0].Code != xlsx.CodeLimit {
		t.Errorf("got %s", d.Text(3))
	}
}

func TestManualHasTheReference(t *testing.T) {
	manual.CheckSection(t, "../../../docs/reference/staff.md", "sheets", templates.Reference[input]())
}
