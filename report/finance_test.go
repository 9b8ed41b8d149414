package report_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"grantplan/internal/dev/long"
	"grantplan/portfolio"
	"grantplan/report"
)

// These tests read only what is printed, and do a finance office's arithmetic on it in exact decimals.

func TestPrintedHoursTimesPrintedRateIsPrintedCost(t *testing.T) {
	for seed := range long.Pick[uint64](1, 3) {
		in := richPlan(seed)
		w := open(t, in)
		for _, table := range []struct {
			records           []record
			hours, rate, cost string
		}{
			{w.records("Lines"), "Hours", "Hourly cost", "Cost"},
			{csvRecords(t, in), "hours", "rate", "cost"},
		} {
			longRates := 0
			for _, r := range table.records {
				if len(r[table.rate]) > 10 {
					longRates++
				}
				product := new(big.Rat).Mul(decimal(r[table.hours]), decimal(r[table.rate]))
				if r[table.rate] != "" && product.FloatString(2) != decimal(r[table.cost]).FloatString(2) {
					t.Errorf("seed %d: %v", seed, r)
				}
			}
			if longRates == 0 {
				t.Errorf("seed %d: no rate of many decimals beside %s", seed, table.cost)
			}
		}
	}
}

func TestAllSheetsAndFilesAgree(t *testing.T) {
	for seed := range long.Pick[uint64](1, 3) {
		in := richPlan(seed)
		for _, s := range in.Portfolio.Setups() {
			for i := range s.Researchers { // so that Days and Funding have everyone
				s.Researchers[i].HoursPerDay, s.Researchers[i].Cover = 8, new(0.5)
			}
		}
		w, lines, totals := open(t, in), csvRecords(t, in), report.New(in).Summary().Totals
		plan, flat, packages := w.records("Plan"), w.records("Lines"), w.records("Work packages")
		people, payroll, periods := w.records("By researcher"), w.records("Payroll"), w.records("Periods")
		for _, c := range []struct {
			standing                 portfolio.Standing
			own, class, column, when string
		}{
			{portfolio.Booked, "Booked", "Committed", "Booked", ""},
			{portfolio.Committed, "Committed", "Committed", "Planned", ""},
			{portfolio.Pending, "Pending", "Pending", "Planned", " if won"},
		} {
			total := "Total " + string(c.standing)
			agree(t, totals[c.standing].Hours,
				sum(lines, "hours", "status", string(c.standing)),
				sum(flat, "Hours", "Status", c.own), sum(flat, "Hours", "Project", total),
				sum(plan, "Total", "Status", c.own), lastOf(plan, "Total", "Project", total),
				sum(people, c.column, "Figure", "Hours"+c.when),
				sum(w.records("By project"), c.column, "Status", c.class, "Work package", "All work packages"),
				sum(packages, c.column+" hours", "Status", c.class),
				sum(w.records("Days"), c.column+" hours", "Status", c.class))
			agree(t, totals[c.standing].Cost,
				sum(lines, "cost", "status", string(c.standing)),
				sum(flat, "Cost", "Status", c.own), sum(flat, "Cost", "Project", total),
				sum(payroll, c.column, "Figure", "Cost"+c.when), lastOf(payroll, c.column, "Researcher", "Total"+c.when),
				sum(periods, c.column, "Status", c.class),
				sum(periods, c.column, "Project", "Total "+strings.ToLower(c.class)),
				sum(packages, c.column+" cost", "Status", c.class))
		}
		agree(t, totals[portfolio.Committed].Hours, sum(w.table("Funding", "On grants"), "On grants"))
		agree(t, totals[portfolio.Committed].Cost, sum(w.records("Summary"), "Planned", "Project", "Total"))
	}
}

// lastOf is like sum, for the last row that has a label: the total of all years, after those of each.
func lastOf(records []record, column, key, label string) string {
	for len(records) > 1 && records[len(records)-1][key] != label {
		records = records[:len(records)-1]
	}
	return sum(records[len(records)-1:], column, key, label)
}

