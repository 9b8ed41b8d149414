// Package finance writes the sheets and the sentences on money: Funding, Budgets, Periods, Payroll, Staff effort,
// Days and Lines. Their figures come from package account.
package finance
