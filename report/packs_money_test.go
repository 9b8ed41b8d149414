package report_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"grantplan/report"
)

// packsAtPay plans a grant from its workbook, with all money multiplied. The hours do not depend on the factor.
func packsAtPay(t *testing.T, factor float64, salaries []float64, shares ...float64) []report.Pack {
	t.Helper()
	people, targets := "== Researchers\nResearcher | Annual salary\n", "== Targets\nProject | Researcher | Share\n"
	var team []string
	for i, salary := range salaries {
		team = append(team, fmt.Sprint("Person ", i))
		people += fmt.Sprintf("%s | %v\n", team[i], factor*salary)
		if shares != nil {
			targets += fmt.Sprintf("KELP | %s | %v\n", team[i], shares[i])
		}
	}
	grant := fmt.Sprintf("== Projects\nProject | Budget | Start | End | Funder | Researchers\n"+
		"KELP | %v | 2027-01 | 2027-12 | EU | %s\n== Funders\nFunder | Days per year | Indirect rate\nEU | 215 | 0.25\n"+
		"== Settings\nSetting | Value\nMissing targets | derive\nUnderspend weight | 0\nRound hours to | 1\n",
		factor*30000, strings.Join(team, "; "))
	return report.New(plannedFrom(t, people, targets, grant)).Packs()
}

// A pack that is the same at twice the pay holds no figure, in any sheet or chart, that tells what anyone earns.
func TestNoPackGivesASalaryAway(t *testing.T) {
	for _, c := range []struct {
		name             string
		salaries, shares []float64
		hasMoney         bool
	}{
		{"one who spends the budget", []float64{52000}, nil, false},
		{"two who spend the budget", []float64{52000, 41000}, nil, false},
		{"two with targets", []float64{52000, 41000}, []float64{0.2, 0.3}, false},
		{"a third without hours", []float64{52000, 41000, 47000}, []float64{0.2, 0.3, 0}, false},
		{"a third with hardly any", []float64{52000, 41000, 47000}, []float64{0.2, 0.3, 0.01}, false},
		{"a third who is unpaid", []float64{52000, 41000, 0}, []float64{0.2, 0.3, 0.3}, false},
		{"three", []float64{52000, 41000, 47000}, []float64{0.2, 0.3, 0.1}, true},
	} {
		dearer := packsAtPay(t, 2, c.salaries, c.shares...)
		for i, pack := range packsAtPay(t, 1, c.salaries, c.shares...) {
			one, other := packBytes(t, pack), packBytes(t, dearer[i])
			if !c.hasMoney || pack.Kind == report.ResearcherPack {
				if !bytes.Equal(one, other) {
					t.Errorf("%s: the pack of %s depends on pay", c.name, pack.Subject)
				}
			} else if rows := rowsThatDiffer(openBytes(t, one), openBytes(t, other)); len(rows) != 1 ||
				!strings.HasPrefix(rows[0], "KELP | 30,000.00 | 27,") {
				t.Errorf("%s: want only the budget's row to depend on pay, got %q", c.name, rows)
			}
		}
	}
}

func rowsThatDiffer(a, b workbook) (rows []string) {
	for _, sheet := range a.GetSheetList() {
		others := b.printed(sheet)
		for k, row := range a.printed(sheet) {
			if text := strings.Join(row, " | "); text != strings.Join(others[k], " | ") {
				rows = append(rows, text)
			}
		}
	}
	return rows
}
