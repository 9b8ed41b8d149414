package report_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"grantplan/portfolio"
	"grantplan/report"
)

func packBytes(t *testing.T, pack report.Pack) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := pack.Workbook(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// everything returns all that a workbook's archive holds, seen or not.
func everything(t *testing.T, file []byte) string {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		t.Fatal(err)
	}
	var all strings.Builder
	for _, f := range archive.File {
		part, err := fs.ReadFile(archive, f.Name)
		if err != nil {
			t.Fatal(err)
		}
		all.Write(part)
	}
	return all.String()
}

func TestPacksStateTheirPart(t *testing.T) {
	packs := report.New(smallPlan()).Packs()
	var subjects []string
	for _, pack := range packs {
		subjects = append(subjects, string(pack.Kind)+" "+pack.Subject)
	}
	want := []string{"Project AURORA", "Project BOREAL", "Researcher Ada", "Researcher Bo"}
	if !slices.Equal(subjects, want) {
		t.Fatalf("got %q, want %q", subjects, want)
	}
	aurora, boreal := openBytes(t, packBytes(t, packs[0])), openBytes(t, packBytes(t, packs[1]))
	aurora.wantRows("Summary", "Bo | 2027-01 | 2027-04 | 2.00 | 0.50")
	aurora.wantRows("Hours", "AURORA | WP1 | Ada | Committed | 2027 | 33.33 | 33.34 | 33.33 | 100.00")
	aurora.wantRows("Work packages", "AURORA | WP1 | 2027-01 | 2027-04 | 100.00 | 5.47 | 100.50 | 105.97 | 5.97 | 106.0%")
	boreal.wantRows("Summary",
		"The budget and the cost are left out. With so few people doing the work, they would give pay away.")

	ada := openBytes(t, packBytes(t, packs[2]))
	ada.wantRows("Hours",
		"AURORA | 2027 | WP1 | Hours | 3.47 | 33.33 | 33.34 | 33.33 | 3.47 | 100.00 | 103.47",
		"BOREAL | 2027 | WP1 | Hours if won | 20.00 | 20.00 | 0.00 | 40.00 | 40.00")
	ada.wantRows("Timesheets", "Ada, March 2027", "AURORA | WP1 | 33.34")
}

func TestPacksHideNothingOfOthers(t *testing.T) {
	in := richPlan(3)
	in.Stamp.Input = "Secret group.xlsx"
	for _, s := range in.Portfolio.Setups() {
		for i := range s.Projects {
			s.Projects[i].Name = "project«" + string(rune('a'+i)) + "»"
		}
		for i := range s.Researchers {
			s.Researchers[i].Name = "person«" + string(rune('a'+i)) + "»"
		}
	}
	packs := report.New(in).Packs()
	if len(packs) < 8 {
		t.Fatalf("only %d packs", len(packs))
	}
	for _, pack := range packs {
		file := packBytes(t, pack)
		all, peers := everything(t, file), strings.SplitAfter(pack.Subject, "«")[0]
		forbidden := []string{"Secret", `state="hidden"`, "Scenario", "Hourly cost", peers}
		for _, s := range in.Portfolio.Scenarios {
			forbidden = append(forbidden, ">"+s.Name+"<")
		}
		for _, text := range forbidden {
			if strings.Contains(strings.ReplaceAll(all, pack.Subject, ""), text) {
				t.Errorf("the pack of %s holds %q", pack.Subject, text)
			}
		}
	}
}

func TestNoPacksWithoutAValidPlan(t *testing.T) {
	in := smallPlan()
	in.Result.Status = portfolio.Stopped
	if packs := report.New(in).Packs(); len(packs) > 0 {
		t.Errorf("got %d packs", len(packs))
	}
}

func TestRowsOfZerosAreListedOnlyWhereTheirCellsWouldBeLost(t *testing.T) {
	in := smallPlan()
	p, plan := in.Portfolio, &in.Result.Plan
	p.Packages = append(p.Packages, portfolio.WorkPackage{
		Project: 0, Name: "WP2", Months: months(1, 3), Team: []portfolio.ResearcherID{0, 1},
	})
	plan.Lines[1].Hours = []float64{0, 0, 0}
	for who := range portfolio.ResearcherID(2) {
		plan.Lines = append(plan.Lines,
			portfolio.Line{Package: 2, Researcher: who, First: january + 1, Hours: make([]float64, 3)})
	}
	text := open(t, in).text("Plan")
	if !strings.Contains(text, "AURORA | WP1 | Bo | Committed") || strings.Contains(text, "WP2") {
		t.Errorf("want one row of zeros for Bo, and none for Ada:%s", text)
	}
}
