// Package account adds up a plan: hours and costs by person, project and month, and the balances, claims, funding,
// shares of pay and effort that follow from them. It gives figures only, and knows nothing of spreadsheets.
//
// [New] makes a [Ledger] from a portfolio and a plan. Its unit is the line: one researcher's hours on one work package
// in one month. In a rounded plan each line is costed to the cent, and every total is a sum of lines. Work of
// different [Class] is never added together.
package account
