// Package xlsx takes workbooks in and gives them out. It knows nothing of optimisation.
//
// Reading turns a workbook as people really keep it into typed rows that know their cells, with a diagnostic for
// everything that cannot be read for sure: see [Open] and [Decode].
//
// Writing turns titles, sentences, tables and charts into a workbook that is ready to read and print: see [Writer].
// [CSV] writes rows that a spreadsheet will not run.
package xlsx
