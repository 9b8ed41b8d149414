// Package layout turns titles, sentences, tables and charts into a workbook that is ready to read and print: see
// [Writer]. [CSV] writes rows that a spreadsheet will not run.
package layout
