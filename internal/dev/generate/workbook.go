package generate

import (
	"errors"
	"io"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"grantplan/portfolio"
)

// Write writes p as a plain input workbook, with each table at A1 and months as text.
//
// It spells out the headers itself rather than take them from the reader, so that a test that reads the workbook
// back also notices a header that has been renamed.
func Write(w io.Writer, p *portfolio.Portfolio) error {
	in := newInput(p)
	in.addSettings()
	in.addSetup("", &p.Setup)
	for i := range p.Scenarios {
		s := &p.Scenarios[i]
		in.scenarios.add(s.Name, s.Probability)
		in.addSetup(s.Name, &s.Setup)
	}
	in.addFundersAndActuals()
	return in.write(w)
}

func (in *input) write(w io.Writer) (err error) {
	file := excelize.NewFile()
	defer func() { err = errors.Join(err, file.Close()) }()
	for _, s := range in.sheets {
		if err := s.write(file); err != nil {
			return err
		}
	}
	if err := file.DeleteSheet("Sheet1"); err != nil {
		return err
	}
	return file.Write(w)
}

// A sheet is a header and the rows below it. A nil or empty cell is blank.
type sheet struct {
	name string
	rows [][]any
}

func (s *sheet) add(cells ...any) { s.rows = append(s.rows, cells) }

// write leaves out a sheet that has only its header.
func (s *sheet) write(file *excelize.File) error {
	if len(s.rows) == 1 {
		return nil
	}
	if _, err := file.NewSheet(s.name); err != nil {
		return err
	}
	corner, err := excelize.CoordinatesToCellName(len(s.rows[0]), len(s.rows))
	if err != nil {
		return err
	}
	if err := file.SetSheetDimension(s.name, "A1:"+corner); err != nil { // streaming readers trust it
		return err
	}
	stream, err := file.NewStreamWriter(s.name)
	if err != nil {
		return err
	}
	for i, row := range s.rows {
		for j, cell := range row {
			if cell == "" {
				row[j] = nil
			}
		}
		if err := stream.SetRow("A"+strconv.Itoa(i+1), row); err != nil {
			return err
		}
	}
	return stream.Flush()
}

type input struct {
	*portfolio.Portfolio
	sheets []*sheet

	settings, researchers, projects, packages, targets, availability *sheet
	periodBudgets, periods, funders, actuals, scenarios              *sheet
}

func newInput(p *portfolio.Portfolio) *input {
	in := &input{Portfolio: p}
	declare := func(name string, header ...any) *sheet {
		in.sheets = append(in.sheets, &sheet{name, [][]any{header}})
		return in.sheets[len(in.sheets)-1]
	}
	in.settings = declare("Settings", "Setting", "Value")
	in.researchers = declare("Researchers",
		"Researcher", "Hourly cost", "Hours per month", "Type", "From", "To", "Hours per year", "Scenario")
	in.projects = declare("Projects", "Project", "Budget", "PI", "Funder", "Probability", "Scenario")
	in.packages = declare("Work packages", "Project", "Work package", "Start", "End", "Hours", "Researchers", "Scenario")
	in.targets = declare("Targets",
		"Project", "Researcher", "From", "To", "Share", "Hours", "Minimum share", "Maximum share", "Scenario")
	in.availability = declare("Availability", "Researcher", "From", "To", "Hours per month", "Hourly cost", "Scenario")
	in.periodBudgets = declare("Period budgets", "Project", "From", "To", "Budget", "Scenario")
	in.periods = declare("Reporting periods", "Project", "Period", "From", "To")
	in.funders = declare("Funders", "Funder", "Hours per year", "Year starts in", "Indirect rate", "Hours per day")
	in.actuals = declare("Actuals", "Project", "Work package", "Researcher", "Month", "Hours", "Cost")
	in.scenarios = declare("Scenarios", "Scenario", "Probability")
	return in
}

func (in *input) addSettings() {
	s := in.Settings
	overspend := any("hard")
	if !s.HardBudgets() {
		overspend = s.OverspendWeight
	}
	in.settings.add("Target weight", s.TargetWeight)
	in.settings.add("Underspend weight", s.UnderspendWeight)
	in.settings.add("Overspend weight", overspend)
	in.settings.add("Scenario shortfall weight", s.ShortfallWeight)
	in.settings.add("Scenario overload weight", s.OverloadWeight)
	in.settings.add("Stability weight", s.StabilityWeight)
	in.settings.add("Hours per person-month", s.HoursPerPersonMonth)
	in.settings.add("Plan from", month(s.PlanFrom))
	in.settings.add("Round hours to", unless(s.RoundTo, 0))
	if s.Split == portfolio.CompactSplit { // the first release, which benchmarks also run, has no such setting
		in.settings.add("Split", string(s.Split))
	}
	in.settings.add("Currency", s.Currency)
}

