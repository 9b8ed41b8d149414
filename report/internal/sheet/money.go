package sheet

import (
	"fmt"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
)

// Where a project has a Balance, or its money pays for more than people, "Budget" and "Cost" would mislead. These are
// the words and columns that every sheet and the page then use.

func hasBalance(projects []account.Project) bool {
	return slices.ContainsFunc(projects, func(p account.Project) bool { return p.Balance != nil })
}

// BudgetTitle names the money that some projects have.
func BudgetTitle(projects ...account.Project) string {
	if hasBalance(projects) {
		return "Money to spend"
	}
	return "Budget"
}

// BudgetNote explains BudgetTitle, and what counts against it. It is empty if all of the projects' money is plain.
func BudgetNote(l *account.Ledger, projects ...account.Project) string {
	if !slices.ContainsFunc(projects, func(p account.Project) bool { return !p.PlainMoney }) {
		return ""
	}
	note := "Besides pay, what remains allows for any tuition, other costs, and indirect costs that the money includes."
	if hasBalance(projects) {
		note = fmt.Sprintf("Where there is a balance at the end of %s, the money to spend is that and any instalments, "+
			"and only later costs count. %s", l.Portfolio.Settings.BalancesAsOf, note)
	}
	return note
}

// PayAndBesidesFields are the columns of what comes off a budget: the cost alone, or pay and the costs besides it.
func (b *Book) PayAndBesidesFields(balances []account.Balance) (pay, besides layout.Field) {
	besides = b.MoneyField("Costs besides pay")
	besides.MinWidth = 24 // or its header, on one line, would touch the one before
	if slices.ContainsFunc(balances, func(of account.Balance) bool { return of.BesidesPay != 0 }) {
		return b.MoneyField("Pay"), besides
	}
	return b.MoneyField("Cost"), OnlyIf(false, besides)
}

// RemainingCell is a budget less its costs, as a live formula of their fields. It is marked if it is overspent.
// The costs besides pay, if there are any, are in the field after costField.
func (b *Book) RemainingCell(budgetField, costField int, of account.Balance) layout.Value {
	v := Difference(budgetField, costField, of.Budget, b.ledger.Money(of.Cents()), 2)
	if of.BesidesPay != 0 {
		v = layout.Formula(fmt.Sprintf("ROUND({%d}-{%d}-{%d},2)", budgetField, costField, costField+1), of.Remaining())
	}
	if of.Remaining() < 0 {
		return v.Fill(layout.FillBad)
	}
	return v
}
