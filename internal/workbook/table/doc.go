// Package table reads tables as people keep them, for workbooks and for timesheet exports alike.
//
// A [Vocabulary] finds the header, a [Classifier] gives each row below it a role and a reason, and [Values] resolves
// the numbers and dates in its cells. An [Account] lists what became of every row and column. None of them needs more
// than the first rows of a table at once, so that a [Stream] can take a million rows through them.
//
// One rule holds throughout. Every filled row is read, or is listed with why not. A row that has all that data needs is
// never left out without a warning. Where a guess would change hours or money and the file does not settle it, the user
// is asked.
package table