func agree(t *testing.T, want float64, sums ...string) {
	t.Helper()
	for i, got := range sums {
		if want == 0 || got != decimal(fmt.Sprint(want)).FloatString(6) {
			t.Errorf("sum %d is %s, but the JSON has %v", i, got, want)
		}
	}
}

func TestPersonMonthsAddUpToTheWorkPackage(t *testing.T) {
	in := smallPlan()
	in.Portfolio.Settings.HoursPerPersonMonth = 105.97 / 1.2 // rounded one by one, the figures would come to 1.19
	in.Portfolio.Actuals[0].Hours, in.Portfolio.Actuals[1].Hours, in.Result.Plan.Lines[1].Hours[1] = 0.4, 0.4, 4.67
	open(t, in).wantRows("Staff effort", "Total | 1.20 | 1.20")
}

var (
	formulaPattern = regexp.MustCompile(`<f>[^<]*</f>`)
	cachedPattern  = regexp.MustCompile(`</f><v>[^<]*</v>`)
)

// LibreOffice keeps cached values when it converts a file, so they are taken out first. Whatever it then writes, it
// has worked out from the formulas.
func TestLibreOfficeRecalculatesTheSameFigures(t *testing.T) {
	long.Only(t)
	office, err := exec.LookPath("soffice")
	if err != nil {
		t.Skip("LibreOffice is not installed")
	}
	unrounded := richPlan(2)
	unrounded.Result.Rounding = nil
	dir, files := t.TempDir(), map[string][]byte{}
	profile := "-env:UserInstallation=file:///" + strings.TrimPrefix(filepath.ToSlash(dir), "/") + "/profile"
	args := []string{profile, "--headless", "--convert-to", "xlsx", "--outdir", filepath.Join(dir, "out")}
	for name, in := range map[string]report.Input{"rich": richPlan(1), "unrounded": unrounded, "hostile": hostilePlan()} {
		name += ".xlsx"
		files[name], args = workbookBytes(t, in), append(args, filepath.Join(dir, name))
		if err := os.WriteFile(filepath.Join(dir, name), withoutCachedValues(t, files[name]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if said, err := exec.CommandContext(t.Context(), office, args...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	for name, file := range files {
		recalculated, err := os.ReadFile(filepath.Join(dir, "out", name))
		if err != nil {
			t.Fatal(err)
		}
		compareValues(t, openBytes(t, file), openBytes(t, recalculated))
	}
}

func withoutCachedValues(t *testing.T, file []byte) []byte {
	t.Helper()
	var stripped bytes.Buffer
	archive, formulas := zip.NewWriter(&stripped), 0
	for name, part := range parts(t, file, "") {
		formulas += len(cachedPattern.FindAllString(part, -1))
		w, _ := archive.Create(name)
		fmt.Fprint(w, cachedPattern.ReplaceAllString(part, "</f>"))
	}
	if err := archive.Close(); err != nil || formulas < 100 {
		t.Fatalf("%d formulas: %v", formulas, err)
	}
	return stripped.Bytes()
}

func compareValues(t *testing.T, cached, recalculated workbook) {
	t.Helper()
	raw := excelize.Options{RawCellValue: true}
	for _, sheet := range cached.GetSheetList() {
		want, _ := cached.GetRows(sheet, raw)
		for r, row := range want {
			for c, value := range row {
				cell, _ := excelize.CoordinatesToCellName(c+1, r+1)
				if value == "" {
					continue
				}
				got, _ := recalculated.GetCellValue(sheet, cell, raw)
				x, errX := strconv.ParseFloat(value, 64)
				y, errY := strconv.ParseFloat(got, 64)
				if got != value && (errX != nil || errY != nil || math.Abs(x-y) > 1e-6) {
					t.Errorf("%s!%s holds %s, but recalculates to %q", sheet, cell, value, got)
				}
			}
		}
	}
}