// addSetup adds all rows of the base setup, and those of a scenario that differ from it.
func (in *input) addSetup(scenario string, s *portfolio.Setup) {
	differs := func(own, base any) bool { return scenario == "" || !reflect.DeepEqual(own, base) }
	for i, r := range s.Researchers {
		if !r.Absent && differs(r, in.Researchers[i]) {
			in.addResearcher(scenario, &r)
		}
	}
	for i, q := range s.Projects {
		if !q.Absent && differs(q, in.Projects[i]) {
			in.addProject(scenario, s, &q)
		}
	}
	for i, w := range s.Packages {
		if !w.Absent && differs(w, in.Packages[i]) {
			in.packages.add(s.Projects[w.Project].Name, w.Name, month(w.Months.First), month(w.Months.Last),
				w.Hours, teamCell(s, &w), scenario)
		}
	}
}

func (in *input) addResearcher(scenario string, r *portfolio.Researcher) {
	kind := "permanent"
	if r.Contracted {
		kind = "contracted"
	}
	in.researchers.add(r.Name, r.HourlyCost, r.HoursPerMonth, kind, day(r.From), day(r.To),
		unless(r.HoursPerYear, math.Inf(1)), scenario)
	for _, c := range r.Changes {
		in.availability.add(r.Name, month(c.Months.First), month(c.Months.Last),
			given(c.HoursPerMonth), given(c.HourlyCost), scenario)
	}
}

func (in *input) addProject(scenario string, s *portfolio.Setup, q *portfolio.Project) {
	funder := ""
	if q.Funder != portfolio.NoFunder {
		funder = in.Funders[q.Funder].Name
	}
	in.projects.add(q.Name, q.Budget, q.PI, funder, unless(q.Probability, 1), scenario)
	for _, t := range q.Targets {
		share := any(t.Share)
		if t.Hours != 0 {
			share = nil
		}
		in.targets.add(q.Name, s.Researchers[t.Researcher].Name, month(t.Months.First), month(t.Months.Last),
			share, unless(t.Hours, 0), unless(t.MinShare, 0), unless(t.MaxShare, math.Inf(1)), scenario)
	}
	for _, b := range q.PeriodBudgets {
		in.periodBudgets.add(q.Name, month(b.Months.First), month(b.Months.Last), b.Budget, scenario)
	}
	if scenario == "" {
		for _, period := range q.Periods {
			in.periods.add(q.Name, period.Name, month(period.Months.First), month(period.Months.Last))
		}
	}
}

func (in *input) addFundersAndActuals() {
	for _, f := range in.Funders {
		in.funders.add(f.Name, unless(f.HoursPerYear, math.Inf(1)), int(f.YearStart), f.IndirectRate,
			unless(f.HoursPerDay, 0))
	}
	for _, a := range in.Actuals {
		w := &in.Packages[a.Package]
		in.actuals.add(in.Projects[w.Project].Name, w.Name, in.Researchers[a.Researcher].Name, month(a.Month),
			a.Hours, a.Cost)
	}
}

// teamCell lists the team of w. It is blank, as a user would leave it, for a team that the targets imply.
func teamCell(s *portfolio.Setup, w *portfolio.WorkPackage) string {
	var implied []portfolio.ResearcherID
	for _, t := range s.Projects[w.Project].Targets {
		if t.Months == portfolio.Always() {
			implied = append(implied, t.Researcher)
		}
	}
	slices.Sort(implied)
	if len(implied) == len(s.Projects[w.Project].Targets) && slices.Equal(implied, w.Team) {
		return ""
	}
	names := make([]string, len(w.Team))
	for i, r := range w.Team {
		names[i] = s.Researchers[r].Name
	}
	return strings.Join(names, "; ")
}

func month(m portfolio.Month) string {
	if m == portfolio.Earliest || m == portfolio.Latest {
		return ""
	}
	return m.String()
}

func day(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format(time.DateOnly)
}

// unless returns a blank cell in place of the value that a blank stands for.
func unless(value, blank float64) any {
	if value == blank {
		return nil
	}
	return value
}

func given(value *float64) any {
	if value == nil {
		return nil
	}
	return *value
}
