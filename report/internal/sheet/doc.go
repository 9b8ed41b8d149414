// Package sheet is the kit that every sheet of a report is built from: the book, the columns and cells that many
// sheets share, and the grid of months.
package sheet
